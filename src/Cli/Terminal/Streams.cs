using Spectre.Console;

namespace Plateau.Cli.Terminal;

/// <summary>Results go to standard output, and everything else to standard error.</summary>
internal static class Streams
{
    // Wide enough that a log file or a pipe never folds a table's row.
    private const int PlainWidth = 400;

    /// <summary>Standard output, even after <see cref="ReserveOutput"/>.</summary>
    public static TextWriter Output { get; } = Console.Out;

    /// <summary>Sends whatever Akka or an in-process likelihood prints to standard error.</summary>
    public static void ReserveOutput()
    {
        _ = Output;
        Console.SetOut(Console.Error);
    }

    public static IAnsiConsole Results() => Create(Output, Console.IsOutputRedirected);

    public static IAnsiConsole Progress() => Create(Console.Error, Console.IsErrorRedirected);

    /// <summary>Writes results, and folds them between words where a terminal would cut one.</summary>
    public static void WriteLines(IEnumerable<string?> lines)
    {
        var width = Console.IsOutputRedirected || Console.WindowWidth <= 0 ? int.MaxValue : Console.WindowWidth;
        foreach (var line in lines.OfType<string>().SelectMany(text => Printable(text).Split('\n')))
            Output.WriteLine(Folded(line, width));
    }

    /// <summary>A word that is longer than a line, such as a path, stays whole.</summary>
    public static string Folded(string line, int width)
    {
        var cut = line.Length <= width ? -1 : line.LastIndexOf(' ', width) is > 0 and var space ? space
            : line.IndexOf(' ', width);
        return cut < 0 ? line : $"{line[..cut]}\n{Folded(line[(cut + 1)..], width)}";
    }

    /// <summary>Users' text without the control characters that would drive a terminal.</summary>
    public static string Printable(string text) =>
        string.Concat(text.Select(c => char.IsControl(c) && c is not ('\n' or '\t') ? '?' : c));

    private static IAnsiConsole Create(TextWriter writer, bool redirected) =>
        AnsiConsole.Create(new AnsiConsoleSettings
        {
            Out = new Sink(writer, redirected),
            Ansi = redirected ? AnsiSupport.No : AnsiSupport.Detect,
            ColorSystem = redirected ? ColorSystemSupport.NoColors : ColorSystemSupport.Detect,
            Interactive = redirected ? InteractionSupport.No : InteractionSupport.Yes,
            Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
        });

    private sealed class Sink(TextWriter writer, bool redirected) : IAnsiConsoleOutput
    {
        public TextWriter Writer => writer;

        public bool IsTerminal => !redirected;

        public int Width => redirected || Console.WindowWidth <= 0 ? PlainWidth : Console.WindowWidth;

        public int Height => redirected || Console.WindowHeight <= 0 ? 50 : Console.WindowHeight;

        public void SetEncoding(System.Text.Encoding encoding) => Console.OutputEncoding = encoding;
    }
}
