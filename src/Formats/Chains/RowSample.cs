using System.Runtime.InteropServices;
using Plateau.Formats.Text;

namespace Plateau.Formats.Chains;

/// <summary>The first rows of a file, which show what its header leaves open.</summary>
internal sealed class RowSample
{
    private const int MostRows = 1 << 14;
    private const int MostValues = 1 << 20;

    // Fewer rows may show any pattern by chance.
    private const int PatternRows = 20;

    private readonly List<double[]> _rows = [];
    private readonly IRowReader _reader;
    private bool? _firstRisesLater;

    public RowSample(IRowReader reader)
    {
        _reader = reader;
        while (_rows.Count < Math.Clamp(MostValues / Math.Max(reader.Width, 1), 4, MostRows) && reader.Read())
            _rows.Add(reader.Row.ToArray());
    }

    public int Count => _rows.Count;

    public bool IsEmpty => _rows.Count == 0;

    public static int Hash(ReadOnlySpan<double> values)
    {
        var hash = new HashCode();
        hash.AddBytes(MemoryMarshal.AsBytes(values));
        return hash.ToHashCode();
    }

    public bool All(int column, Func<double, bool> test) => _rows.All(row => test(row[column]));

    public bool IsWhole(int column) => All(column, double.IsInteger);

    /// <summary>Whether a column rises from row to row in whole numbers, as an index does.</summary>
    public bool Counts(int column) =>
        _rows.Count > 3 && IsWhole(column) && _rows.Zip(_rows.Skip(1)).All(pair => pair.Second[column] > pair.First[column]);

    /// <summary>Whether a column mostly rises from row to row and next to never falls, or the reverse. No chain's does.</summary>
    /// <remarks>A nested sampler's last live points may follow in any order, so only the first half is looked at.</remarks>
    public bool IsSorted(int column)
    {
        int[] changes = [.. _rows.Zip(_rows.Skip(1), (a, b) => b[column].CompareTo(a[column])).Take(_rows.Count / 2)];
        var (rises, falls) = (changes.Count(change => change > 0), changes.Count(change => change < 0));
        return changes.Length >= 50 && Math.Max(rises, falls) > 0.8 * changes.Length
            && Math.Min(rises, falls) < 0.01 * changes.Length;
    }

    /// <summary>Whether a column of whole numbers counts up in runs, as the iterations of a CODA file do.</summary>
    public bool CountsInRuns(int column) =>
        IsWhole(column) && _rows.Zip(_rows.Skip(1)).Count(pair => pair.Second[column] > pair.First[column]) > 0.9 * _rows.Count;

    /// <summary>Whether a column of whole numbers goes through the same values again and again, or counts up afresh.</summary>
    public bool Cycles(int column)
    {
        if (Count < PatternRows || !IsWhole(column))
            return false;
        var values = _rows.ConvertAll(row => row[column]);
        var period = Enumerable.Range(1, Count - 1).FirstOrDefault(i => values[i] == values[0] && values[i - 1] != values[0]);
        // A flag that is seldom raised may repeat itself by chance.
        return period > 0 && 2 * values[..period].Count(value => value == values[0]) <= period
            && (CountsInRuns(column) || (Count >= 2 * period && values[period..].SequenceEqual(values[..^period])));
    }

    /// <summary>Whether a column of whole numbers rises and never falls, as the number of a chain or a step does.</summary>
    /// <remarks>One chain may fill the sample, so a constant first column is followed to the end of the file.</remarks>
    public bool NeverFalls(int column) =>
        Count >= PatternRows && IsWhole(column) && _rows.Zip(_rows.Skip(1)).All(pair => pair.Second[column] >= pair.First[column])
        && (_rows[^1][column] > _rows[0][column] || (column == 0 && (_firstRisesLater ??= FirstRisesLater())));

    /// <summary>The rows that share each value of a column, if that is the same for all; otherwise 1.</summary>
    public int RunLength(int column)
    {
        var length = _rows.FindIndex(row => row[column] != _rows[0][column]);
        return length > 1 && Count >= Math.Max(2 * length, PatternRows) && Enumerable.Range(1, Count - 1)
            .All(i => _rows[i][column].CompareTo(_rows[i - 1][column]) == (i % length == 0 ? 1 : 0))
                ? length
                : 1;
    }

    /// <summary>Drops a first row of 0, 1, 2, …: the header that pandas gives to columns without names.</summary>
    public bool DropNumberedHeader()
    {
        var numbered = _rows[0].Length > 1 && _rows[0].Index().All(cell => cell.Item == cell.Index)
            && _rows.Count > 1 && !_rows[1].All(double.IsInteger);
        if (numbered)
            _rows.RemoveAt(0);
        return numbered;
    }

    /// <summary>The number of walkers, from a column that numbers them in turn.</summary>
    public int Period(int column)
    {
        var period = _rows.Select(row => row[column]).Distinct().Count();
        return _rows.Index().All(row => row.Item[column] == _rows[row.Index % period][column])
            ? period
            : throw _reader.Error("the walkers do not take turns in the rows up to here. Sort the rows by step, then by walker.");
    }

    /// <summary>
    /// The distance at which points recur, if they mostly recur at one. A rejected step repeats a point, so this is 1 in a chain,
    /// and the number of walkers in an ensemble that was written step by step.
    /// </summary>
    public int? RepeatLag(IReadOnlyList<Column> parameters)
    {
        var lastSeen = new Dictionary<int, int>();
        var lags = new List<int>();
        foreach (var (index, row) in _rows.Index())
        {
            var point = Hash([.. parameters.Select(column => row[column.Index])]);
            if (lastSeen.TryGetValue(point, out var before))
                lags.Add(index - before);
            lastSeen[point] = index;
        }
        return lags.Count >= Math.Max(_rows.Count / 50, 10) && lags.CountBy(lag => lag).MaxBy(lag => lag.Value) is var commonest
            && commonest.Value > 0.8 * lags.Count
                ? commonest.Key
                : null;
    }

    private bool FirstRisesLater()
    {
        var last = _rows[^1][0];
        for (; _reader.Read(); last = _reader.Row[0])
        {
            if (_reader.Row[0] < last || !double.IsInteger(_reader.Row[0]))
                return false;
        }
        return last > _rows[0][0];
    }
}
