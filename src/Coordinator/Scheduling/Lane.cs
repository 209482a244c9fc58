using Plateau.Coordinator.LookAhead;

namespace Plateau.Coordinator.Scheduling;

/// <summary>How one chain is being advanced: by whole segments, or by look-ahead while it has a <see cref="Tree"/>.</summary>
internal sealed class Lane(int chain, int proposalId, Lazy<Odds> odds)
{
    public int Chain { get; } = chain;

    public int ProposalId { get; } = proposalId;

    /// <summary>Shared by the chains of one proposal.</summary>
    public Lazy<Odds> Odds { get; } = odds;

    /// <summary>The chain's next segment.</summary>
    public Job Segment { get; set; } = new();

    public Tree? Tree { get; set; }

    /// <summary>Its last segment has yet to pass through the journal and the monitor.</summary>
    public bool IsHeld { get; set; }

    /// <summary>The tree is to go once its steps have been cut.</summary>
    public bool IsRetiring { get; private set; }

    public TimeSpan LastCut { get; set; }

    public void Switch(bool lookAhead, Func<Tree> plant)
    {
        IsRetiring = !lookAhead;
        if (lookAhead && Segment.Holders.Count == 0)
            Tree ??= plant();
        else if (!lookAhead && Tree?.Step == Tree?.CutAt)
            Tree = null;
    }
}
