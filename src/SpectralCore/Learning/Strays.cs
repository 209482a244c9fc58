using Plateau.SpectralCore.Chains;
using Plateau.SpectralCore.Methods;
using Plateau.SpectralCore.Proposals;

namespace Plateau.SpectralCore.Learning;

/// <summary>
/// Checks points that may lie on another peak: the starts, and wherever a kept chain has stuck. A random walk would climb
/// from them and show it; an independent proposal just leaves them behind. So a few calls look for a valley on the way from
/// each to the best point.
/// </summary>
internal static class Strays
{
    public const int Calls = 7;

    private const double Dip = 3;

    /// <summary>Whether a point lies among the calls that a stand-in rests on, or on its quadratic.</summary>
    public static bool IsExplained(ChainPoint point, LearntDraw draw) => draw.Patches.Any(patch =>
    {
        var (position, standIn) = (patch.Unwrapped(draw.Space, point.Position), patch.StandIn);
        var miss = standIn.Height.At(position) + draw.Space.LogPrior(point.Position) - point.LogPosterior;
        return standIn.Region.Nearest(position).Distance < Ground.Radius(point.Dimension)
            || (standIn.Height.Units == 0 && Math.Abs(miss) < Dip);
    });

    public static ChainPlan Path(Problem problem, ChainPoint stray, ChainPoint best)
    {
        var span = Positions.Offset(problem.Space, stray.Position, best.Position);
        var points = Enumerable.Range(1, Calls)
            .SelectMany(k => span.Select((length, i) => stray.Row[1 + i] + length * k / (Calls + 1)));
        return new ChainPlan(stray, new Proposal(new ListedPoints([.. points])), TrialSteps: Calls);
    }

    /// <summary>
    /// Hands the strays that lie beyond a valley to the search, if there are any and it has not been tried enough.
    /// </summary>
    public static Decision? Dispute(StageRecord record)
    {
        var findings = record.Stage.Findings;
        var chains = record.Stage.Chains.Zip(record.Chains).ToLookup(chain => chain.First.Proposal.Moves[0].Move is ListedPoints);
        var apart = chains[true].Where(path => Dips(path.First.Start, path.Second.Trials)).Select(path => path.First.Start)
            .ToArray();
        if (apart.Length == 0)
            return null;
        // The paths led to the best start, which the chains may since have left for the other peak.
        var best = chains[false].Select(chain => chain.First.Start).MaxBy(point => point.LogPosterior)!;
        return Handoff.Dispute(
            record.Stage, [best, .. findings.Peaks.Select(peak => peak.Best), .. apart],
            LearntDraw.Of(record.Stage).Patches[0].Envelope.Heaviest.Covariance(), "a chain was beyond a valley");
    }

    private static bool Dips(ChainPoint start, IReadOnlyList<Trial> path)
    {
        var highest = start.LogPosterior;
        foreach (var trial in path)
        {
            if (trial.LogPosterior < highest - Dip)
                return true;
            highest = Math.Max(highest, trial.LogPosterior);
        }
        return false;
    }
}
