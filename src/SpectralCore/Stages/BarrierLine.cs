using Plateau.SpectralCore.Chains;
using Plateau.SpectralCore.Priors;
using Plateau.SpectralCore.Proposals;

namespace Plateau.SpectralCore.Methods;

/// <summary>
/// A few calls on the straight line between two points. If the posterior does not dip there, they share a peak. A dip proves
/// nothing, since a ridge may curve.
/// </summary>
internal static class BarrierLine
{
    // Uneven, so that a row of evenly spaced peaks cannot lie under them all.
    private static readonly double[] Fractions = [0.113, 0.271, 0.393, 0.5, 0.618, 0.707, 0.884];

    public static int Calls => Fractions.Length;

    public static IEnumerable<double[]> Points(ParameterSpace space, ReadOnlySpan<double> from, ReadOnlySpan<double> to)
    {
        var (start, span) = (from.ToArray(), Positions.Offset(space, from, to));
        return Fractions.Select(fraction => span.Select((length, i) => start[i] + fraction * length).ToArray());
    }

    public static ChainPlan Plan(ParameterSpace space, ChainPoint from, ChainPoint to)
    {
        var points = new ListedPoints([.. Points(space, from.Position, to.Position).SelectMany(point => point)]);
        return new ChainPlan(from, new Proposal(points), TrialSteps: Calls);
    }

    /// <summary>How far ln p falls below the highest values on both sides of a point of the line.</summary>
    /// <param name="values">With those at its ends.</param>
    public static double Dip(double[] values) =>
        Enumerable.Range(1, values.Length - 2).Max(k => Math.Min(values[..k].Max(), values[(k + 1)..].Max()) - values[k]);

    /// <param name="end">The ln p at which the line ends.</param>
    public static double Dip(ChainPlan plan, ChainRecord calls, double end) =>
        calls.Trials.Count == 0 ? 0 : Dip([plan.Start.LogPosterior, .. calls.Trials.Select(trial => trial.LogPosterior), end]);
}
