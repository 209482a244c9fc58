using Spectre.Console;
using Spectre.Console.Rendering;

namespace Plateau.Cli.Terminal;

/// <summary>Timed lines on standard error, from any thread.</summary>
internal sealed class Log
{
    /// <summary>While a live view is up, lines must go through its console to appear above it.</summary>
    public IAnsiConsole? Live { get; set; }

    public void Write(string line)
    {
        var text = $"{DateTime.Now:yyyy-MM-dd HH:mm:ss}  {Streams.Printable(line)}";
        try
        {
            if (Live is { } console)
                console.Write(new LineOverView(text));
            else
                Console.Error.WriteLine(text);
        }
        catch (IOException)
        {
            // A log on a full disk must not end a campaign whose own files may be elsewhere.
        }
    }

    // The view moves the cursor to its own top before anything is written, but leaves its old text there.
    private sealed class LineOverView(string text) : Renderable
    {
        protected override IEnumerable<Segment> Render(RenderOptions options, int maxWidth) =>
            [Segment.Control("\r\e[J"), new Segment(text), Segment.LineBreak];
    }
}
