using Plateau.SpectralCore.Chains;

namespace Plateau.Messages.Work;

/// <summary>What a node tells the coordinator.</summary>
public abstract record NodeReport : IMessage;

/// <param name="Calls">All whole calls made for the order, retries and checks included.</param>
public abstract record OrderDone(long Id, long Calls, TimeSpan Time) : NodeReport;

public sealed record SegmentDone(long Id, long Calls, TimeSpan Time, Segment Segment) : OrderDone(Id, Calls, Time);

public sealed record PointDone(
    long Id, long Calls, TimeSpan Time, double LogLikelihood, ImmutableArray<double> Derived, Failure? Failure)
    : OrderDone(Id, Calls, Time)
{
    /// <summary>Of the order's companions; none if its first call failed.</summary>
    internal ImmutableArray<CallResult> Companions { get; init; } = [];
}

/// <summary>
/// The likelihood cannot be started on this node, or now fails where it worked before. The fault is the node's and not the
/// points', so nothing of that order is kept.
/// </summary>
public sealed record WalkerBroke(string Reason) : NodeReport;

/// <summary>The node is alive, and holds these orders.</summary>
public sealed record Pulse(ImmutableArray<long> Orders) : NodeReport
{
    public static TimeSpan Interval { get; } = TimeSpan.FromSeconds(2);
}

/// <summary>The node is shutting down, and has handed in what it could.</summary>
public sealed record Leaving : NodeReport;
