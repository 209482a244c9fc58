using Plateau.SpectralCore.Algebra;
using Plateau.SpectralCore.Chains;
using Plateau.SpectralCore.Methods;
using Plateau.SpectralCore.Priors;

namespace Plateau.SpectralCore.Search;

/// <summary>
/// A <see cref="BarrierLine"/> between two chains. It shows that they share a peak long before each has roamed enough for
/// Gelman–Rubin to agree.
/// </summary>
/// <param name="From">The index of the lighter chain.</param>
/// <param name="To">The index of the heavier one.</param>
internal readonly record struct BarrierTest(int From, int To)
{
    // A walk passes such a dip about as often as it visits its own tails.
    private const double Dip = 2;

    /// <summary>From each calm chain to the nearest calm one before it. The chains come heaviest first.</summary>
    public static ImmutableArray<BarrierTest> Among(ImmutableArray<SearchChain> chains, ParameterSpace space)
    {
        var calm = Enumerable.Range(0, chains.Length).Where(i => chains[i].IsCalm).ToArray();
        return [.. calm.Skip(1).Select(from =>
        {
            var metric = Ellipsoid.Of(chains[from].Tuner.Covariance);
            return new BarrierTest(
                from, calm.Where(to => to < from)
                    .MinBy(to => metric.SquaredDistance(new BarrierTest(from, to).Span(chains, space))));
        })];
    }

    public ChainPlan Plan(ImmutableArray<SearchChain> chains, ParameterSpace space) =>
        BarrierLine.Plan(space, chains[From].Head, chains[To].Head);

    public bool Holds(ImmutableArray<SearchChain> chains, ChainPlan plan, ChainRecord calls) =>
        calls.Trials.Count == BarrierLine.Calls && BarrierLine.Dip(plan, calls, chains[To].Head.LogPosterior) <= Dip;

    private double[] Span(ImmutableArray<SearchChain> chains, ParameterSpace space) =>
        Positions.Offset(space, chains[From].Head.Position, chains[To].Head.Position);
}
