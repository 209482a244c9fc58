using System.Text.RegularExpressions;
using Plateau.Messages;

namespace Plateau.Formats.Text;

/// <summary>The names above a table's columns.</summary>
internal sealed record Header(long Line, List<string> Names)
{
    /// <summary>This header, unless a name in it could not be decoded.</summary>
    public Header Decoded(string path) => this with { Names = [.. Names.Select(name => TextFile.Meant(name, path, Line))] };
}

/// <summary>The lines above a table's first row: titles, comments and perhaps a header.</summary>
internal sealed partial class Preamble(string path)
{
    private const int MaxLines = 100_000;
    private const int MaxLength = 1 << 26;

    private long _length;

    public List<(long Number, string Text)> Lines { get; } = [];

    public static bool IsComment(ReadOnlySpan<char> line) =>
        line.TrimStart() is ['#' or '%', ..] or ['"', '#', ..] && !SpreadsheetError().IsMatch(line.TrimStart());

    public static ReadOnlySpan<char> BeforeComment(ReadOnlySpan<char> line) =>
        line.IndexOf('#') is >= 0 and var at && IsComment(line[at..]) ? line[..at] : line;

    /// <summary>
    /// Tells a row from a title. A row with a bad cell must count as a row, so that it is refused and not passed over.
    /// </summary>
    public static bool LooksLikeRow(string line)
    {
        var words = Words(BeforeComment(line).ToString());
        var numbers = words.Where(word => Numbers.TryParse(word, out _)).ToList();
        return 2 * numbers.Count + (numbers.Any(number => number.Contains('.') && number.Length > 3) ? 1 : 0) > words.Length;
    }

    /// <summary>The line without its comment mark, which a spreadsheet may have put inside the first cell's quotes.</summary>
    public static string Uncommented(string line) =>
        line.Trim() is ['"', '#', .. var rest] ? '"' + rest : line.Trim().TrimStart('#', '%');

    public void Add(long number, string text)
    {
        Lines.Add((number, text));
        if (Lines.Count > MaxLines || (_length += text.Length) > MaxLength)
            throw BadInputException.At(path, number, "no row of numbers has come yet. Is this the right file?");
    }

    /// <summary>
    /// The separator of a row that holds both fractions and text, in as many cells as the line above it has names. Such text may
    /// have any words and marks in it. Null for any other line.
    /// </summary>
    public char? SeparatorAmongText(string line)
    {
        if (Lines is not [.., var header])
            return null;
        foreach (var separator in "\t;,")
        {
            var cells = Cells.Split(BeforeComment(line), separator);
            var rest = cells.FindAll(cell => !Words(cell).Any(word => word.Any(char.IsLetter) && !Numbers.TryParse(word, out _)));
            // With one fraction, it may be a setting and its name.
            if (rest.Count < cells.Count && rest.TrueForAll(cell => Numbers.TryParseUnusual(cell, ',', out _))
                && rest.Count(cell => cell.AsSpan().ContainsAny('.', ',')) > 1
                && Cells.Split(Uncommented(header.Text), separator).Count == cells.Count)
                return separator;
        }
        return null;
    }

    /// <summary>A resumed run, or files joined end to end, repeat the header among the rows.</summary>
    public bool IsRepeatedBy(ReadOnlySpan<char> line) => Lines is [.., var last] && line.SequenceEqual(last.Text);

    /// <summary>The lines that hold this many names, from the lowest up.</summary>
    public IEnumerable<Header> Headers(int count) =>
        from line in Enumerable.Reverse(Lines)
        where !(IsComment(line.Text) && line.Text.Contains('='))
        let text = Uncommented(PlainSpaces(line.Text))
        let names = SeparatorsOf(text).Where(separator => separator == ' ' || text.Contains(separator))
            .Select(separator => Cells.Split(text, separator))
            .FirstOrDefault(cells => cells.Count == count && !cells.Exists(cell => cell is [.., ',' or ';']))
        where names is not null && names.Any(name => name.Any(char.IsLetter) && !Numbers.TryParsePlain(name, out _))
        select new Header(line.Number, names);

    /// <summary>The first word after <c>#key=</c>, as CosmoSIS and CmdStan record their settings, and its line.</summary>
    public (long Line, string Value)? Setting(string key) =>
        (from line in Lines
         let parts = Uncommented(line.Text).Split('=', 2)
         where line.Text.TrimStart('"') is ['#', not '#', ..] && parts.Length == 2 && parts[0].Trim('"', ' ', '\t') == key
         select ((long, string)?)(line.Number, parts[1].Trim().Split(' ', '\t', ',', ';', '"')[0])).FirstOrDefault();

    private static string[] Words(string text) => text.Split([' ', '\t', ',', ';', '"'], StringSplitOptions.RemoveEmptyEntries);

    // A name between tabs may hold a comma, but a tab beside a comma only pads.
    private static string SeparatorsOf(string header) => PaddingTab().IsMatch(header) ? ";,\t " : "\t;, ";

    // Text from a web page or a word processor has spaces of many widths, and of none.
    private static string PlainSpaces(string line) => string.Concat(line.Where(c => c is not ('\u200B' or '\u2060' or '\uFEFF'))
        .Select(c => c != '\t' && char.IsWhiteSpace(c) ? ' ' : c));

    [GeneratedRegex(@"[,;] *\t|\t *[,;]")]
    private static partial Regex PaddingTab();

    [GeneratedRegex("""^"?#(DIV/0!|N/A|NUM!|VALUE!|REF!|NAME\?|NULL!)""")]
    private static partial Regex SpreadsheetError();
}
