using Plateau.SpectralCore.Learning.Mixtures;
using Plateau.SpectralCore.Methods;
using Plateau.SpectralCore.Priors;
using Plateau.SpectralCore.Refinement;

namespace Plateau.SpectralCore.Learning;

/// <summary>The entry to <see cref="Method.Auto"/>.</summary>
public static class Learner
{
    // Fitting a quadratic takes time as D⁶ and memory as D⁴.
    private const int MostParameters = 60;

    public static Stage Begin(Problem problem, Handover handover)
    {
        var (space, findings) = (problem.Space, handover.Findings);
        var calls = Math.Max(findings.Peaks.Length, 1) * Lesson.QuadraticCalls(space.Dimension);
        if (space.Dimension > MostParameters || calls > Memory.MostSamples / 2)
        {
            var note = $"The recipe was used: a proposal is learnt only for up to {MostParameters} parameters, "
                + "and for fewer with several peaks.";
            return Recipe.Begin(problem, handover with { Findings = findings.Noting(note) });
        }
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

    // A guess far wider than the prior would have no draw inside it.
    private static Ellipsoid WithinPrior(Ellipsoid guess, ParameterSpace space) => new(
        guess.Mean,
        [
            .. space.Parameters.SelectMany((parameter, row) => guess.Factor.Slice(Algebra.Triangle.Size(row), row + 1)
                .Select(cell => cell * Math.Min(1, 0.5 * parameter.Prior.Width() / guess.Width(row)))),
        ]);
}
