using Plateau.SpectralCore.Chains;
using Plateau.SpectralCore.Methods;
using Plateau.SpectralCore.Proposals;

namespace Plateau.SpectralCore.Learning;

/// <summary>A batch of independent calls from the flattened stand-in, after which it is fitted again.</summary>
internal sealed record LearningRound(Memory Memory) : IJudge
{
    // Few chains, so that each sees enough of the batch to end at a fair draw from the posterior.
    private const int MostChains = 16;

    public static Stage Begin(Problem problem, Course course, Patch[][] peaks, int calls)
    {
        var (proposal, chains) = (new Proposal(LearntDraw.Over(problem.Space, peaks)), Math.Min(problem.Chains, MostChains));
        var steps = (calls + chains - 1) / chains;
        return new Stage(
            course.Stage, StageKind.Tuning, [.. course.Starts(chains).Select(start => new ChainPlan(start, proposal, TrialSteps: steps))],
            steps, new LearningRound(course.Memory), course.Findings);
    }

    public Decision Decide(Problem problem, StageRecord record) => new Review(problem, record, Memory).Next();
}
