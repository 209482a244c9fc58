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
        var space = problem.Space;
        if (space.Dimension > MostParameters)
        {
            var note = $"The recipe was used, because a proposal is learnt only for up to {MostParameters} parameters.";
            return Recipe.Begin(problem, handover with { Findings = handover.Findings.Noting(note) });
        }
        var peaks = handover.Findings.Peaks;
        var best = handover.Points.MaxBy(point => point.LogPosterior)!;
        Ellipsoid[] guesses = peaks.IsEmpty
            ? [Ellipsoid.Of(best.Position, handover.Covariance)]
            : [.. peaks.Select(peak => Ellipsoid.Of(peak.Best.Position, peak.Covariance))];
        var known = handover.Points.Concat(peaks.Select(peak => peak.Best)).Distinct().Select(Sample.Of);
        var memory = Memory.Empty.With(handover.Trials.Select(Sample.Of).Concat(known), 0) with
        {
            Strays = peaks.IsEmpty ? [.. handover.Points.Distinct().Take(LearningRound.MostChains)] : [],
        };
        return LearningRound.Begin(
            problem, new Course(handover.Stage, handover.Points, memory, handover.Findings),
            guesses.Select(guess => new[] { Lesson.Guess(WithinPrior(guess, space)) }), guesses.Length * Lesson.QuadraticCalls(space.Dimension), []);
    }

    // A guess far wider than the prior would have no draw inside it.
    private static Ellipsoid WithinPrior(Ellipsoid guess, ParameterSpace space) => new(
        guess.Mean,
        [
            .. space.Parameters.SelectMany((parameter, row) => guess.Factor.Slice(Algebra.Triangle.Size(row), row + 1)
                .Select(cell => cell * Math.Min(1, 0.5 * parameter.Prior.Width() / guess.Width(row)))),
        ]);
}
