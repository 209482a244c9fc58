namespace Plateau.Formats.Text;

/// <summary>
/// The cells of one line. A space as the separator stands for any run of white space. Quotes protect a separator.
/// </summary>
internal ref struct Cells(ReadOnlySpan<char> line, char separator)
{
    private ReadOnlySpan<char> _rest = Trim(line, separator);

    public ReadOnlySpan<char> Current { get; private set; }

    public static List<string> Split(ReadOnlySpan<char> line, char separator)
    {
        var cells = new List<string>();
        foreach (var cell in new Cells(line, separator))
            cells.Add(cell.ToString());
        return cells;
    }

    public readonly Cells GetEnumerator() => this;

    public bool MoveNext()
    {
        if (_rest.IsEmpty)
            return false;
        var quoted = _rest[0] == '"' ? _rest[1..].IndexOf('"') + 2 : 0;
        var end = separator == ' ' ? _rest[quoted..].IndexOfAny(' ', '\t') : _rest[quoted..].IndexOf(separator);
        end = end < 0 ? _rest.Length : quoted + end;
        var cell = _rest[..end].TrimEnd();
        Current = cell is ['"', .. var inner, '"'] ? inner.Trim() : cell;
        _rest = _rest[Math.Min(end + 1, _rest.Length)..].TrimStart();
        return true;
    }

    // Spreadsheets pad rows with empty cells at either end.
    private static ReadOnlySpan<char> Trim(ReadOnlySpan<char> line, char separator)
    {
        for (var length = -1; length != line.Length;)
        {
            length = line.Length;
            line = line.Trim().Trim(separator);
        }
        return line;
    }
}
