using Plateau.SpectralCore.Chains;
using Plateau.SpectralCore.Priors;
using Plateau.SpectralCore.Proposals;

namespace Plateau.SpectralCore.Methods;

/// <summary>A stage that only evaluates given points. Those with the same slow values make one step.</summary>
internal static class PointBatch
{
    private const int MostChains = 16;

    /// <param name="known">Any valid point, for the chains to stand at.</param>
    public static Stage Stage(
        Problem problem, int index, StageKind kind, IReadOnlyList<double[]> points, ChainPoint known, IJudge judge,
        Findings findings)
    {
        var all = Enumerable.Range(0, points.Count);
        int[][] groups = problem.Fast is { } fast
            ? [.. fast.Groups(all.Where(k => double.IsFinite(problem.Space.WrappedLogPrior(points[k]))), k => [.. points[k]])]
            : [.. all.Chunk(1)];
        var chains = Math.Clamp(groups.Length, 1, Math.Min(problem.Chains, MostChains));
        var steps = Math.Max((groups.Length + chains - 1) / chains, 1);
        var plans = Enumerable.Range(0, chains).Select(chain =>
        {
            var own = groups.Where((_, k) => k % chains == chain).ToArray();
            var proposal = new Proposal(new ListedPoints([.. own.SelectMany(group => points[group[0]])]))
            {
                Ensemble = own.Any(group => group.Length > 1)
                    ? new ListedCompanions([.. own.Select(group => group.Skip(1).SelectMany(k => points[k]).ToImmutableArray())])
                    : null,
            };
            return new ChainPlan(known, proposal, TrialSteps: steps);
        });
        return new Stage(index, kind, [.. plans], steps, judge, findings);
    }

    /// <summary>The points that such a stage was given.</summary>
    public static IEnumerable<double[]> Listed(Stage stage, int dimension) => stage.Chains.Select(plan => plan.Proposal)
        .SelectMany(proposal => ((proposal.Ensemble as ListedCompanions)?.Points ?? [])
            .Append((proposal.Moves[0].Move as ListedPoints)?.Points ?? []))
        .SelectMany(points => points.Chunk(dimension));

    /// <summary>The stage's calls, step by step.</summary>
    public static Evaluation[] Calls(StageRecord record) =>
        [.. record.Chains.SelectMany(chain => chain.Trials).OrderBy(trial => trial.Step).Select(Evaluation.Of)];

    /// <summary>The calls at these points, in their order; −∞ where none was made, as outside the prior.</summary>
    public static Evaluation[] Results(ParameterSpace space, IEnumerable<Evaluation> calls, IEnumerable<double[]> points)
    {
        var made = calls.ToLookup(call => Positions.Key(call.Position.AsSpan()));
        return [.. points.Select(point =>
        {
            var wrapped = point.ToArray();
            space.Wrap(wrapped);
            return made[Positions.Key(wrapped)].FirstOrDefault() ?? new Evaluation([.. point], double.NegativeInfinity);
        })];
    }

    /// <inheritdoc cref="Results(ParameterSpace, IEnumerable{Evaluation}, IEnumerable{double[]})"/>
    public static Evaluation[] Results(Problem problem, StageRecord record, IEnumerable<double[]> points) =>
        Results(problem.Space, Calls(record), points);
}
