using System.CommandLine;
using System.Globalization;
using Plateau.Cli.Hosting;
using Plateau.Cli.Running;
using Plateau.Cli.Storage;
using Plateau.Cli.Terminal;
using Plateau.Coordinator;
using Plateau.Formats.Campaigns;
using Plateau.Formats.Summaries;
using Plateau.Messages;
using Plateau.Messages.Campaigns;
using Plateau.SpectralCore.Methods;
using Plateau.Walker.Likelihoods;

namespace Plateau.Cli.Commands;

internal static class RunCommand
{
    private static readonly Argument<string> Campaign =
        new("CAMPAIGN.yaml") { Description = "The campaign file, or a Cobaya input file." };

    private static readonly Option<string> Out =
        new("--out") { HelpName = "DIR", Description = "The output folder; by default out/ plus the file's stem." };

    private static readonly Option<ulong?> Seed = Flags.Of(
        "--seed", "N", "Decides the chains; drawn and recorded if not given.", "a whole number, zero or more",
        text => ulong.TryParse(text, CultureInfo.InvariantCulture, out var seed) ? seed : (ulong?)null);

    private static readonly Option<int?> Chains =
        Flags.Count("--chains", "M", "The number of chains; 4 by default.", 1, Limits.Chains);

    private static readonly Option<int?> Walkers = Flags.Walkers(0, " With 0 it only coordinates.");

    private static readonly Option<Method?> Method = Flags.Of(
        "--method", "recipe|auto", "The paper's random walk, or a learnt proposal (the default).", "recipe or auto",
        text => text switch
        {
            "recipe" => SpectralCore.Methods.Method.Recipe,
            "auto" => SpectralCore.Methods.Method.Auto,
            _ => (Method?)null,
        });

    private static readonly Option<double?> R = Flags.Of(
        "--r", "X", "Stop when each mean's variance is under this share of the posterior's; 0.01 by default.",
        "a number between 0 and 1",
        text => double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var r) && r is > 0 and < 1
            ? r
            : (double?)null);

    private static readonly Option<int?> Starts =
        Flags.Count(
            "--starts", "S", "Starts of the search for several peaks, over the whole prior; 0 for none.", 0, Limits.Starts);

    private static readonly Option<long?> MaxCalls = Flags.Of(
        "--max-calls", "N", "Pause once the campaign has used this many calls.", "a positive whole number, such as 20000 or 1e6",
        text => Quantities.ParseCount(text) is > 0 and var calls ? calls : (long?)null);

    private static readonly Option<TimeSpan?> MaxTime = Flags.Duration("--max-time", "Pause once this run has lasted so long.");

    private static readonly Option<(string, int)?> Listen = Flags.Of<(string, int)>(
        "--listen", "HOST:PORT", "Let workers join at this address, and write join.ticket. Port 0 takes any free one.",
        "HOST:PORT, such as node17:7700", Address);

    private static readonly Option<string> Store =
        new("--store") { HelpName = "CONNECTION", Description = "Keep the journal in this PostgreSQL database." };

    private static readonly Option<int?> Dashboard =
        Flags.Count("--dashboard", "PORT", "Serve the live page on this loopback port.", 0, ushort.MaxValue);

    public static Command Create()
    {
        var command = new Command("run", "Run a campaign until it converges. The same command resumes it.")
        {
            Campaign, Out, Seed, Chains, Walkers, Method, R, Starts, MaxCalls, MaxTime, Listen, Store, Dashboard,
        };
        command.SetAction(parsed => RunAsync(Options(parsed)));
        return command;
    }

    private static (string, int)? Address(string text) =>
        text.LastIndexOf(':') is > 0 and var colon
        && ushort.TryParse(text[(colon + 1)..], CultureInfo.InvariantCulture, out var port)
            ? (text[..colon].Trim('[', ']'), port)
            : null;

    private static RunOptions Options(ParseResult parsed)
    {
        var campaign = parsed.GetRequiredValue(Campaign);
        var overrides = new CampaignOverrides
        {
            Seed = parsed.GetValue(Seed),
            Chains = parsed.GetValue(Chains),
            Method = parsed.GetValue(Method),
            R = parsed.GetValue(R),
            Starts = parsed.GetValue(Starts),
            MaxCalls = parsed.GetValue(MaxCalls),
            MaxTime = parsed.GetValue(MaxTime),
        };
        var options = new RunOptions(
            campaign, parsed.GetValue(Out) ?? Path.Combine("out", Path.GetFileNameWithoutExtension(campaign)), overrides,
            parsed.GetValue(Walkers) ?? Environment.ProcessorCount, parsed.GetValue(Listen), parsed.GetValue(Store),
            parsed.GetValue(Dashboard));
        if (options is { Walkers: 0, Listen: null })
            throw new BadInputException(
                "With --walkers 0 nobody would call the likelihood. Add --listen HOST:PORT, so that workers can join.");
        if (options.Out.Length == 0)
            throw new BadInputException("--out is empty. Name a folder.");
        if (options.Store is not null)
            PostgresAddress.Parse(options.Store);
        return options;
    }

    private static async Task<int> RunAsync(RunOptions options)
    {
        Streams.ReserveOutput();
        using var signals = new Signals();
        var log = new Log();
        try
        {
            var summary = await new CampaignRun(options, log, signals.Received).RunAsync();
            ResultTable.Print(summary);
            // Batch systems often keep the two streams in separate files, and the log should say why it ends.
            if (Console.IsErrorRedirected || Console.IsOutputRedirected)
                log.Write(summary.Status == CampaignStatus.Failed
                    ? summary.Message
                    : $"{summary.Status.Word()} after {summary.Calls} calls");
            return (int)summary.Status;
        }
        catch (OperationCanceledException) when (signals.Received.IsCancellationRequested)
        {
            return End(Ending.Interrupted);
        }
        catch (Exception error)
            when (error is StoreException or LikelihoodException or IOException or UnauthorizedAccessException)
        {
            return End(Ending.Failed(error.Message));
        }

        int End(Ending ending)
        {
            log.Write(ending.Message);
            return (int)ending.Status;
        }
    }
}
