using Plateau.SpectralCore.Randomness;

namespace Plateau.SpectralCore.Proposals;

/// <summary>One of a step's calls.</summary>
/// <param name="HasFailed">Whether the likelihood gave no value, as against a value of zero.</param>
internal readonly record struct Member(ImmutableArray<double> Position, double LogPosterior, bool HasFailed);

/// <summary>The member that a step proposes.</summary>
/// <param name="Gain">ln of the ensemble's weight, over the weight that this member would have alone.</param>
/// <param name="Gains">
/// The same for each member's own part in that weight; null if only the chosen one is kept as a trial.
/// </param>
internal readonly record struct Choice(int Member, double Gain, double[]? Gains);

/// <summary>
/// Further calls that a step makes at the slow values of its move's point, and so cheaply. The move must be independent.
/// </summary>
internal interface IEnsemble
{
    /// <summary>The slow parameters, if it knows them.</summary>
    ImmutableArray<int> Slow => [];

    IEnumerable<double[]> Companions(ReadOnlySpan<double> first, long step, ref RandomStream random);

    /// <param name="members">The move's own point is the first.</param>
    Choice Choose(Member[] members, RandomStream random);
}
