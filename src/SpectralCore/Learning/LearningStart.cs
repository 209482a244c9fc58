using Plateau.SpectralCore.Algebra;
using Plateau.SpectralCore.Chains;
using Plateau.SpectralCore.Learning.Surrogates;
using Plateau.SpectralCore.Methods;
using Plateau.SpectralCore.Priors;

namespace Plateau.SpectralCore.Learning;

/// <summary>The first round of learning.</summary>
internal static class LearningStart
{
    // Fitting a quadratic takes time as D⁶ and memory as D⁴.
    private const int MostParameters = 60;

    public static bool IsTooLarge(Problem problem, Handover handover) =>
        problem.Space.Dimension > MostParameters || Calls(problem, handover) > AdaptationState.MostEvaluations / 2;

    /// <summary>The handover, with a note that the problem is too large to learn.</summary>
    public static Handover Declined(Handover handover) => handover with
    {
        Findings = handover.Findings.Noting(
            $"The recipe was used: a proposal is learnt only for up to {MostParameters} parameters, "
            + "and for fewer with several peaks."),
    };

    public static Stage Begin(Problem problem, Handover handover, AdaptationPolicy? policy = null)
    {
        var (space, findings, calls) = (problem.Space, handover.Findings, Calls(problem, handover));
        Ellipsoid[] guesses = findings.Peaks.IsEmpty
            ? [Ellipsoid.Of(handover.Points.MaxBy(point => point.LogPosterior)!.Position, handover.Covariance)]
            : [.. findings.Peaks.Select(peak => Ellipsoid.Of(peak.Best.Position, peak.Covariance))];
        var known = handover.Points.Concat(findings.Witnesses).Concat(findings.Peaks.Select(peak => peak.Best));
        var state = AdaptationState.Empty.With(handover.Trials.Select(Evaluation.Of).Concat(known.Select(Evaluation.Of)), 0) with
        {
            Policy = policy ?? AdaptationPolicy.Standard,
            Unassigned = findings.Peaks.IsEmpty ? [.. handover.Points.Distinct().Take(LearningRound.MostChains)] : [],
        };
        var components = guesses.Select(guess => new[] { SurrogateFamily.Guess(WithinPrior(guess, space)) });
        return LearningRound.Begin(
            problem, new NextStage(handover.Stage, handover.Points, state, findings),
            IndependenceProposal.Over(space, components),
            findings.Peaks.IsEmpty ? Math.Max(calls - handover.Trials.Length, calls / 2) : calls, [], []);
    }

    private static int Calls(Problem problem, Handover handover) =>
        Math.Max(handover.Findings.Peaks.Length, 1) * GaussianRules.QuadraticCalls(problem.Space.Dimension);

    // A guess far wider than the prior would have no draw inside it.
    private static Ellipsoid WithinPrior(Ellipsoid guess, ParameterSpace space) => new(
        guess.Mean,
        [
            .. space.Parameters.SelectMany((parameter, row) => guess.Factor.Slice(Triangle.Size(row), row + 1)
                .Select(cell => cell * Math.Min(1, 0.5 * parameter.Prior.Width() / guess.Width(row)))),
        ]);
}
