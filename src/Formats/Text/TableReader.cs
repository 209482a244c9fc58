using System.Buffers;
using Plateau.Messages;

namespace Plateau.Formats.Text;

/// <summary>Streams the rows of a table of numbers, finding its separator, decimal mark and header for itself.</summary>
internal sealed class TableReader : IRowReader
{
    private static readonly SearchValues<char> Padding = SearchValues.Create(" \t\u00A0,;\"");
    private static readonly SearchValues<char> Exponents = SearchValues.Create("eEdD");

    private readonly LineReader _lines;
    private readonly bool _mayBeCut;
    private readonly double[] _row = [];
    private readonly long _firstLine;
    private readonly (int Before, int After) _firstPadding;
    private string? _first;
    private long _pointLine;
    private long _commaLine;
    private (int Digits, bool Exponent) _lastForm;

    /// <param name="mayBeCut">Whether a writer may be partway through the last row.</param>
    public TableReader(string path, bool mayBeCut = false)
    {
        (_lines, _mayBeCut, Preamble) = (new LineReader(path), mayBeCut, new Preamble(path));
        try
        {
            if ((_first = ReadPreamble()) is null)
                return;
            Separator = Preamble.SeparatorAmongText(_first) ?? SeparatorOf(_first);
            (_firstLine, _firstPadding) = (Line, PaddingOf(_first));
            _row = new double[Cells.Split(Preamble.BeforeComment(_first), Separator).Count];
        }
        catch (BadInputException)
        {
            Dispose();
            throw;
        }
    }

    public Preamble Preamble { get; }

    public int Width => _row.Length;

    public ReadOnlySpan<double> Row => _row;

    /// <summary>A space stands for any white space.</summary>
    public char Separator { get; }

    public long Line => _lines.Number;

    public long BytesRead => _lines.BytesRead;

    public bool Cut { get; private set; }

    /// <summary>Hears each comment among the rows.</summary>
    public Action<string>? OnComment { get; set; }

    /// <summary>The columns in which text counts as NaN.</summary>
    public ImmutableHashSet<int> Unread { get; set; } = [];

    public bool Read()
    {
        if (_first is { } first)
        {
            _first = null;
            return Parse(first);
        }
        return NextRow(out var line) && Parse(line);
    }

    /// <summary>Whether a header begins with more empty cells than the first row does.</summary>
    public bool SkipsFirstColumn(Header header) =>
        PaddingOf(Preamble.Lines.Find(line => line.Number == header.Line).Text).Before > _firstPadding.Before;

    public BadInputException Error(string message) => _lines.Error(message);

    public void Dispose() => _lines.Dispose();

    // A number cut short has fewer digits after its point than the one above it, or has lost its exponent.
    private static (int Digits, bool Exponent) FormOf(ReadOnlySpan<char> cell) =>
        (cell.IndexOfAny('.', ',') is >= 0 and var point ? cell.Length - point : 0, cell.ContainsAny(Exponents));

    private bool NextRow(out ReadOnlySpan<char> line)
    {
        while (_lines.TryRead(out line))
        {
            if (Preamble.IsComment(line))
                OnComment?.Invoke(line.ToString());
            else if (line.ContainsAnyExcept(Padding) && !Preamble.IsRepeatedBy(line))
                return true;
        }
        return false;
    }

    private string? ReadPreamble()
    {
        while (_lines.TryRead(out var span))
        {
            if (!span.ContainsAnyExcept(Padding))
                continue;
            var line = span.ToString();
            if (!Preamble.IsComment(line) && (Preamble.LooksLikeRow(line) || Preamble.SeparatorAmongText(line) is not null))
                return line;
            Preamble.Add(Line, line);
        }
        return null;
    }

