using System.Numerics;
using Plateau.Formats.Chains;
using Plateau.Formats.Text;
using Plateau.Messages;
using Plateau.SpectralCore.Chains;

namespace Plateau.Formats.Checking;

/// <summary>The first pass over the files: which chains they hold, how long those are, and which columns can be tested.</summary>
internal sealed class ChainScan
{
    // A table may hold any number of chains, so each gets the smallest digest.
    private const int TableCapacity = 256;

    private readonly ChainSet _set;
    private readonly Remarks _remarks;
    private readonly ImmutableArray<Column> _columns;
    private readonly double[] _min;
    private readonly double[] _max;
    private readonly BadInputException?[] _notFinite;
    private readonly Circle[] _circles;
    private readonly Complex[] _directions;
    private long _divergences;
    private long _draws;

    public ChainScan(ChainSet set, Remarks remarks)
    {
        (_set, _remarks, _columns) = (set, remarks, set.Layout.Parameters);
        _min = [.. _columns.Select(_ => double.PositiveInfinity)];
        _max = [.. _columns.Select(_ => double.NegativeInfinity)];
        _notFinite = new BadInputException?[_columns.Length];
        _circles = [.. set.Layout.Circles];
        _directions = new Complex[_circles.Length];
        for (var file = 0; file < set.Files.Count; file++)
            Read(file);
        if (Chains.Count == 0)
            throw set.Error("there is no whole step here yet. Is this a chain?");
        DropCopies();
        if (_divergences > 0)
        {
            remarks.Warnings.Add($"{_divergences} of {_draws} draws ({100.0 * _divergences / _draws:0.##}%) diverged. "
                + "The sampler could not enter part of the posterior, so the figures may be biased whatever the test says. "
                + "Take smaller steps (adapt_delta, target_accept), or change variables.");
        }
    }

    public List<ScannedChain> Chains { get; } = [];

    /// <summary>The names of the parameters to test. A sampled one that is constant stays, and fails.</summary>
    public HashSet<string> Testable()
    {
        var broken = Enumerable.Range(0, _columns.Length).Where(i => _notFinite[i] is not null).ToList();
        foreach (var i in broken.Where(i => _columns[i].Kind != ParameterKind.Derived && _min[i] <= _max[i]))
            throw _notFinite[i]!;
        var finite = Enumerable.Range(0, _columns.Length).Except(broken).ToList();
        if (finite.Count == 0)
            throw _notFinite[0]!;
        var constant = finite.Where(i => _min[i] == _max[i] && _columns[i].Kind != ParameterKind.Sampled).ToList();
        if (constant.Count == finite.Count)
            constant.Clear();
        if (broken.Count > 0)
            _remarks.Warnings.Add($"Set aside, for values that are not finite: {Wording.List(broken.Select(Name))}.");
        if (constant.Count > 0)
        {
            var caveat = constant.Any(i => _columns[i].Kind == ParameterKind.Unstated)
                ? " Any that was meant to be sampled is stuck."
                : "";
            (caveat == "" ? _remarks.Notes : _remarks.Warnings)
                .Add($"Set aside as constant: {Wording.List(constant.Select(Name), most: 40)}.{caveat}");
        }
        return [.. finite.Except(constant).Select(Name)];
    }

    /// <summary>The circular mean of a periodic parameter over all steps; null for any other.</summary>
    public double? CentreOf(string name) => Array.FindIndex(_circles, circle => Name(circle.Column - 1) == name) is >= 0 and var i
        ? _circles[i].Facing(_directions[i]).Centre
        : null;

    private string Name(int column) => _columns[column].Name;

    private void Read(int file)
    {
        var (path, layout) = _set.Files[file];
        var name = Path.GetFileName(path);
        var capacity = layout.ChainId is null
            ? ChainDigest.CapacityFor(_set.Files.Count, 2 * (1 + _columns.Length))
            : TableCapacity;
        var chains = new Dictionary<double, ScannedChain>();
        var seen = _set.Read(file, reader =>
        {
            if (reader.Repeats == 0)
                return true;
            if (!chains.TryGetValue(reader.ChainId, out var chain))
            {
                _set.CheckSize(Chains.Count + 1);
                var title = layout.ChainId is null ? name : $"chain {reader.ChainId} of {name}";
                Chains.Add(chains[reader.ChainId] = chain = new ScannedChain(file, reader.ChainId, title, layout, capacity));
            }
            chain.Add(reader);
            for (var walker = 0; walker < layout.Walkers; walker++)
                Observe(reader, reader.RowOf(walker)[1..]);
            return true;
        });
        if (chains.Count == 1 && chains.Values.Single() is var only)
            (only.WarmUp, only.LastUpdate) = (seen.WarmUp, seen.LastUpdate);
        (_divergences, _draws) = (_divergences + seen.Divergences, _draws + (seen.Steps - seen.WarmUp) * layout.Walkers);
        if (seen.Cut)
            _remarks.Notes.Add($"The last {(layout.Walkers > 1 ? "step" : "row")} of {name} is cut short, and was dropped.");
    }

    private void Observe(StepReader reader, ReadOnlySpan<double> values)
    {
        for (var i = 0; i < _circles.Length; i++)
            _directions[i] += reader.Repeats * _circles[i].Direction(values[_circles[i].Column - 1]);
        for (var i = 0; i < values.Length; i++)
        {
            if (double.IsFinite(values[i]))
                (_min[i], _max[i]) = (double.MinNative(_min[i], values[i]), double.MaxNative(_max[i], values[i]));
            else
                _notFinite[i] ??= reader.Error(
                    $"{Wording.Quote(Name(i))} is {values[i]}. Mend the row, or leave the column out with --ignore.");
        }
    }

    // MontePython copies a chain into a new file when it restarts. Counting both would halve r.
    private void DropCopies()
    {
        var kept = new List<ScannedChain>();
        foreach (var chain in Chains.OrderByDescending(chain => chain.Steps).ToList())
        {
            if (kept.Find(chain.StartsLike) is not { } original)
            {
                kept.Add(chain);
                continue;
            }
            Chains.Remove(chain);
            _remarks.Warnings.Add($"{chain.Name} starts with the same steps as {original.Name}, so it is left out as a copy.");
        }
    }
}
