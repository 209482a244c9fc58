namespace Plateau.Messages.Campaigns;

/// <summary>A campaign's <c>status</c>. Each value but Running is the exit code that goes with it.</summary>
public enum CampaignStatus
{
    Running = -1,
    Converged = 0,
    Failed = 1,
    NotConverged = 3,
    MultiplePeaks = 4,
    Stalled = 5,
    Interrupted = 130,
}
