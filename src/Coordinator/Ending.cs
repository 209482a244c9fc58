using Plateau.Messages.Campaigns;
using Plateau.SpectralCore.Methods;

namespace Plateau.Coordinator;

/// <summary>How a run of the coordinator ended, in plain words.</summary>
/// <param name="ReleasesWorkers">False where a new coordinator is to be expected, so that workers should wait for it.</param>
public sealed record Ending(CampaignStatus Status, string Message, bool ReleasesWorkers = true)
{
    private const string Resume = "Nothing is lost: run the same command to go on.";

    public static Ending Interrupted { get; } = new(CampaignStatus.Interrupted, $"Interrupted. {Resume}", ReleasesWorkers: false);

    public static Ending OutOfTime { get; } = new(CampaignStatus.NotConverged, $"Not converged: max_time ran out. {Resume}");

    public static Ending OutOfCalls { get; } =
        new(
            CampaignStatus.NotConverged,
            "Not converged: max_calls ran out. Run again with a larger --max-calls to go on from here.");

    /// <summary>The store, the disk or the coordinator itself failed.</summary>
    /// <param name="cause">One that calls for a new campaign ends with that advice.</param>
    public static Ending Failed(string cause) => new(
        CampaignStatus.Failed,
        cause.EndsWith("another --out.", StringComparison.Ordinal)
            ? cause
            : $"{cause}\nOnce that is mended, run the same command to go on.",
        ReleasesWorkers: false);

    internal static Ending Of(Verdict verdict) => new(
        verdict.Outcome switch
        {
            Outcome.Converged => CampaignStatus.Converged,
            Outcome.MultiplePeaks => CampaignStatus.MultiplePeaks,
            Outcome.Stalled => CampaignStatus.Stalled,
            _ => CampaignStatus.Failed,
        },
        verdict.Message);
}
