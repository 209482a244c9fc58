using MathNet.Numerics.LinearAlgebra;
using Plateau.SpectralCore.Algebra;
using Plateau.SpectralCore.Chains;
using Plateau.SpectralCore.Climbing;
using Plateau.SpectralCore.Methods;
using Plateau.SpectralCore.Priors;

namespace Plateau.SpectralCore.Optimisation;

/// <summary>What a <see cref="Goal"/> asks for. The values are of ln L if it ignores the prior.</summary>
/// <param name="Profile">By rising value of the goal's parameter; empty if it has none.</param>
internal sealed record Optimum(Maximum Best, Maximum[] Profile)
{
    // The points on each side of the line that measures the noise.
    private const int NoiseSide = 4;

    public bool IsSettled => Profile.Append(Best).All(each => each.IsSettled);

    /// <summary>Null until its calls have been made.</summary>
    /// <param name="starts">One in each peak. The highest of their maxima is the best fit.</param>
    /// <param name="guide">An emulator's best fit and then its profile; empty if there is no emulator.</param>
    public static Optimum? Of(
        Problem problem, CallMemo calls, IEnumerable<ImmutableArray<double>> starts, Matrix<double> guess,
        IReadOnlyList<Evaluation> guide)
    {
        var slice = new Slice(calls, FastParameters.SlowFirst(problem.Fast, Enumerable.Range(0, problem.Space.Dimension)));
        var covariance = guess.MapIndexed((i, j, _) => guess[slice.Axes[i], slice.Axes[j]], Zeros.Include);
        Evaluation[] points = [.. starts.Select(position => new Evaluation(position, double.NaN))];
        if (slice.At(points[0], points.Concat(guide.Take(1)).Select(slice.Of)) is not { } called)
            return null;
        if (guide.Count > 0 && called[^1].LogPosterior > called[0].LogPosterior)
            called[0] = called[^1];
        if (Noise.At(slice, called[0], Ellipsoid.Steadied(covariance).Cholesky().Factor, NoiseSide) is not { } noise)
            return null;
        Maximum?[] maxima = [.. called.Take(points.Length).Select(start => Climbed(problem, slice, start, covariance, noise))];
        if (maxima.Contains(null))
            return null;
        var best = maxima.MaxBy(each => each!.At.LogPosterior)!;
        if (problem.Goal!.Parameter is not { } parameter)
            return new Optimum(best, []);
        return new ProfileLikelihood(slice, parameter, noise, best, guide).At(problem.Goal.Values) is { } profile
            ? new Optimum(best, profile)
            : null;
    }

    /// <summary>
    /// Where 2 ln L has fallen by so much on each side. An end is the prior's bound if the profile comes to that first, and NaN
    /// if its values stop short.
    /// </summary>
    public (double Low, double High) Interval(ParameterSpace space, int parameter, double fall)
    {
        Evaluation[] points = [.. Profile.Append(Best).Select(each => each.At).OrderBy(each => each.Position[parameter])];
        var top = points.Max(point => point.LogPosterior);
        var (min, max) = space.Window(parameter, Best.At.Position[parameter]);
        double Root(Evaluation point) => Math.Sqrt(2 * (top - point.LogPosterior));

        // From the outside in, so that the interval holds every value that is high enough. The root is linear for a Gaussian.
        double End(Evaluation[] inward, double bound)
        {
            var k = Array.FindIndex(inward, point => Root(point) <= Math.Sqrt(fall));
            var within = inward[k].Position[parameter];
            if (k == 0)
                return Math.Abs(within - bound) <= 3 * Slice.Margin * space.Parameters[parameter].Prior.Width() ? bound
                    : double.NaN;
            var share = (Math.Sqrt(fall) - Root(inward[k])) / (Root(inward[k - 1]) - Root(inward[k]));
            return within + share * (inward[k - 1].Position[parameter] - within);
        }

        return (End(points, min), End([.. points.AsEnumerable().Reverse()], max));
    }

    // Without an earlier campaign the start may be far off, and the guess no more than widths.
    private static Maximum? Climbed(Problem problem, Slice slice, Evaluation start, Matrix<double> covariance, double noise)
    {
        var summit = problem.Precedent is null
            ? new NewtonClimb(slice, covariance.Diagonal().PointwiseSqrt(), problem.Fast).From(start, _ => false)
            : new Summit(start, null, []);
        return summit is null ? null
            : new Maximiser(slice, noise).From(summit.At, summit.Model?.Gaussian.Covariance() ?? covariance);
    }
}
