using MathNet.Numerics.LinearAlgebra;
using Plateau.SpectralCore.Algebra;
using Plateau.SpectralCore.Chains;
using Plateau.SpectralCore.Climbing;

namespace Plateau.SpectralCore.Optimisation;

/// <summary>The highest point of a slice.</summary>
/// <param name="Covariance">The inverse of the curvature there, in the slice's parameters.</param>
/// <param name="IsSettled">False if the steps ran out while they still gained.</param>
internal sealed record Maximum(Evaluation At, Matrix<double> Covariance, bool IsSettled);

/// <summary>
/// Newton's method within the bounds, to the last hundredth of ln p or to a solver's noise. Slopes are central differences in the
/// frame of the curvature. Where that is dear to measure, it is carried from step to step by the secant rule (BFGS).
/// </summary>
/// <param name="Noise">The standard deviation of ln p between near points.</param>
internal sealed record Maximiser(Slice Slice, double Noise)
{
    private const int MostSteps = 40;
    private const int CheapDimension = 6;
    private const double SlightGain = 0.003;
    private const double MostSteepness = 10;

    private double Reach => Climbing.Noise.Reach(Noise);

    // With twice the gain that noise alone would promise.
    private double Tolerance => SlightGain + Slice.Dimension * Math.Pow(Noise / Reach, 2) / 2;

    /// <summary>Null until its calls have been made.</summary>
    /// <param name="covariance">A guess of the inverse curvature.</param>
    public Maximum? From(Evaluation at, Matrix<double> covariance)
    {
        (Vector<double> Place, Vector<double> Slope)? last = null;
        for (var (steps, scale) = (0, 1.0); steps < MostSteps && Slice.Dimension > 0 && at.IsValid; steps++)
        {
            // The whole curvature is measured once the steps without it have cost as much.
            var stencil = new Stencil(Slice.Dimension, Slice.Dimension <= CheapDimension
                || (steps + 1) % (Slice.Dimension / 4 + 3) == 0);
            var frame = Slice.Fitting(Ellipsoid.Steadied(covariance).Cholesky().Factor * (Reach * scale));
            if (Slice.Measure(at, frame, stencil) is not { } calls)
                return null;
            // A wall of the likelihood within the stencil hides the slope, so it draws in.
            if (!calls[0].IsValid || (calls.Any(call => !call.IsValid) && scale > 0.05))
            {
                scale /= 5;
                continue;
            }
            var (slope, curvature) = stencil.Differences([.. calls.Select(call => call.LogPosterior)]);
            if (!stencil.IsFull)
                curvature = Updated(frame, covariance, curvature.Diagonal(), last, (Slice.Of(calls[0]), slope));
            last = (Slice.Of(calls[0]), frame.Transpose().Solve(slope));
            var model = new LocalQuadratic(Slice, frame, calls[0], (slope, curvature));
            if (Stepped(at, model, calls) is not var (next, gain))
                return null;
            covariance = model.Gaussian.Covariance();
            if (gain < Tolerance && model.Steepness < MostSteepness)
                return new Maximum(next, covariance, IsSettled: true);
            (at, scale) = (next, next == at ? scale / 3 : Math.Min(scale * 2, 1));
            if (scale < 1e-3)
                break;
        }
        return new Maximum(at, covariance, IsSettled: Slice.Dimension == 0 || !at.IsValid);
    }

    // In the frame: the guess, rescaled to the measured diagonal, and made to agree with how the slope changed over the last
    // step.
    private static Matrix<double> Updated(
        Matrix<double> frame, Matrix<double> covariance, Vector<double> diagonal,
        (Vector<double> Place, Vector<double> Slope)? last, (Vector<double> Place, Vector<double> Slope) now)
    {
        var guess = frame.TransposeThisAndMultiply(Ellipsoid.Steadied(covariance).Cholesky().Solve(frame));
        var scales = diagonal.PointwiseDivide(guess.Diagonal()).Map(ratio => Math.Sqrt(Math.Max(ratio, 0.1)), Zeros.Include);
        guess = guess.MapIndexed((i, j, cell) => cell * scales[i] * scales[j], Zeros.Include);
        if (last is not var (place, slope))
            return guess;
        var (step, fall) = (frame.Solve(now.Place - place), frame.TransposeThisAndMultiply(slope) - now.Slope);
        var expected = guess * step;
        return step * fall > 0.1 * (step * expected) && step * expected > 0
            ? guess + fall.OuterProduct(fall) / (step * fall) - expected.OuterProduct(expected) / (step * expected)
            : guess;
    }

    // The point reached, and the larger of the gain promised and the gain made.
    private (Evaluation Next, double Gain)? Stepped(Evaluation from, LocalQuadratic model, Evaluation[] stencil)
    {
        var step = model.Top() - Slice.Of(from);
        if (Slice.At(from, [Slice.Inside(Slice.Of(from) + step)]) is not [var whole])
            return null;
        var promised = model.Predict(whole) - model.Predict(from);
        // Between near points noise decides which is higher, and the model knows better.
        if (whole.LogPosterior > from.LogPosterior + promised / 4 - 3 * Noise)
            return (whole, Math.Max(promised, whole.LogPosterior - from.LogPosterior - 3 * Noise));
        if (promised < Tolerance)
            return (from, promised);
        if (Slice.Along(from, step, 0.5, 0.2, 0.04) is not { } shorter)
            return null;
        return (stencil.Prepend(shorter).MaxBy(call => call.LogPosterior)!, promised);
    }
}
