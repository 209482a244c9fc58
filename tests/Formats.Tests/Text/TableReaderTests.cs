using System.Globalization;
using System.IO.Compression;
using System.Text;
using CsCheck;
using Plateau.Formats.Text;
using Plateau.Messages;

namespace Plateau.Formats.Tests.Text;

public sealed class TableReaderTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void A_table_reads_the_same_however_it_was_saved()
    {
        var tables = Gen.Int[2, 5].SelectMany(width => Gen.Double[-1e6, 1e6].Array[width].Array[1, 6]);
        var dialects =
            Gen.OneOf((" ", "."), ("   ", "."), ("\t", "."), ("\t", ","), (",", "."), (", ", "."), (";", ","), (";", "."));
        var encodings = Gen.OneOf<Encoding>(
            new UTF8Encoding(false), Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode, Encoding.UTF32,
                new UnicodeEncoding(false, false));
        var tops = Gen.OneOf("{0}", "# {0}", "Results of the run on Monday 5 May{1}{1}{0}", "{0}{1}#seed=1");
        Gen.Select(tables, dialects, encodings, tops, Gen.OneOf("\n", "\r\n", "\r", "\n\n"), Gen.OneOf("", "\""))
            .ForAll(600, sample =>
        {
            var (rows, (separator, mark), encoding, top, end, quote) = sample;
            var names = rows[0].Select((_, i) => $"é{i}").ToList();
            string Line(IEnumerable<string> cells) => string.Join(separator, cells.Select(cell => quote + cell + quote));
            var lines = rows.Select(row => Line(row.Select(value => $"{value:E16}".Replace(".", mark).Replace('E', 'D'))));
            var header = string.Format(CultureInfo.InvariantCulture, top, Line(names), end);
            File.WriteAllText(_scratch.PathOf("tablé.txt"), string.Join(end, lines.Prepend(header)), encoding);

            using var table = new TableReader(_scratch.PathOf("tablé.txt"), mayBeCut: true);
            Assert.Equal(names, table.Preamble.Headers(table.Width).First().Names);
            Assert.Equal(rows, Rows(table));
        });
    }

    [Fact]
    public void A_file_cut_anywhere_gives_only_whole_rows()
    {
        const string Text = "# a b\n1.2500e+00 -3.5000e-07\n2.2500e+01 4.5000e-10\n3.2500e+02 5.5000e+12\n";
        double[][] whole = [[1.25, -3.5e-7], [22.5, 4.5e-10], [325, 5.5e12]];
        for (var length = Text.IndexOf("2.25", StringComparison.Ordinal); length <= Text.Length; length++)
        {
            using var table = new TableReader(_scratch.Write("cut.txt", Text[..length]), mayBeCut: true);
            var atRowEnd = length == Text.Length || Text[length] == '\n' || Text[length - 1] == '\n';
            Assert.Equal(whole.Take(Text.AsSpan(0, Math.Min(length + 1, Text.Length)).Count('\n') - 1), Rows(table));
            Assert.Equal(!atRowEnd, table.Cut);
        }
    }

    [Fact]
    public void A_gzipped_table_is_read()
    {
        using (var zip = new GZipStream(File.Create(_scratch.PathOf("t.txt.gz")), CompressionLevel.Fastest))
            zip.Write("1 2\n3 4\n"u8);
        using var table = new TableReader(_scratch.PathOf("t.txt.gz"));
        Assert.Equal([[1, 2], [3, 4]], Rows(table));
    }

    [Theory]
    [InlineData("a b\n1 2\n3\n5 6\n", 3, "1 value, but the first has 2")]
    [InlineData("a b\n1 2\n3 4 5\n", 3, "3 values")]
    [InlineData("a b c\n1 2 oops\n4 5 6\n", 2, "'oops' in column 3")]
    [InlineData("a b\nn/a 0.25\n4 5\n", 2, "'n/a' in column 1")]
    [InlineData("a,b\n1,2\n#DIV/0!,4\n5,6\n", 3, "'#DIV/0!' in column 1")]
    [InlineData("a,b,c\n1,2,3\n4,,6\n", 3, "column 2 is empty")]
    [InlineData("a;b\n1,5;2\n1.234;3\n", 3, "may group thousands")]
    [InlineData("a b\n1.5 2\n1,234 3\n", 3, "may group thousands")]
    [InlineData("1,5\n2,5\n", 1, "two columns, or one with a decimal comma")]
    [InlineData("a b\n1 2\n\0\0\0\n", 3, "not text")]
    public void What_is_wrong_or_ambiguous_is_refused_at_its_line(string text, int line, string words)
    {
        var path = _scratch.Write("bad.txt", text);
        var message = Assert.Throws<BadInputException>(() =>
        {
            using var table = new TableReader(path, mayBeCut: true);
            return Rows(table);
        }).Message;
        Assert.StartsWith($"{path}:{line}: ", message);
        Assert.Contains(words, message);
    }

    [Fact]
    public void An_endless_line_is_refused() => Assert.Contains("past the limit", Assert.Throws<BadInputException>(
        () => new TableReader(_scratch.Write("long.txt", new string('1', LineReader.MaxLineLength + 1)))).Message);

    private static List<double[]> Rows(TableReader table)
    {
        var rows = new List<double[]>();
        while (table.Read())
            rows.Add(table.Row.ToArray());
        return rows;
    }
}
