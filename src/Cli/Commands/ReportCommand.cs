using System.CommandLine;
using Plateau.Cli.Terminal;
using Plateau.Formats.Chains;
using Plateau.Formats.Summaries;
using Plateau.Messages;
using Plateau.Messages.Campaigns;
using Plateau.Report;

namespace Plateau.Cli.Commands;

internal static class ReportCommand
{
    public static Command Create()
    {
        var folder = new Argument<string>("DIR") { Description = "A campaign's output folder." };
        var command = new Command("report", $"Write a campaign's {ReportPage.FileName}, while it runs or after.") { folder };
        command.SetAction(parsed => Streams.Output.WriteLine(Write(parsed.GetRequiredValue(folder))));
        return command;
    }

    /// <summary>Returns the page's path.</summary>
    public static string Write(string folder)
    {
        var path = Path.GetFullPath(Path.Combine(folder, ReportPage.FileName));
        try
        {
            var summary = StatusCommand.Current(folder);
            var (names, chains) = OutputChains.Read(folder, summary);
            if (chains.Count > 0 && !names.SequenceEqual(summary.Params.Keys))
            {
                throw BadInputException.At(
                    folder, null, "the chains and the summary name other parameters. Run the campaign again to mend them.");
            }
            ReportPage.Write(
                path, WithWarning(summary, chains.Sum(chain => chain.Steps)), chains, Appendix.Read(folder, summary));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw BadInputException.At(folder, null, $"the report cannot be made ({error.Message}). Try a copy of the folder.");
        }
        return path;
    }

    // Chains that were cut or lost must not be drawn under the verdict of the whole ones without a word.
    private static Summary WithWarning(Summary summary, long steps)
    {
        if (summary.Status != CampaignStatus.Converged || steps == summary.Steps)
            return summary;
        var warning = $"The chain files hold {steps} steps, but the verdict and the tables rest on {summary.Steps}. "
            + "Run the campaign again to rewrite the files.";
        Console.Error.WriteLine($"warning: {warning}");
        return summary with { Warnings = [.. summary.Warnings, warning] };
    }
}
