using Plateau.SpectralCore.Algebra;
using Plateau.SpectralCore.Chains;
using Plateau.SpectralCore.Diagnostics;
using Plateau.SpectralCore.Methods;
using Plateau.SpectralCore.Proposals;
using Plateau.SpectralCore.Refinement;

namespace Plateau.SpectralCore.Learning;

/// <summary>Watches the kept chains of a frozen learnt proposal, and gives them up if the proposal proves to miss mass.</summary>
/// <param name="Rigour">The target r is divided by this, where long tails make a width harder to know than a mean.</param>
internal sealed record KeptRound(AdaptationState State, double Rigour) : IKeptJudge
{
    private const string FunnelNote =
        "The samples span a very wide range of ln p, as in a funnel or under very heavy tails, and the chains may have missed "
        + "part of the posterior. Check the result in other variables: the log of a scale, or offsets in units of their scale.";

    private AdaptationDefaults Defaults => State.Policy.Defaults;

    public static Stage Begin(Problem problem, NextStage next, ImmutableArray<PeakFits> peaks)
    {
        var (defaults, fits) = (next.State.Policy.Defaults, peaks.Select(peak => peak.Leader).ToArray());
        var proposal = Freeze(problem, fits, next.State.Trend.TotalVariation, defaults);
        var plans = next.Starts(problem.Chains)
            .Select(start => new ChainPlan(start, proposal, TrialSteps: defaults.KeptTrials / problem.Chains));
        // A width's squared fractional error is (kurtosis − 1) r / 4; this holds it under 3 r up to a kurtosis of 37.
        var rigour = Math.Clamp((fits.Max(fit => fit.Kurtosis()) - 1) / 12, 1, 3);
        var first = CheckSchedule.After(Math.Max(defaults.FirstSteps / problem.Chains, 16) - 1);
        return new Stage(next.Index, StageKind.Sampling, [.. plans], first, new KeptRound(next.State, rigour), next.Findings);
    }

    public Decision Decide(Problem problem, StageRecord record)
    {
        var steps = record.Steps * record.Chains.Length;
        if (State.Restarts < Defaults.MostRestarts && ImportanceRatios.HoldSurprise(record))
        {
            var state = State with { Restarts = State.Restarts + 1, Owed = Math.Max(State.Owed, steps) };
            return AdaptationStep.After(problem, record, state).Decide();
        }

        var stop = problem.Stop with { R = problem.Stop.R / Rigour };
        var diagnosis = KeptChains.Test(problem with { Stop = stop }, record, secondMoments: true);
        var visits = new PeakVisits(record);
        // Chains that cross and hold a hundred independent points are never thrown away.
        var mixes = visits.Cross && diagnosis.Columns.Take(problem.Space.Dimension).All(column => column.R < 0.01);
        if (!mixes && steps > Defaults.Patience * Tuner.IdealP0(problem.Space.Dimension))
            return FallBack(problem, record) with { Diagnosis = diagnosis };
        // A stage that follows one given up must run as long, or restarts would favour chains that have met no tail.
        var (funnel, findings) = (IsFunnel(problem, record), State.Noted(visits.Weighed()));
        return diagnosis.Passed && visits.Cross && steps >= Math.Max(State.Owed, funnel ? Defaults.FunnelSteps : 0)
            ? KeptChains.Converged(problem, diagnosis, funnel ? findings.Noting(FunnelNote) : findings)
            : new Decision.GoOn(CheckSchedule.After(record.Steps)) { Diagnosis = diagnosis };
    }

    public Diagnosis Test(Problem problem, IReadOnlyList<ChainDigest> chains) =>
        KeptChains.Test(problem, chains, secondMoments: true);

    public double FewestSteps(Problem problem) => 1 / problem.Stop.R;

    public string? Warning(double acceptance) => null;

    // The variance of ln p is D/2 for a Gaussian. Separate peaks differ in height without any neck between them.
    private static bool IsFunnel(Problem problem, StageRecord record) => record.Stage.Findings.Peaks.Length <= 1
        && record.Digests.Average(chain => chain.Variance(0)) > 5 * problem.Space.Dimension / 2.0;

    private static Proposal Freeze(Problem problem, IFamilyFit[] fits, double totalVariation, AdaptationDefaults defaults)
    {
        var shares = Weights.Normalised([.. fits.Select(fit => fit.LogMass)]);
        var exploring = defaults.ExploratoryShare.Least + defaults.ExploratoryShare.Growth * totalVariation;
        var walking = defaults.WalkShare.Least + defaults.WalkShare.Growth * totalVariation * totalVariation;
        var draw = IndependenceProposal.Over(problem.Space, fits.Select((fit, k) => new[]
        {
            fit.ToKeep(totalVariation) with { Share = shares[k] + defaults.LeastPeakShare },
            fit.Exploratory with { Share = exploring * shares[k] + defaults.LeastPeakShare * defaults.LeastPeakShare },
        }));
        var shape = draw.Components.MaxBy(component => component.Share)!.Shape;
        var walk = new GaussianWalk(shape.Scaled(defaults.WalkScale * GaussianWalk.BestScale(shape.Dimension)).Factor);
        return new Proposal([new MoveShare(draw, 1 - walking), new MoveShare(walk, walking)]);
    }

    private Decision FallBack(Problem problem, StageRecord record)
    {
        ImmutableArray<ChainPoint> heads = [.. record.Chains.Select(chain => chain.Head)];
        return new NextStage(record.Stage.NextIndex, heads, State.With([], record.Tally.Calls), record.Stage.Findings)
            .FallBack(problem, IndependenceProposal.Of(record.Stage).Components[0]);
    }
}
