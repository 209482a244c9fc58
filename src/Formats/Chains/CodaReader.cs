using System.Text.RegularExpressions;
using Plateau.Formats.Campaigns;
using Plateau.Formats.Text;
using Plateau.Messages;

namespace Plateau.Formats.Chains;

/// <summary>
/// A CODA chain, as JAGS and BUGS write it: rows of an iteration and a value, one variable after another, with an index file that
/// names each one's first and last row. It is held in memory, since a step's values lie all over the file.
/// </summary>
internal sealed partial class CodaReader : IDescribedRows
{
    private const int MostValues = 1 << 27;

    private readonly string _path;
    private readonly double[] _values;
    private readonly double[] _row;
    private readonly int[] _firsts;
    private readonly int _steps;
    private readonly long _bytes;
    private int _step;

    private CodaReader(string path, string index)
    {
        var variables = ReadIndex(index);
        (_path, _bytes, _row) = (path, new FileInfo(path).Length, new double[variables.Count]);
        (_firsts, _steps) = ([.. variables.Select(each => each.First)], variables[0].Count);
        if (variables.Find(each => each.Count != _steps) is ({ } other, _, var count))
        {
            throw BadInputException.At(index, null, $"this CODA index gives {variables[0].Name} {_steps} rows and {other} "
                + $"{count}. Monitor all variables over the same iterations, or write them with separate stems.");
        }
        _values = ReadValues(index, _firsts.Max() + _steps);
        var columns = variables.Select((each, i) => new Column(each.Name, i)).ToLookup(column => column.Name == "deviance");
        Layout = new ChainLayout("CODA", [.. columns[false]]) { Bookkeeping = [.. columns[true].Select(column => column.Name)] };
    }

    public ChainLayout Layout { get; }

    public int Width => _row.Length;

    public ReadOnlySpan<double> Row => _row;

    public long BytesRead => _bytes * _step / _steps;

    public bool Cut => false;

    /// <summary>Null unless the file is named as such a chain, and its index lies beside it.</summary>
    public static CodaReader? TryOpen(string path) => IndexOf(path) is { } index ? new CodaReader(path, index) : null;

    /// <summary>The chains of an index file; none for any other file.</summary>
    public static List<string> ChainsOf(string index) => !IndexName().IsMatch(index) ? [] :
    [
        .. Siblings(index).Where(file => IndexOf(file) is { } own && Path.GetFileName(own) == Path.GetFileName(index))
            .OrderBy(file => file.Length).ThenBy(file => file, StringComparer.Ordinal),
    ];

    public bool Read()
    {
        if (_step == _steps)
            return false;
        for (var i = 0; i < _row.Length; i++)
            _row[i] = _values[_firsts[i] + _step];
        _step++;
        return true;
    }

    public BadInputException Error(string message) => BadInputException.At(_path, null, $"at step {_step}, {message}");

    public void Dispose()
    {
    }

    private static IEnumerable<string> Siblings(string path) => Path.GetDirectoryName(path) is var folder
        && Directory.Exists(folder is "" ? "." : folder)
            ? Directory.EnumerateFiles(folder is "" ? "." : folder!).Select(file => Path.Combine(folder!, Path.GetFileName(file)))
            : [];

    private static string? IndexOf(string chain) => ChainName().Match(Path.GetFileName(chain)) is { Success: true } named
        ? Siblings(chain).FirstOrDefault(file => IndexName().Match(Path.GetFileName(file)) is { Success: true } index
            && index.Groups["stem"].Value == named.Groups["stem"].Value)
        : null;

    private static List<(string Name, int First, int Count)> ReadIndex(string index)
    {
        var variables = new List<(string, int, int)>();
        foreach (var (number, line) in TextFile.ReadLines(index, maxMegabytes: 16).Index().Where(line => line.Item.Trim() != ""))
        {
            var entry = IndexEntry().Match(line);
            if ((Quantities.ParseCount(entry.Groups["first"].Value), Quantities.ParseCount(entry.Groups["last"].Value))
                is not ( >= 1 and { } first, { } last) || last < first || last > MostValues)
            {
                throw BadInputException.At(index, number + 1, "a line of a CODA index holds a name, its first row and its last, "
                    + $"up to {MostValues:N0}. Mend it, or monitor fewer variables.");
            }
            var name = TextFile.Meant(entry.Groups["name"].Value, index, number + 1);
            variables.Add((name, (int)first - 1, (int)(last - first + 1)));
        }
        return variables.Count > 0 ? variables : throw BadInputException.At(index, null, "this CODA index names no variable.");
    }

    // Each variable must have the iterations of the first, or the index is another run's.
    private double[] ReadValues(string index, int count)
    {
        using var table = new TableReader(_path);
        var (values, iterations, starts) = (new List<double>(), new List<double>(), _firsts.ToHashSet());
        var misfit = $"this CODA chain does not go with {Path.GetFileName(index)}";
        for (var (step, variable) = (0, 0); table.Read(); step++)
        {
            if (starts.Contains(values.Count))
                (step, variable) = (0, variable + 1);
            if (table.Width != 2 || step >= _steps || (variable > 1 && table.Row[0] != iterations[step])
                || (variable == 1 && step > 0 && table.Row[0] <= iterations[^1]))
                throw table.Error($"{misfit}: by that, this row should be another iteration and its value.");
            if (variable <= 1)
                iterations.Add(table.Row[0]);
            values.Add(table.Row[1]);
        }
        return values.Count == count ? [.. values] : throw table.Error($"{misfit}, which counts {count} rows.");
    }

    [GeneratedRegex(@"^(?<stem>.*?)((chain)?[0-9]+\.txt|[0-9]*\.out)$", RegexOptions.IgnoreCase)]
    private static partial Regex ChainName();

    [GeneratedRegex(@"^(?<stem>.*?)(index\.txt|\.ind)$", RegexOptions.IgnoreCase)]
    private static partial Regex IndexName();

    [GeneratedRegex(@"^\s*""?(?<name>.+?)""?\s+(?<first>[0-9]+)\s+(?<last>[0-9]+)\s*$")]
    private static partial Regex IndexEntry();
}
