using Plateau.SpectralCore.Learning.Mixtures;
using Plateau.SpectralCore.Methods;
using Plateau.SpectralCore.Priors;

namespace Plateau.SpectralCore.Learning;

/// <summary>The first round of learning.</summary>
internal static class LearningStart
{
    // Fitting a quadratic takes time as D⁶ and memory as D⁴.
    private const int MostParameters = 60;

    public static bool IsTooLarge(Problem problem, Handover handover) =>
        problem.Space.Dimension > MostParameters || Calls(problem, handover) > Memory.MostSamples / 2;

    /// <summary>The handover, with a note that the problem is too large to learn.</summary>
    public static Handover Declined(Handover handover) => handover with
    {
        Findings = handover.Findings.Noting(
            $"The recipe was used: a proposal is learnt only for up to {MostParameters} parameters, "
            + "and for fewer with several peaks."),
    };

    public static Stage Begin(Problem problem, Handover handover)
    {
        var (space, findings, calls) = (problem.Space, handover.Findings, Calls(problem, handover));
        Ellipsoid[] guesses = findings.Peaks.IsEmpty
            ? [Ellipsoid.Of(handover.Points.MaxBy(point => point.LogPosterior)!.Position, handover.Covariance)]
            : [.. findings.Peaks.Select(peak => Ellipsoid.Of(peak.Best.Position, peak.Covariance))];
        var known = handover.Points.Concat(findings.Witnesses).Concat(findings.Peaks.Select(peak => peak.Best));
        var memory = Memory.Empty.With(handover.Trials.Select(Sample.Of).Concat(known.Select(Sample.Of)), 0) with
        {
            Strays = findings.Peaks.IsEmpty ? [.. handover.Points.Distinct().Take(LearningRound.MostChains)] : [],
        };
        var patches = guesses.Select(guess => new[] { Lesson.Guess(WithinPrior(guess, space)) });
        return LearningRound.Begin(problem, new Course(handover.Stage, handover.Points, memory, findings), patches, calls, []);
    }

    private static int Calls(Problem problem, Handover handover) =>
        Math.Max(handover.Findings.Peaks.Length, 1) * Lesson.QuadraticCalls(problem.Space.Dimension);

    // A guess far wider than the prior would have no draw inside it.
    private static Ellipsoid WithinPrior(Ellipsoid guess, ParameterSpace space) => new(
        guess.Mean,
        [
            .. space.Parameters.SelectMany((parameter, row) => guess.Factor.Slice(Algebra.Triangle.Size(row), row + 1)
                .Select(cell => cell * Math.Min(1, 0.5 * parameter.Prior.Width() / guess.Width(row)))),
        ]);
}
