using Plateau.SpectralCore.Chains;
using Plateau.SpectralCore.Methods;
using Plateau.SpectralCore.Proposals;

namespace Plateau.SpectralCore.Learning;

/// <summary>A batch of independent calls from the flattened stand-in, after which it is fitted again.</summary>
internal sealed record LearningRound(Memory Memory) : IJudge
{
    // Few chains, so that each sees enough of the batch to end at a fair draw from the posterior.
    public const int MostChains = 16;

    /// <param name="peaks">The patches of each peak.</param>
    /// <param name="strays">Each gets a further chain that looks for a valley.</param>
    public static Stage Begin(Problem problem, Course course, IEnumerable<Patch[]> peaks, int calls, ChainPoint[] strays)
    {
        var (proposal, chains) = (new Proposal(LearntDraw.Over(problem.Space, peaks)), Math.Min(problem.Chains, MostChains));
        var steps = Math.Max((calls + chains - 1) / chains, strays.Length > 0 ? Strays.Calls : 0);
        var best = course.Starts(chains).MaxBy(head => head.LogPosterior)!;
        ImmutableArray<ChainPlan> plans =
        [
            .. course.Starts(chains).Select(start => new ChainPlan(start, proposal, TrialSteps: steps)),
            .. strays.Select(stray => Strays.Path(problem, stray, best)),
        ];
        return new Stage(course.Stage, StageKind.Tuning, plans, steps, new LearningRound(course.Memory), course.Findings);
    }

    public Decision Decide(Problem problem, StageRecord record) =>
        Strays.Dispute(record) ?? new Review(problem, record, Memory).Next();
}
