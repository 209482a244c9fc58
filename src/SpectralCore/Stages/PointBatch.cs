using Plateau.SpectralCore.Chains;
using Plateau.SpectralCore.Proposals;

namespace Plateau.SpectralCore.Methods;

/// <summary>A stage that only evaluates given points.</summary>
internal static class PointBatch
{
    private const int MostChains = 16;

    /// <param name="known">Any valid point, for the chains to stand at.</param>
    public static Stage Stage(
        Problem problem, int index, StageKind kind, IReadOnlyList<double[]> points, ChainPoint known, IJudge judge,
        Findings findings)
    {
        var chains = Math.Clamp(points.Count, 1, Math.Min(problem.Chains, MostChains));
        var steps = Math.Max((points.Count + chains - 1) / chains, 1);
        var plans = Enumerable.Range(0, chains).Select(chain => new ChainPlan(
            known, new Proposal(new ListedPoints([.. points.Where((_, i) => i % chains == chain).SelectMany(point => point)])),
            TrialSteps: steps));
        return new Stage(index, kind, [.. plans], steps, judge, findings);
    }

    /// <summary>The stage's points in their order, each with its ln p: −∞ outside the prior.</summary>
    public static Evaluation[] Results(StageRecord record)
    {
        var (chains, dimension) = (record.Chains.Length, record.Chains[0].Head.Dimension);
        var results = record.Stage.Chains.SelectMany((plan, chain) => ((ListedPoints)plan.Proposal.Moves[0].Move).Points
                .Chunk(dimension).Select((point, step) => (At: step * chains + chain, Point: point)))
            .OrderBy(each => each.At).Select(each => new Evaluation([.. each.Point], double.NegativeInfinity)).ToArray();
        foreach (var (chain, calls) in record.Chains.Index())
        {
            foreach (var trial in calls.Trials)
                results[trial.Step * chains + chain] = Evaluation.Of(trial);
        }
        return results;
    }
}
