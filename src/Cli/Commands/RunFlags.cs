using System.CommandLine;
using System.Globalization;
using Plateau.Cli.Running;
using Plateau.Cli.Storage;
using Plateau.Formats.Campaigns;
using Plateau.Messages;
using Plateau.Messages.Campaigns;

namespace Plateau.Cli.Commands;

/// <summary>The arguments that every command which calls the likelihood through a coordinator takes.</summary>
internal static class RunFlags
{
    private static readonly Argument<string> Campaign =
        new("CAMPAIGN.yaml") { Description = "The campaign file, or a Cobaya input file." };

    private static readonly Option<string> Out =
        new("--out") { HelpName = "DIR", Description = "The output folder; by default out/ plus the file's stem." };

    private static readonly Option<ulong?> Seed = Flags.Of(
        "--seed", "N", "Decides the chains; drawn and recorded if not given.", "a whole number, zero or more",
        text => ulong.TryParse(text, CultureInfo.InvariantCulture, out var seed) ? seed : (ulong?)null);

    private static readonly Option<int?> Walkers = Flags.Walkers(0, " With 0 it only coordinates.");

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

    public static Command Command(string name, string description, params Option[] own)
    {
        var command = new Command(name, description) { Campaign };
        foreach (var option in own.Concat([Out, Seed, Walkers, Starts, MaxCalls, MaxTime, Listen, Store]))
            command.Add(option);
        return command;
    }

    public static RunOptions Options(ParseResult parsed)
    {
        var campaign = parsed.GetRequiredValue(Campaign);
        var overrides = new CampaignOverrides
        {
            Seed = parsed.GetValue(Seed),
            Starts = parsed.GetValue(Starts),
            MaxCalls = parsed.GetValue(MaxCalls),
            MaxTime = parsed.GetValue(MaxTime),
        };
        var options = new RunOptions(
            campaign, parsed.GetValue(Out) ?? Path.Combine("out", Path.GetFileNameWithoutExtension(campaign)), overrides,
            parsed.GetValue(Walkers) ?? Environment.ProcessorCount, parsed.GetValue(Listen), parsed.GetValue(Store),
            Dashboard: null);
        if (options is { Walkers: 0, Listen: null })
            throw new BadInputException(
                "With --walkers 0 nobody would call the likelihood. Add --listen HOST:PORT, so that workers can join.");
        if (options.Out.Length == 0)
            throw new BadInputException("--out is empty. Name a folder.");
        if (options.Store is not null)
            PostgresAddress.Parse(options.Store);
        return options;
    }

    private static (string, int)? Address(string text) =>
        text.LastIndexOf(':') is > 0 and var colon
        && ushort.TryParse(text[(colon + 1)..], CultureInfo.InvariantCulture, out var port)
            ? (text[..colon].Trim('[', ']'), port)
            : null;
}