    private char SeparatorOf(string row)
    {
        var text = Preamble.BeforeComment(row).ToString();
        if (text.Contains(';') || !text.Contains(','))
            return text.Contains(';') ? ';' : ' ';
        var words = Cells.Split(text, ' ');
        if (!words.All(word => word[0] != ',' && word[^1] != ',' && Numbers.TryParseUnusual(word, ',', out _)))
            return ',';
        if (words.Count > 1 || text.Contains('"'))
            return ' ';
        if (Preamble.Lines is [.., var header] && (header.Text.Contains(',') || !Preamble.IsComment(header.Text)))
            return header.Text.Contains(',') ? ',' : ' ';
        throw Error(
            $"{Wording.Quote(text)} may be two columns, or one with a decimal comma. Add a line of column names above it.");
    }

    private bool Parse(ReadOnlySpan<char> line)
    {
        line = Preamble.BeforeComment(line);
        var (count, problem) = (0, (string?)null);
        var cells = new Cells(line, Separator);
        for (; cells.MoveNext(); count++)
        {
            if (count < _row.Length && !Numbers.TryParsePlain(cells.Current, out _row[count]))
                problem ??= ParseUnusual(cells.Current, count);
        }
        var (form, above) = (FormOf(cells.Current), _lastForm);
        _lastForm = form;
        var suspect = problem is not null || form.Digits < above.Digits || (above.Exponent && !form.Exponent);
        if (count != _row.Length)
            return EndAtCutRow(count, PaddingOf(line));
        Cut = _mayBeCut && _lines.Unterminated && suspect;
        problem ??= CheckDecimalMark(line);
        return !Cut && (problem is null ? true : throw Error(problem));
    }

    // The empty cells at each end, which may be a spreadsheet's padding.
    private (int Before, int After) PaddingOf(ReadOnlySpan<char> line)
    {
        ReadOnlySpan<char> blank = [' ', '\t', Separator];
        var mark = Separator == ' ' ? '\t' : Separator;
        return (line[..^line.TrimStart(blank).Length].Count(mark), line[line.TrimEnd(blank).Length..].Count(mark));
    }

    private bool EndAtCutRow(int count, (int Before, int After) padding)
    {
        // Of two rows that differ in length, the shorter is at fault if it has more empty cells.
        var (line, width, own, other) =
            count < _row.Length ? (Line, count, padding, _firstPadding) : (_firstLine, _row.Length, _firstPadding, padding);
        if (own.Before > other.Before || (own.After > other.After && !(line == Line && _lines.Unterminated)))
        {
            var column = own.Before > other.Before ? 1 : width + 1;
            throw BadInputException.At(_lines.Path, line, $"column {column} is empty. Fill it in or remove the row.");
        }
        var error =
            Error($"this row has {Wording.Count(count, "value")}, but the first has {_row.Length}. Mend the row or remove it.");
        Cut = _mayBeCut && count < _row.Length && (_lines.Unterminated || !NextRow(out _));
        return Cut ? false : throw error;
    }

    private string? CheckDecimalMark(ReadOnlySpan<char> line)
    {
        if (_pointLine == 0 && line.Contains('.'))
            _pointLine = Line;
        return _pointLine == 0 || _commaLine == 0
            ? null
            : $"numbers hold a point on line {_pointLine} and a comma on line {_commaLine}, so one of the two may group "
                + "thousands. Save the file with one decimal mark and no grouping.";
    }

    private string? ParseUnusual(ReadOnlySpan<char> cell, int column)
    {
        if (!Numbers.TryParseUnusual(cell, ',', out _row[column]))
        {
            _row[column] = double.NaN;
            return Unread.Contains(column) ? null : cell.IsEmpty
                ? $"column {column + 1} is empty. Fill it in or remove the row."
                : $"{Wording.Quote(cell)} in column {column + 1} is not a number. Mend it, "
                    + (_mayBeCut ? "leave the column out with --ignore, " : "") + "or start the line with # if it is a remark.";
        }
        if (_commaLine == 0 && cell.Contains(','))
            _commaLine = Line;
        return null;
    }
}
