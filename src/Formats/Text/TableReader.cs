using System.Buffers;
using Plateau.Messages;

namespace Plateau.Formats.Text;

/// <summary>A line that is no row: a title, a header or a comment.</summary>
internal sealed record TextLine(long Number, string Text);

/// <summary>The names above a table's columns.</summary>
internal sealed record Header(long Line, List<string> Names);

/// <summary>Streams the rows of a table of numbers, finding its separator, decimal mark and header for itself.</summary>
internal sealed class TableReader : IDisposable
{
    public const int MaxPreambleLines = 100_000;

    private const int MaxPreambleLength = 1 << 26;
    private static readonly SearchValues<char> Padding = SearchValues.Create(" \t\u00A0,;\"");

    private readonly LineReader _lines;
    private readonly bool _mayBeCut;
    private readonly double[] _row = [];
    private readonly char _separator;
    private string? _first;
    private long _pointLine;
    private long _commaLine;

    /// <param name="mayBeCut">Whether a writer may be partway through the last row.</param>
    public TableReader(string path, bool mayBeCut = false)
    {
        (_lines, _mayBeCut) = (new LineReader(path), mayBeCut);
        try
        {
            if ((_first = ReadPreamble()) is null)
                return;
            _separator = SeparatorOf(_first);
            _row = new double[Cells.Split(WithoutComment(_first), _separator).Count];
        }
        catch (BadInputException)
        {
            Dispose();
            throw;
        }
    }

    /// <summary>The lines above the first row, but for blank ones.</summary>
    public List<TextLine> Preamble { get; } = [];

    /// <summary>The number of columns; zero if the file has no row.</summary>
    public int Width => _row.Length;

    public ReadOnlySpan<double> Row => _row;

    public long Line => _lines.Number;

    public long BytesRead => _lines.BytesRead;

    /// <summary>The line of a last row that was dropped because it is not whole.</summary>
    public long? CutLine { get; private set; }

    /// <summary>Hears each comment among the rows.</summary>
    public Action<string>? OnComment { get; set; }

    /// <summary>The lowest line of the preamble that holds this many names.</summary>
    public Header? FindHeader(int count)
    {
        foreach (var line in Enumerable.Reverse(Preamble))
        {
            var text = line.Text.Trim().TrimStart('#', '%');
            text = text.StartsWith("\"#", StringComparison.Ordinal) ? "\"" + text[2..] : text;
            var names = ";,\t ".Where(separator => separator == ' ' || text.Contains(separator))
                .Select(separator => Cells.Split(text, separator)).FirstOrDefault(cells => cells.Count == count);
            if (names is not null && names.Any(name => name.Any(char.IsLetterOrDigit)))
                return new Header(line.Number, [.. names.Select(name => TextFile.Meant(name, _lines.Path, line.Number))]);
        }
        return null;
    }

    public bool Read()
    {
        if (_first is { } first)
        {
            _first = null;
            return Parse(first);
        }
        while (_lines.TryRead(out var line))
        {
            if (IsComment(line))
                OnComment?.Invoke(line.ToString());
            else if (line.ContainsAnyExcept(Padding) && !RepeatsPreamble(line))
                return Parse(line);
        }
        return false;
    }

    public BadInputException Error(string message) => _lines.Error(message);

    public void Dispose() => _lines.Dispose();

    private static bool IsComment(ReadOnlySpan<char> line) => line.TrimStart() is ['#' or '%', ..] or ['"', '#', ..];

    private static ReadOnlySpan<char> WithoutComment(ReadOnlySpan<char> line) => line.IndexOf('#') is >= 0 and var at ? line[..at] : line;

    // A row with a bad cell must be refused, not passed over as a title.
    private static bool LooksLikeRow(string line)
    {
        var numeric = WithoutComment(line).ToString().Split([' ', '\t', '\u00A0', ',', ';', '"'], StringSplitOptions.RemoveEmptyEntries)
            .Select(word => Numbers.TryParse(word, out _)).ToList();
        return numeric.Count > 0 && 2 * numeric.Count(number => number) + (numeric[0] ? 1 : 0) > numeric.Count;
    }

    // A resumed run, or files joined end to end, repeat the header.
    private bool RepeatsPreamble(ReadOnlySpan<char> line) =>
        line.TrimStart() is [> '9' or '"', ..] && Preamble is [.., var last] && line.SequenceEqual(last.Text);

    private string? ReadPreamble()
    {
        for (long length = 0; _lines.TryRead(out var span);)
        {
            if (!span.ContainsAnyExcept(Padding))
                continue;
            var line = span.ToString();
            if (!IsComment(line) && LooksLikeRow(line))
                return line;
            Preamble.Add(new TextLine(Line, line));
            if (Preamble.Count > MaxPreambleLines || (length += line.Length) > MaxPreambleLength)
                throw Error("no row of numbers has come yet. Is this the right file?");
        }
        return null;
    }

    private char SeparatorOf(string row)
    {
        var text = WithoutComment(row).ToString();
        if (text.Contains(';') || !text.Contains(','))
            return text.Contains(';') ? ';' : ' ';
        var words = Cells.Split(text, ' ');
        if (!words.All(word => word[0] != ',' && word[^1] != ',' && Numbers.TryParseUnusual(word, ',', out _)))
            return ',';
        if (words.Count > 1 || text.Contains('"'))
            return ' ';
        if (Preamble is [.., var header] && !IsComment(header.Text))
            return header.Text.Contains(',') ? ',' : ' ';
        throw Error($"{Wording.Quote(text)} may be two columns, or one with a decimal comma. Add a line of column names above it.");
    }

    private bool Parse(ReadOnlySpan<char> line)
    {
        line = WithoutComment(line);
        var (count, problem) = (0, (string?)null);
        foreach (var cell in new Cells(line, _separator))
        {
            if (count < _row.Length && !Numbers.TryParsePlain(cell, out _row[count]))
                problem ??= ParseUnusual(cell, count);
            count++;
        }
        if (count != _row.Length)
            problem = $"this row has {Wording.Count(count, "value")}, but the first has {_row.Length}. Mend the row or remove it.";
        if (_mayBeCut && _lines.Unterminated && problem is not null && count <= _row.Length)
        {
            CutLine = Line;
            return false;
        }
        if (_pointLine == 0 && line.Contains('.'))
            _pointLine = Line;
        if (_pointLine > 0 && _commaLine > 0)
        {
            problem ??= $"numbers hold a point on line {_pointLine} and a comma on line {_commaLine}, so one of the two may group "
                + "thousands. Save the file with one decimal mark and no grouping.";
        }
        return problem is null ? true : throw Error(problem);
    }

    private string? ParseUnusual(ReadOnlySpan<char> cell, int column)
    {
        if (!Numbers.TryParseUnusual(cell, ',', out _row[column]))
        {
            return cell.IsEmpty
                ? $"column {column + 1} is empty. Fill it in or remove the row."
                : $"{Wording.Quote(cell)} in column {column + 1} is not a number. Mend it, or start the line with # if it is a remark.";
        }
        if (_commaLine == 0 && cell.Contains(','))
            _commaLine = Line;
        return null;
    }
}
