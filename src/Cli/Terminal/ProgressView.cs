using System.Diagnostics;
using Plateau.Formats.Summaries;
using Spectre.Console;
using Spectre.Console.Rendering;
using static Plateau.Cli.Terminal.Figures;

namespace Plateau.Cli.Terminal;

/// <summary>A running campaign on standard error: a live view on a terminal, and plain timed lines in a batch log.</summary>
internal sealed class ProgressView(Log log)
{
    // In seconds. While calls are quicker, the counts show that the campaign moves.
    private const double LongCall = 4;

    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private TimeSpan _nextLine;
    private int? _stagesTold;

    /// <summary>Shows each summary that <paramref name="work"/> hands to its argument, for as long as it runs.</summary>
    public async Task ShowAsync(Func<Action<Summary>, Task> work)
    {
        var console = Streams.Progress();
        if (Console.IsErrorRedirected || !console.Profile.Capabilities.Ansi)
        {
            await work(WriteLines);
            return;
        }
        log.Live = console;
        await console.Live(Text.Empty).AutoClear(true)
            .StartAsync(live => work(summary => live.UpdateTarget(Render(summary, console.Profile.Height))));
        log.Live = null;
    }

    internal static IRenderable Render(Summary summary, int height)
    {
        var tested = summary.Params.Where(p => p.Value.Mean is not null).ToArray();
        // Where they do not all fit, those furthest from passing.
        var shown = tested.Length <= height - 8 ? tested : tested.OrderByDescending(p => p.Value.R).Take(Math.Max(height - 8, 1));
        var rows = shown.Select(p =>
            new[] { p.Key, ToWidth(p.Value.Mean, p.Value.Sd), ToWidth(p.Value.Sd, p.Value.Sd) }
                .Append(Short(p.Value.JStar)).Append(Short(p.Value.R)));
        var headline = new Text(Headline(summary).Replace(", r ", "\nr "), new Style(decoration: Decoration.Bold));
        return tested.Length == 0 ? headline : new Rows(headline, ResultTable.Of(["parameter", "mean", "sd", "j*", "r"], rows));
    }

    private static string Headline(Summary summary) => string.Join(", ", new[]
    {
        $"{summary.Stage}: {summary.Calls} calls",
        summary.OldestCallSeconds > LongCall ? ResultTable.InFlight(summary) : null,
        summary.Steps > 0 ? $"{summary.Steps} steps kept" : null,
        summary.Acceptance is { } acceptance ? $"acceptance {acceptance:F2}" : null,
        summary.Params.Values.Max(p => p.R) is { } r ? $"r {Short(r)} (target {Short(summary.TargetR)})" : null,
        summary.Params.Values.Min(p => p.JStar) is { } turn ? $"j* {Short(turn)}" : null,
        summary.SecondsToGo is { } left ? $"about {Duration(left)} left" : null,
    }.OfType<string>());

    private void WriteLines(Summary summary)
    {
        foreach (var (k, stage) in summary.Stages.Index().Skip(_stagesTold ?? summary.Stages.Count))
        {
            // Climbs and probes take hundreds of small batches, all with one note.
            if (k > 0 && stage.Note == summary.Stages[k - 1].Note)
                continue;
            var acceptance = stage.Acceptance is { } share ? $", acceptance {share:F2}" : "";
            log.Write($"{stage.Kind}: {stage.Note} ({stage.CallsSoFar} calls so far{acceptance})");
        }
        _stagesTold = summary.Stages.Count;
        if (_clock.Elapsed < _nextLine)
            return;
        log.Write(Headline(summary));
        // Often at first, and every ten minutes in the end.
        _nextLine = _clock.Elapsed + TimeSpan.FromSeconds(Math.Clamp(_clock.Elapsed.TotalSeconds / 5, 5, 600));
    }
}
