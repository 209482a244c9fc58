using Plateau.SpectralCore.Algebra;
using Plateau.SpectralCore.Chains;
using Plateau.SpectralCore.Learning.Conditionals;
using Plateau.SpectralCore.Learning.Surrogates;
using Plateau.SpectralCore.Methods;
using Plateau.SpectralCore.Priors;

namespace Plateau.SpectralCore.Learning;

/// <summary>The first round of learning.</summary>
internal static class LearningStart
{
    /// <summary>Whether the problem is so large that a climb must first measure the curvature at its peak.</summary>
    public static bool NeedsCurvature(Problem problem, Handover handover) =>
        handover.Findings is { Climbs: 0, Peaks.IsEmpty: true } && new RoundSizes(problem, 1).IsLarge;

    public static Stage Begin(Problem problem, Handover handover, AdaptationPolicy? policy = null)
    {
        var (space, findings) = (problem.Space, handover.Findings);
        Ellipsoid[] guesses = findings.Peaks.IsEmpty
            ? [Ellipsoid.Of(handover.Points.MaxBy(point => point.LogPosterior)!.Position, handover.Covariance)]
            : [.. findings.Peaks.Select(peak => Ellipsoid.Of(peak.Best.Position, peak.Covariance))];
        var sizes = new RoundSizes(problem, guesses.Length);
        var known = handover.Points.Concat(findings.Witnesses).Concat(findings.Peaks.Select(peak => peak.Best));
        var calls = handover.Trials.Select(Evaluation.Of).Concat(known.Select(Evaluation.Of));
        var state = (AdaptationState.Empty with { Evaluations = handover.Borrowed, Borrowed = handover.Borrowed.Length })
            .With(calls, 0, sizes.Remembered) with
        {
            Policy = policy ?? AdaptationPolicy.Standard,
            Unassigned = findings.Peaks.IsEmpty ? [.. handover.Points.Distinct().Take(LearningRound.MostChains)] : [],
        };
        var components = guesses.Select(ProposalComponent[] (guess) => sizes.IsLarge
            ? [GaussianFamily.Guess(space, guess, problem.Fast?.Slow ?? [])]
            : [SurrogateFamily.Guess(WithinPrior(guess, space))]);
        var steps = guesses.Length * sizes.FirstSteps;
        // The calls so far count, as far as they had slow values of their own.
        var made = !findings.Peaks.IsEmpty || sizes.IsLarge ? 0
            : sizes.Members > 1
                ? problem.Fast!.Groups(Enumerable.Range(0, handover.Trials.Length), k => handover.Trials[k].Position).Count()
            : handover.Trials.Length;
        return LearningRound.Begin(
            problem, new NextStage(handover.Stage, handover.Points, state, findings),
            IndependenceProposal.Over(space, components).Normalised(), Math.Max(steps - made, steps / 2), [], []);
    }

    // A guess far wider than the prior would have no draw inside it.
    private static Ellipsoid WithinPrior(Ellipsoid guess, ParameterSpace space) => new(
        guess.Mean,
        [
            .. space.Parameters.SelectMany((parameter, row) => guess.Factor.Slice(Triangle.Size(row), row + 1)
                .Select(cell => cell * Math.Min(1, 0.5 * parameter.Prior.Width() / guess.Width(row)))),
        ]);
}
