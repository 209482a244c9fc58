using Plateau.SpectralCore.Algebra;
using Plateau.SpectralCore.Chains;
using Plateau.SpectralCore.Diagnostics;
using Plateau.SpectralCore.Methods;
using Plateau.SpectralCore.Proposals;
using Plateau.SpectralCore.Refinement;

namespace Plateau.SpectralCore.Learning;

/// <summary>Watches the kept chains of a frozen learnt proposal, and gives them up if the proposal proves to miss mass.</summary>
/// <param name="Rigour">The target r is divided by this, where long tails make a width harder to know than a mean.</param>
internal sealed record KeptRound(Memory Memory, double Rigour) : IKeptJudge
{
    private const int FirstSteps = 128;
    private const int MostTrials = 2500;
    private const int MostRestarts = 5;

    // Times the steps in which the best walk on a Gaussian gains one independent point.
    private const int Patience = 1000;

    // A short chain that never enters a funnel's neck looks healthy. A long one may meet it, and learning goes on from there.
    private const int FunnelSteps = 5000;
    private const string FunnelNote =
        "The samples span a very wide range of ln p, as in a funnel or under very heavy tails, and the chains may have missed "
        + "part of the posterior. Check the result in other variables: the log of a scale, or offsets in units of their scale.";

    /// <param name="mismatch">That of the latest audit. The larger it is, the more steps go to the safeguards.</param>
    public static Stage Begin(Problem problem, Course course, Lesson[] lessons, double mismatch)
    {
        var proposal = Freeze(problem, lessons, mismatch);
        var plans = course.Starts(problem.Chains)
            .Select(start => new ChainPlan(start, proposal, TrialSteps: MostTrials / problem.Chains));
        // A width's squared fractional error is (kurtosis − 1) r / 4; this holds it under 3 r up to a kurtosis of 37.
        var rigour = Math.Clamp((lessons.Max(lesson => lesson.Sober!.Kurtosis()) - 1) / 12, 1, 3);
        var first = CheckSchedule.After(Math.Max(FirstSteps / problem.Chains, 16) - 1);
        return new Stage(
            course.Stage, StageKind.Sampling, [.. plans], first, new KeptRound(course.Memory, rigour), course.Findings);
    }

    public Decision Decide(Problem problem, StageRecord record)
    {
        var steps = record.Steps * record.Chains.Length;
        if (Memory.Restarts < MostRestarts && Ratios.HoldSurprise(record))
        {
            var memory = Memory with { Restarts = Memory.Restarts + 1, Owed = Math.Max(Memory.Owed, steps) };
            return new Review(problem, record, memory).Next();
        }

        var stop = problem.Stop with { R = problem.Stop.R / Rigour };
        var diagnosis = KeptChains.Test(problem with { Stop = stop }, record, secondMoments: true);
        var visits = new Visits(record);
        // Chains that cross and hold a hundred independent points are never thrown away.
        var mixes = visits.Cross && diagnosis.Columns.Take(problem.Space.Dimension).All(column => column.R < 0.01);
        if (!mixes && steps > Patience * Tuner.IdealP0(problem.Space.Dimension))
            return FallBack(problem, record) with { Diagnosis = diagnosis };
        // A stage that follows one given up must run as long, or restarts would favour chains that have met no tail.
        var funnel = IsFunnel(problem, record);
        return diagnosis.Passed && visits.Cross && steps >= Math.Max(Memory.Owed, funnel ? FunnelSteps : 0)
            ? KeptChains.Converged(problem, diagnosis, funnel ? visits.Weighed().Noting(FunnelNote) : visits.Weighed())
            : new Decision.GoOn(CheckSchedule.After(record.Steps)) { Diagnosis = diagnosis };
    }

    public Diagnosis Test(Problem problem, IReadOnlyList<ChainDigest> chains) =>
        KeptChains.Test(problem, chains, secondMoments: true);

    public double FewestSteps(Problem problem) => 1 / problem.Stop.R;

    public string? Warning(double acceptance) => null;

    // The variance of ln p is D/2 for a Gaussian. Separate peaks differ in height without any neck between them.
    private static bool IsFunnel(Problem problem, StageRecord record) => record.Stage.Findings.Peaks.Length <= 1
        && record.Digests.Average(chain => chain.Variance(0)) > 5 * problem.Space.Dimension / 2.0;

    private static Proposal Freeze(Problem problem, Lesson[] lessons, double mismatch)
    {
        var shares = Weights.Normalised([.. lessons.Select(lesson => lesson.Sober!.LogMass)]);
        var (bold, walking) = (0.02 + 0.05 * mismatch, 0.02 + 0.3 * mismatch * mismatch);
        // Even a slight peak is tried often enough to show its weight.
        var draw = LearntDraw.Over(problem.Space, lessons.Select((lesson, k) => new[]
        {
            lesson.Sober!.Faithful(mismatch) with { Share = shares[k] + 0.01 },
            lesson.Bold with { Share = bold * shares[k] + 1e-4 },
        }));
        // The envelope is fitted to the flattened stand-in, and so is wider than the posterior.
        var shape = draw.Patches.MaxBy(patch => patch.Share)!.Envelope.Heaviest;
        var walk = new GaussianWalk(shape.Scaled(0.7 * GaussianWalk.BestScale(shape.Dimension)).Factor);
        return new Proposal([new MoveShare(draw, 1 - walking), new MoveShare(walk, walking)]);
    }

    private Decision FallBack(Problem problem, StageRecord record)
    {
        ImmutableArray<ChainPoint> heads = [.. record.Chains.Select(chain => chain.Head)];
        return new Course(record.Stage.NextIndex, heads, Memory.With([], record.Tally.Calls), record.Stage.Findings)
            .FallBack(problem, LearntDraw.Of(record.Stage).Patches[0]);
    }
}
