using Plateau.Messages.Journal;
using Plateau.Messages.Wire;
using Plateau.SpectralCore.Methods;
using Plateau.SpectralCore.Priors;

namespace Plateau.Coordinator.Tests;

public class LearningWireTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_campaign_whose_every_stage_comes_from_the_journal_has_the_same_chains(bool twoPeaks)
    {
        // A bound, a forbidden region, a shaped prior and a phase, so that every field is in use.
        Parameter[] parameters =
        [
            new("x", Distribution.Uniform(-12, 12), twoPeaks ? null : Distribution.Normal(-1, 2), ProposalWidth: 1),
            new("rate", Distribution.Of(Family.Expon), Distribution.Normal(1, 0.1)),
            new("phase", Distribution.Uniform(0, Math.Tau), Distribution.Normal(6, 0.1), Periodic: true),
        ];
        var problem = new Problem(new ParameterSpace(parameters, derivedCount: 1), Seed: 3);
        var likelihood = new Formula(x => x[1] > 2
            ? double.NegativeInfinity
            : 3 * Math.Cos(x[2]) + Math.Log(x[1]) + Targets.Gaussian([twoPeaks ? Math.Abs(x[0]) : x[0]], 7));

        var direct = Sampler.Run(problem, likelihood, Opening.Begin(problem));
        var stored = Sampler.Run(problem, likelihood, Stored(Opening.Begin(problem)));

        Assert.Equal(Outcome.Converged, direct.Verdict?.Outcome);
        Assert.Equal(twoPeaks ? 2 : 0, direct.Verdict!.Findings.Peaks.Length);
        Assert.Equal(direct.Tally, stored.Tally);
        Assert.Equal(direct.Segments.SelectMany(segment => segment.Rows), stored.Segments.SelectMany(segment => segment.Rows));
        Assert.Equal(
            Bytes(direct.Record.Stage), Bytes(stored.Record.Stage with { Judge = ((Storing)stored.Record.Stage.Judge).Judge }));
    }

    private static byte[] Bytes(Stage stage) =>
        Codec.Encode(new StageBegan(stage, new StageReport(StageKind.Tuning, 0, 0, 0, 0, "")));

    private static Stage Stored(Stage stage)
    {
        var copy = ((StageBegan)Codec.Decode("stage", Bytes(stage))).Stage;
        return copy with { Judge = new Storing(copy.Judge) };
    }

    private sealed record Storing(IJudge Judge) : IJudge
    {
        public Decision Decide(Problem problem, StageRecord record) => MethodChoice.Follow(problem, Judge.Decide(problem, record)) switch
        {
            Decision.Advance advance => advance with { Next = Stored(advance.Next) },
            var other => other,
        };
    }
}
