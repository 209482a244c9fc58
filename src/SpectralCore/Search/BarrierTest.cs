using Plateau.SpectralCore.Chains;
using Plateau.SpectralCore.Methods;
using Plateau.SpectralCore.Priors;
using Plateau.SpectralCore.Proposals;
using Plateau.SpectralCore.Refinement;

namespace Plateau.SpectralCore.Search;

/// <summary>
/// A few calls on the straight line between two chains. If the posterior does not dip there, they share a peak. That shows long
/// before each has roamed enough for Gelman–Rubin to agree. A dip proves nothing, since a ridge may curve.
/// </summary>
/// <param name="From">The index of the lighter chain.</param>
/// <param name="To">The index of the heavier one.</param>
internal readonly record struct BarrierTest(int From, int To)
{
    // A walk passes such a dip about as often as it visits its own tails.
    private const double Dip = 2;

    // Uneven, so that a row of evenly spaced peaks cannot lie under them all.
    private static readonly double[] Fractions = [0.5, 0.271, 0.707, 0.113, 0.884, 0.393, 0.618];

    public static int Steps => Fractions.Length;

    /// <summary>From each calm chain to the nearest calm one before it. The chains come heaviest first.</summary>
    public static ImmutableArray<BarrierTest> Among(ImmutableArray<SearchChain> chains, ParameterSpace space)
    {
        var calm = Enumerable.Range(0, chains.Length).Where(i => chains[i].IsCalm).ToArray();
        return [.. calm.Skip(1).Select(from =>
        {
            var metric = new Whitening(chains[from].Tuner.Covariance);
            return new BarrierTest(
                from, calm.Where(to => to < from).MinBy(to => metric.Square(new BarrierTest(from, to).Span(chains, space))));
        })];
    }

    public ChainPlan Plan(ImmutableArray<SearchChain> chains, ParameterSpace space)
    {
        var (start, span) = (chains[From].Head, Span(chains, space));
        var points = Fractions.SelectMany(fraction => span.Select((length, i) => start.Row[1 + i] + fraction * length));
        return new ChainPlan(start, new Proposal(new ListedPoints([.. points])), TrialSteps: Steps);
    }

    public bool Holds(ImmutableArray<SearchChain> chains, ChainRecord calls)
    {
        var floor = Math.Min(chains[From].Head.LogPosterior, chains[To].Head.LogPosterior) - Dip;
        return calls.Trials.Count == Steps && calls.Trials.All(trial => trial.LogPosterior >= floor);
    }

    private MathNet.Numerics.LinearAlgebra.Vector<double> Span(ImmutableArray<SearchChain> chains, ParameterSpace space) =>
        Positions.Offset(space, chains[From].Head.Position, chains[To].Head.Position);
}
