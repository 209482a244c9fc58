using Plateau.Formats.Text;
using Plateau.Messages;
using Plateau.SpectralCore.Chains;

namespace Plateau.Formats.Chains;

/// <summary>
/// Streams a chain file as steps. A step holds one row for each walker: ln posterior, then the layout's parameters.
/// </summary>
internal sealed class StepReader : IDisposable
{
    /// <summary>Repeats take time but no bytes, so they have a limit of their own.</summary>
    public const long MaxSteps = 2_000_000_000;

    private readonly IRowReader _rows;
    private readonly ChainLayout _layout;
    private readonly int[] _columns;
    private readonly Circle[] _unwrapped;
    private readonly double[] _step;
    private double? _logWeight;
    private double _iteration = double.NegativeInfinity;
    private bool _partStep;

    public StepReader(string path, ChainLayout layout)
    {
        (_rows, _layout, _columns) = (Layouts.Open(path), layout, [.. layout.Parameters.Select(column => column.Index)]);
        _unwrapped = [.. layout.Circles.Where(circle => double.IsFinite(circle.Centre))];
        _step = new double[layout.Walkers * Width];
        if (_rows is TableReader table)
            (table.OnComment, table.Unread) = (Hear, layout.Unread);
    }

    public int Width => 1 + _columns.Length;

    /// <summary>The value in the layout's column of chain numbers; zero if it has none.</summary>
    public double ChainId { get; private set; }

    public long Repeats { get; private set; }

    /// <summary>The steps so far, with repeats.</summary>
    public long Steps { get; private set; }

    /// <summary>The steps before CmdStan's mark of the end of warm-up.</summary>
    public long WarmUp { get; private set; }

    /// <summary>The steps before MontePython's latest mark of a change to its proposal.</summary>
    public long LastUpdate { get; private set; }

    /// <summary>The divergent transitions after any warm-up.</summary>
    public long Divergences { get; private set; }

    public long BytesRead => _rows.BytesRead;

    /// <summary>Whether the file ended partway through a step.</summary>
    public bool Cut => _rows.Cut || _partStep;

    public ReadOnlySpan<double> RowOf(int walker) => _step.AsSpan(walker * Width, Width);

    public bool Read()
    {
        for (var i = 0; i < _layout.HeaderRows && Steps == 0; i++)
            _rows.Read();
        for (var walker = 0; walker < _layout.Walkers; walker++)
        {
            if (!_rows.Read())
            {
                _partStep = walker > 0;
                return false;
            }
            Take(_rows.Row, _step.AsSpan(walker * Width, Width));
        }
        Steps += Repeats;
        return true;
    }

    /// <summary>The mean row of the walkers.</summary>
    public void Average(Span<double> mean)
    {
        mean[..Width].Clear();
        for (var at = 0; at < _step.Length; at += Width)
        {
            for (var i = 0; i < Width; i++)
                mean[i] += _step[at + i] / _layout.Walkers;
        }
    }

    public BadInputException Error(string message) => _rows.Error(message);

    public void Dispose() => _rows.Dispose();

    private void Hear(string comment)
    {
        if (comment.Contains("Adaptation terminated", StringComparison.Ordinal) && WarmUp == 0)
            (WarmUp, Divergences) = (Steps, 0);
        else if (comment.Contains("accepted steps:", StringComparison.Ordinal))
            LastUpdate = Steps;
    }

    private void Take(ReadOnlySpan<double> row, Span<double> into)
    {
        if (_columns.Length > 0 && row.Length <= _columns[^1])
            throw Error("the file was rewritten while it was being read. Try again.");
        into[0] = _layout.LogPosterior is var (index, sign) ? sign * row[index] : 0;
        for (var i = 0; i < _columns.Length; i++)
            into[1 + i] = row[_columns[i]];
        foreach (var circle in _unwrapped)
            into[circle.Column] = circle.Unwrap(into[circle.Column]);
        ChainId = _layout.ChainId is { } id ? row[id] : 0;
        Repeats = _layout.Weight is { } weight ? RepeatsOf(row[weight]) : 1;
        if (_layout.Divergent is { } divergent && row[divergent] != 0)
            Divergences++;
        if (_layout.Iteration is { } iteration && !(_iteration < (_iteration = row[iteration])))
        {
            throw Error("the iteration numbers begin again here, as in a CODA file of JAGS or BUGS, which holds one variable "
                + "after another. Keep its index file beside it (STEMindex.txt for STEMchain1.txt), or give each chain a file.");
        }
        if (_layout.LogWeight is { } logWeight && row[logWeight] != (_logWeight ??= row[logWeight]))
            throw Error(NoChain.FromWeight("the rows have different log weights"));
    }

    private long RepeatsOf(double weight) => weight switch
    {
        _ when !(weight >= 0 && double.IsInteger(weight)) =>
            throw Error(NoChain.FromWeight($"the weight {weight} is not a whole number of repeats")),
        _ when weight > MaxSteps - Steps =>
            throw Error($"the weights add up to more than the limit of {MaxSteps:N0} steps. Are they repeats?"),
        not 1 when _layout.Walkers > 1 =>
            throw Error($"the weight is {weight}, but an ensemble has one row for each walker at each step."),
        _ => (long)weight,
    };
}
