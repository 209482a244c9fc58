using System.CommandLine;
using System.Diagnostics;
using Plateau.Cli.Terminal;
using Plateau.Formats.Checking;
using Plateau.Formats.Summaries;
using Plateau.Messages;
using Plateau.Report;
using Spectre.Console;

namespace Plateau.Cli.Commands;

internal static class CheckCommand
{
    private static readonly TimeSpan LogInterval = TimeSpan.FromSeconds(5);

    public static Command Create()
    {
        var chains = new Argument<string[]>("CHAIN-FILES-OR-ROOT")
        { Description = "Chain files, their root or their folder. The format is detected.", Arity = ArgumentArity.OneOrMore };
        var burnIn = new Option<double?>("--burn-in")
        { Description = "The share of each chain to drop. By default it is chosen from the chain.", HelpName = "FRACTION" };
        var r = new Option<double?>("--r")
        { Description = "The target variance of each mean, as a share of the posterior's (0.01).", HelpName = "X" };
        var ensemble = new Option<int?>("--ensemble")
        { Description = "How many walkers take turns in the rows, if the file does not show it.", HelpName = "WALKERS" };
        var only = new Option<string[]>("--params") { Description = "Test only these; * matches anything.", HelpName = "A,B" };
        var ignore = new Option<string[]>("--ignore") { Description = "Leave these out; * matches anything.", HelpName = "A,B" };
        var json = new Option<bool>("--json") { Description = "Print the summary as JSON." };
        var report = new Option<string>("--report") { Description = "Also write an HTML report.", HelpName = "FILE.html" };
        var command = new Command("check", "Test anybody's chains for convergence.")
        { chains, burnIn, r, ensemble, only, ignore, json, report };
        command.SetAction(parsed =>
        {
            var options = new CheckOptions
            {
                BurnIn = parsed.GetValue(burnIn),
                R = parsed.GetValue(r),
                Ensemble = parsed.GetValue(ensemble),
                Params = Names(parsed.GetValue(only)),
                Ignore = Names(parsed.GetValue(ignore)),
            };
            return Run(parsed.GetRequiredValue(chains), options, parsed.GetValue(json), parsed.GetValue(report));
        });
        return command;
    }

    private static string[] Names(string[]? lists) =>
        [.. string.Join(',', lists ?? []).Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)];

    private static int Run(string[] targets, CheckOptions options, bool json, string? report)
    {
        if (targets.FirstOrDefault(target => target.StartsWith("--", StringComparison.Ordinal)) is { } flag)
            throw new BadInputException($"check has no flag {flag}. See plateau check --help.");
        // "--report chain_1.txt chain_2.txt" is an easy slip, and would replace a chain.
        if (report is not null && File.Exists(report) && Path.GetExtension(report).ToUpperInvariant() is not (".HTML" or ".HTM"))
            throw BadInputException.At(report, null, "--report would replace this file, which is not a page. Name a FILE.html.");
        var (summary, chains) = WithProgress(progress => ChainCheck.Run(targets, options, progress));
        if (json)
            Streams.Output.WriteLine(SummaryJson.Write(summary));
        else
            ResultTable.Print(summary);
        try
        {
            if (report is not null)
                ReportPage.Write(report, summary, chains);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw BadInputException.At(
                report!, null, "the report cannot be written here. Name a file in a folder that you can write to.");
        }
        return (int)summary.Status;
    }

    /// <summary>A bar on a terminal; in a log, a line now and then, and none for a quick check.</summary>
    private static CheckResult WithProgress(Func<Action<double>, CheckResult> check)
    {
        if (!Console.IsErrorRedirected)
        {
            return Streams.Progress().Progress().AutoClear(true)
                .Columns(new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn(), new RemainingTimeColumn())
                .Start(context =>
                {
                    var bar = context.AddTask("Reading chains", maxValue: 1);
                    return check(share => bar.Value = share);
                });
        }
        var clock = Stopwatch.StartNew();
        return check(share =>
        {
            if (clock.Elapsed < LogInterval)
                return;
            clock.Restart();
            Console.Error.WriteLine($"Reading chains [{new string('#', (int)(20 * share)),-20}] {100 * share:F0}%");
        });
    }
}
