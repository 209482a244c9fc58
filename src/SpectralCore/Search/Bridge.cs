using Plateau.SpectralCore.Chains;
using Plateau.SpectralCore.Methods;
using Plateau.SpectralCore.Priors;
using Plateau.SpectralCore.Proposals;
using Plateau.SpectralCore.Refinement;

namespace Plateau.SpectralCore.Search;

/// <summary>
/// A few calls on the straight line between two scouts. If the posterior does not dip there, they share a peak. That shows long
/// before each has roamed enough for Gelman–Rubin to agree. A dip proves nothing, since a ridge may curve.
/// </summary>
/// <param name="From">The index of the lighter scout.</param>
/// <param name="To">The index of the heavier one.</param>
internal readonly record struct Bridge(int From, int To)
{
    // A walk passes such a dip about as often as it visits its own tails.
    private const double Dip = 2;

    // Uneven, so that a row of evenly spaced peaks cannot lie under them all.
    private static readonly double[] Fractions = [0.5, 0.271, 0.707, 0.113, 0.884, 0.393, 0.618];

    public static int Steps => Fractions.Length;

    /// <summary>From each calm scout to the nearest calm one before it. The scouts come heaviest first.</summary>
    public static ImmutableArray<Bridge> Among(ImmutableArray<Scout> scouts, ParameterSpace space)
    {
        var calm = Enumerable.Range(0, scouts.Length).Where(i => scouts[i].IsCalm).ToArray();
        return [.. calm.Skip(1).Select(from =>
        {
            var metric = new Whitening(scouts[from].Tuner.Covariance);
            return new Bridge(
                from, calm.Where(to => to < from).MinBy(to => metric.Square(new Bridge(from, to).Span(scouts, space))));
        })];
    }

    public ChainPlan Plan(ImmutableArray<Scout> scouts, ParameterSpace space)
    {
        var (start, span) = (scouts[From].Head, Span(scouts, space));
        var points = Fractions.SelectMany(fraction => span.Select((length, i) => start.Row[1 + i] + fraction * length));
        return new ChainPlan(start, new Proposal(new ListedPoints([.. points])), TrialSteps: Steps);
    }

    public bool Holds(ImmutableArray<Scout> scouts, ChainRecord calls)
    {
        var floor = Math.Min(scouts[From].Head.LogPosterior, scouts[To].Head.LogPosterior) - Dip;
        return calls.Trials.Count == Steps && calls.Trials.All(trial => trial.LogPosterior >= floor);
    }

    private MathNet.Numerics.LinearAlgebra.Vector<double> Span(ImmutableArray<Scout> scouts, ParameterSpace space) =>
        Places.Offset(space, scouts[From].Head.Position, scouts[To].Head.Position);
}
