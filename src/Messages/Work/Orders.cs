using Plateau.SpectralCore.Chains;
using Plateau.SpectralCore.Proposals;
using Plateau.SpectralCore.Randomness;

namespace Plateau.Messages.Work;

/// <summary>Work for one walker. It holds all that its result depends on, so any walker can do it, and do it again.</summary>
public abstract record Order(long Id) : IMessage;

/// <summary>Run a chain from step From for up to Steps steps, stopping early after Time or at Bytes.</summary>
/// <param name="ProposalId">Names the proposal within its stage.</param>
/// <param name="Proposal">Null if this node has been sent it before.</param>
public sealed record SegmentOrder(
    long Id, StreamKey Key, ChainPoint Start, long From, int Steps, int ProposalId, Proposal? Proposal, long TrialSteps,
    TimeSpan Time, int Bytes) : Order(Id);

/// <summary>Make one whole call that a chain may need soon.</summary>
/// <param name="Known">A point where the likelihood has worked; see <see cref="WalkerBroke"/>.</param>
public sealed record PointOrder(long Id, ImmutableArray<double> Position, ChainPoint Known) : Order(Id)
{
    /// <summary>Points with the same slow values, to call straight after it.</summary>
    public ImmutableArray<ImmutableArray<double>> Companions { get; init; } = [];
}

/// <summary>Hand in what is done after the current call.</summary>
public sealed record Halt : IMessage;

/// <summary>The campaign is over.</summary>
public sealed record Stop(string Reason) : IMessage;
