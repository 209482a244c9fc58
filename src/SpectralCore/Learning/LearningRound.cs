using Plateau.SpectralCore.Chains;
using Plateau.SpectralCore.Methods;
using Plateau.SpectralCore.Proposals;

namespace Plateau.SpectralCore.Learning;

/// <summary>A batch of independent calls from the families' flattened fits, after which they are fitted again.</summary>
internal sealed record LearningRound(AdaptationState State) : IJudge
{
    // Few chains, so that each sees enough of the batch to end at a fair draw from the posterior.
    public const int MostChains = 16;

    /// <param name="peaks">The components of each peak.</param>
    /// <param name="apart">Each gets a further chain that looks for a barrier.</param>
    public static Stage Begin(
        Problem problem, NextStage next, IEnumerable<ProposalComponent[]> peaks, int calls, ChainPoint[] apart)
    {
        var proposal = new Proposal(IndependenceProposal.Over(problem.Space, peaks));
        var starts = next.Starts(Math.Min(problem.Chains, MostChains));
        var steps = Math.Max((calls + starts.Length - 1) / starts.Length, apart.Length > 0 ? BarrierCheck.Calls : 0);
        var best = starts.MaxBy(head => head.LogPosterior)!;
        ImmutableArray<ChainPlan> plans =
        [
            .. starts.Select(start => new ChainPlan(start, proposal, TrialSteps: steps)),
            .. apart.Select(point => BarrierCheck.Path(problem, point, best)),
        ];
        return new Stage(next.Index, StageKind.Tuning, plans, steps, new LearningRound(next.State), next.Findings);
    }

    public Decision Decide(Problem problem, StageRecord record) =>
        BarrierCheck.Dispute(record) ?? AdaptationStep.After(problem, record, State).Decide();
}
