using Plateau.SpectralCore.Chains;
using Plateau.SpectralCore.Methods;
using Plateau.SpectralCore.Proposals;

namespace Plateau.SpectralCore.Learning;

/// <summary>
/// Checks points that may lie on another peak: the starts, and wherever a kept chain has stuck. A random walk would climb
/// from them and show it; an independent proposal just leaves them behind. So a few calls look for a barrier on the way from
/// each to the best point.
/// </summary>
internal static class BarrierCheck
{
    public const int Calls = 7;

    private const double Dip = 3;

    public static bool IsPath(ChainPlan plan) => plan.Proposal.Moves[0].Move is ListedPoints;

    public static ChainPlan Path(Problem problem, ChainPoint point, ChainPoint best)
    {
        var span = Positions.Offset(problem.Space, point.Position, best.Position);
        var line = Enumerable.Range(1, Calls)
            .SelectMany(k => span.Select((length, i) => point.Row[1 + i] + length * k / (Calls + 1)));
        return new ChainPlan(point, new Proposal(new ListedPoints([.. line])), TrialSteps: Calls);
    }

    /// <summary>
    /// Hands the points that lie beyond a barrier to the search, if there are any and it has not been tried enough.
    /// </summary>
    public static Decision? Dispute(StageRecord record)
    {
        var findings = record.Stage.Findings;
        var chains = record.Stage.Chains.Zip(record.Chains).ToLookup(chain => IsPath(chain.First));
        var apart = chains[true].Where(path => Dips(path.First.Start, path.Second.Trials)).Select(path => path.First.Start)
            .ToArray();
        if (apart.Length == 0)
            return null;
        // The paths led to the best start, which the chains may since have left for the other peak.
        var best = chains[false].Select(chain => chain.First.Start).MaxBy(point => point.LogPosterior)!;
        return Handoff.Dispute(
            record.Stage, [best, .. findings.Peaks.Select(peak => peak.Best), .. apart],
            IndependenceProposal.Of(record.Stage).Components[0].Shape.Covariance(), "a chain was beyond a valley");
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
