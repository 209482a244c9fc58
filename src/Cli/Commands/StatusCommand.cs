using System.CommandLine;
using Plateau.Cli.Running;
using Plateau.Cli.Storage;
using Plateau.Cli.Terminal;
using Plateau.Coordinator;
using Plateau.Formats.Summaries;
using Plateau.Messages.Campaigns;

namespace Plateau.Cli.Commands;

internal static class StatusCommand
{
    public static Command Create()
    {
        var folder = new Argument<string>("DIR") { Description = "A campaign's output folder." };
        var json = new Option<bool>("--json") { Description = "Print summary.json's shape." };
        var command = new Command("status", "Show how far a campaign has come, while it runs or after.") { folder, json };
        command.SetAction(parsed =>
        {
            var summary = Current(parsed.GetRequiredValue(folder));
            if (parsed.GetValue(json))
                Streams.Output.WriteLine(SummaryJson.Write(summary));
            else
                ResultTable.Print(summary, parsed.GetRequiredValue(folder));
        });
        return command;
    }

    /// <summary>A folder's summary, with the status that holds now.</summary>
    // A killed run leaves "running" behind. Some shared file systems show a lock only on the host that holds it, so from any
    // other host the summary's age has to tell.
    public static Summary Current(string folder)
    {
        var inUse = OutputFolder.IsInUse(folder);
        if (inUse && !File.Exists(Path.Combine(folder, SummaryJson.FileName)))
            return new Summary { Status = CampaignStatus.Running, Message = "The campaign is starting." };
        var summary = SummaryJson.Read(folder);
        var died = summary.Status == CampaignStatus.Running && !inUse
            && (summary.Host == System.Net.Dns.GetHostName() || DateTimeOffset.UtcNow - summary.Updated > Reporter.Stale);
        return died ? summary.EndedAs(CampaignStatus.Interrupted, Ending.Interrupted.Message) : summary;
    }
}
