using Plateau.Messages.Journal;
using Plateau.SpectralCore.Chains;

namespace Plateau.Coordinator;

/// <summary>A campaign at one moment, as far as it is stored.</summary>
/// <param name="Kept">Private copies of the kept chains, of equal length; none until sampling has begun.</param>
/// <param name="Acceptance">Of the current stage, or of the one suspended for it; NaN until it has steps.</param>
/// <param name="Best">The highest point of that stage.</param>
/// <param name="Walkers">The walkers of each node that takes part now.</param>
public sealed record CampaignView(
    CampaignState State, ImmutableArray<ChainDigest> Kept, double Acceptance, ChainPoint Best,
    ImmutableDictionary<string, int> Walkers)
{
    /// <summary>Null once the run is over.</summary>
    public CallsInFlight? InFlight { get; init; }
}

/// <param name="Oldest">Null if there is none. A walker hands in every two seconds or so, so this is one call's age.</param>
public sealed record CallsInFlight(int Count, TimeSpan? Oldest);
