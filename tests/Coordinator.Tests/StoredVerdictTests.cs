using Plateau.Coordinator.Machine;
using Plateau.Coordinator.Monitoring;
using Plateau.Coordinator.Tests.Simulation;
using Plateau.Messages.Campaigns;
using Plateau.SpectralCore.Diagnostics;
using Plateau.SpectralCore.Methods;
using static Plateau.Coordinator.Tests.Scenarios;

namespace Plateau.Coordinator.Tests;

public class StoredVerdictTests
{
    private static readonly StopRule Rule = new(0.031234, RMinusOne: 0.2, new TailRule(2, 2));
    private static readonly Problem Problem = Small(Method.Recipe) with { Stop = Rule };
    private static readonly NodeKind[] OneNode = [new NodeKind(1, 1e-4, Likelihood)];
    private static readonly SimulatedCampaign Finished =
        new SimulatedCampaign(new World(0, Faults.None), Campaigns.Of(Problem), OneNode).Run();

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void Converged_stands_without_the_judge_until_the_rule_asks_for_more(int format)
    {
        bool Stands(StopRule asked) => Reopen(Outcome.Converged, format).Judge(Problem with { Stop = asked }) is VerdictStands;

        Assert.True(Stands(Rule));
        Assert.True(Stands(new StopRule(0.05)));
        Assert.False(Stands(Rule with { R = 0.031 }));
        Assert.False(Stands(Rule with { RMinusOne = 1e-6 }));
        Assert.False(Stands(Rule with { Tails = new TailRule(2, 0.01) }));
        Assert.False(Stands(Rule with { Tails = new TailRule(5, 2) }));
    }

    [Theory]
    [InlineData(Outcome.Stalled)]
    [InlineData(Outcome.MultiplePeaks)]
    public void Other_verdicts_stand_without_the_judge_until_the_rule_changes(Outcome outcome)
    {
        var looser = Problem with { Stop = Rule with { R = 0.05 } };

        Assert.IsType<VerdictStands>(Reopen(outcome, 2).Judge(Problem, lastTargetR: 0.5));
        Assert.IsType<Judged>(Reopen(outcome, 2).Judge(looser));
        Assert.IsType<VerdictStands>(Reopen(outcome, 1).Judge(Problem));
        Assert.IsType<VerdictStands>(Reopen(outcome, 1).Judge(Problem, lastTargetR: Rule.R));
        Assert.IsType<Judged>(Reopen(outcome, 1).Judge(looser, lastTargetR: Rule.R));
    }

    [Fact]
    public void A_verdict_that_stands_ends_the_run_and_adds_no_event()
    {
        var again = Finished.Then(new World(0, Faults.None), Campaigns.Of(Problem), OneNode);

        Assert.Equal((Finished.Ending, Finished.Journal.Count), (again.Ending, again.Journal.Count));
    }

    [Fact]
    public void Chains_once_called_converged_are_set_aside_when_given_up_under_any_faults()
    {
        var (kept, tighter) = (Finished.State.Stage.Index, Problem with { Stop = new StopRule(0.015) });
        var longer = MemoryFiles.Expected(tighter, Likelihood).Files.Files.Skip(1);
        var probes = new ToyProbes(RejectsBelow: Finished.State.Stage.NextIndex + 2);
        for (var seed = 0; seed < 30; seed++)
        {
            var (world, nodes) = Storm(seed, 1000);

            var campaign = Finished.Then(world, Campaigns.Of(tighter), nodes, probes.Decide);

            Assert.Equal(CampaignStatus.Converged, campaign.Ending!.Status);
            Assert.Equal([kept], World.Copy(campaign.Save()).State.Superseded);
            Assert.Equal(longer, Assert.Single(campaign.Files.Aside).Value);
        }
    }

    // From a snapshot whose judge objects to everything, as that of a later release might.
    private static Ledger Reopen(Outcome outcome, int format)
    {
        var snapshot = World.Copy(Finished.Save());
        var state = snapshot.State with
        {
            Stage = snapshot.State.Stage with { Judge = new Objector() },
            Verdict = snapshot.State.Verdict! with { Outcome = outcome },
            VerdictRule = format == 1 ? null : snapshot.State.VerdictRule,
        };
        return Ledger.Resume(snapshot with { State = state }, Problem.Space, Finished.Files)!;
    }

    private sealed class Objector : IJudge
    {
        public Decision Decide(Problem problem, StageRecord record) => new Decision.Advance(Opening.Begin(problem), "objection");
    }
}
