using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using Plateau.SpectralCore.Chains;
using Plateau.SpectralCore.Climbing;
using Plateau.SpectralCore.Methods;
using Plateau.SpectralCore.Priors;

namespace Plateau.SpectralCore.Probing;

/// <summary>
/// Follows the posterior outward along one direction by continuation. On each slice across it the other parameters climb to
/// their best, and Laplace's approximation gives the slice's mass (Tierney and Kadane 1986), so a find is weighed by its volume.
/// </summary>
/// <param name="Ascent">On the slice in hand.</param>
/// <param name="Last">At the top of the last slice.</param>
/// <param name="Tangent">How the top moves for a unit step along the direction.</param>
/// <param name="Held">The width within a slice along which the ascent may not move, as a column; usually none.</param>
/// <param name="Stride">From the last slice to the one in hand.</param>
/// <param name="Limit">The longest stride.</param>
internal sealed record Tracer(
    MarginalProfile Profile, Ascent Ascent, Ascent Last, Vector<double> Tangent, Matrix<double> Held, double Stride, double Limit)
{
    private const int MostSlices = 14;
    private const int MostSetbacks = 3;
    private const int MostStencils = 6;

    // The trace ends once the marginal has fallen by this much: under a thousandth of the mass lies beyond.
    private const double Fall = 5.5;

    // A stride aims to change the log of the marginal by this much, or that of the widths by one.
    private const double Change = 3;

    // A stencil that puts the top no higher than this is near enough to trust.
    private const double SmallGain = 2;

    // Up to this many directions the cross terms are always measured.
    private const int CheapDirections = 6;

    // A trace is given up once it has taken this many times the usual calls and once more for each slice, and these at least.
    private const double Overrun = 3;
    private const int LeastCalls = 150;

    // Once a top has taken this many stencils, the later ones span only this share of a width.
    private const int EasyStencils = 2;
    private const double ShortReach = 0.25;

    // A slice this much wider than the one before has under a quarter of a stride's mass between it and a fold.
    private const double FoldWidening = 3;

    public bool IsDone { get; init; }

    /// <summary>The slices whose top could not be found.</summary>
    public int Setbacks { get; init; }

    // Where a ridge turns back, a slice runs along it and is suddenly far wider, and there is no top beyond.
    private bool IsAtFold => Setbacks > 0 && Profile.Slices is [.., var near, var far]
        && far.Top.LogPosterior < near.Top.LogPosterior
        && far.LogMarginal - far.Top.LogPosterior - (near.LogMarginal - near.Top.LogPosterior) > Math.Log(FoldWidening);

    /// <summary>About what one trace costs.</summary>
    public static int Calls(int dimension) => 2 * Ascent.Calls(dimension - 1, dimension <= Ascent.MostFull)
        + 3 * Ascent.Calls(dimension - 1, dimension - 1 <= CheapDirections) + 10;

    /// <param name="results">Of the ascent's points.</param>
    public Tracer After(ParameterSpace space, Evaluation[] results)
    {
        var (next, calls) = (Advanced(space, results), Profile.Calls + results.Length);
        var most = Math.Max((Overrun + Profile.Slices.Length) * Calls(space.Dimension), LeastCalls);
        var isDone = next.IsDone || calls > most;
        var hasEnded = next.Profile.HasEnded || (isDone && next.IsAtFold);
        return next with { Profile = next.Profile with { Calls = calls, HasEnded = hasEnded }, IsDone = isDone };
    }

    // A frame that only narrowed, or only widened, goes on doing so. One that also turned is left as it is.
    private static Matrix<double> Extrapolated(Matrix<double> earlier, Matrix<double> last, double strides)
    {
        var widths = earlier.RowNorms(2).Map(width => Math.Max(width, double.Epsilon), Zeros.Include);
        Matrix<double> Balanced(Matrix<double> frame) => frame.MapIndexed((i, _, length) => length / widths[i], Zeros.Include);

        var ratio = Balanced(earlier).QR().Solve(Balanced(last));
        if (!ratio.Enumerate().All(double.IsFinite) || ratio.Svd() is not { S: var factors, VT: var axes }
            || (factors.Maximum() > 1.5 && factors.Minimum() < 1 / 1.5))
        {
            return last;
        }
        return last.TransposeAndMultiply(axes).MapIndexed(
            (_, k, length) => length * Math.Clamp(Math.Pow(factors[k], strides), 0.1, 10), Zeros.Include);
    }

    private Tracer Advanced(ParameterSpace space, Evaluation[] results)
    {
        var next = Ascent.After(space, Profile.Coordinates, results) with { IsFull = space.Dimension <= Ascent.MostFull };
        if (Ascent.Step is not null)
            return this with { Ascent = next };
        if (next.FitsFrame && next.Gain < SmallGain)
            return Onward(space, next.Stepped(), results);
        if (next.Stencils < (Profile.Slices.IsEmpty ? 2 : 1) * MostStencils && double.IsFinite(next.Value))
        {
            // Where the curvature is as expected, Newton's step needs no line search.
            var trusted = next.Gain < SmallGain || (next.FitsFrame && !(next.Value < Ascent.Value));
            next = next.Stencils < EasyStencils ? next : next with { Reach = ShortReach };
            return this with { Ascent = trusted ? next.Stepped() : next };
        }
        if (Profile.Slices.IsEmpty && double.IsFinite(next.Gain))
            return Onward(space, next with { Gain = 0, Step = null }, results);
        // Where even a short stride finds no value at all, the posterior ends at a wall.
        return Profile.Slices.IsEmpty || Setbacks == MostSetbacks
            ? this with { IsDone = true, Profile = Profile with { HasEnded = !double.IsFinite(next.Value) } }
            : (this with { Setbacks = Setbacks + 1 }).Striding(Stride / 3);
    }

    private Tracer Onward(ParameterSpace space, Ascent top, Evaluation[] stencil)
    {
        var slice = Slice(top, stencil);
        var metWall = Profile.MetWall || stencil.Any(
            call => !call.IsValid && double.IsFinite(space.WrappedLogPrior(call.Position.AsSpan())));
        var tracer = this with { Profile = Profile with { Slices = Profile.Slices.Add(slice), MetWall = metWall }, Last = top };
        if (Profile.Slices.IsEmpty)
            return tracer.Striding(Stride);

        var fall = Profile.Slices[^1].LogMarginal - slice.LogMarginal;
        var narrowing = Math.Abs(fall + top.Value - Last.Value) / Math.Max(top.Frame.ColumnCount, 1);
        var change = Math.Max(Math.Abs(fall), Change * narrowing);
        // A top that was hard to find allows no longer stride; a flat marginal, a much longer one.
        var growth = Math.Clamp(Change / change, 0.7, top.Stencils > 2 ? 1 : change < Change / 10 ? 8 : 2);
        var ended = slice.LogMarginal < Profile.Slices.Max(each => each.LogMarginal) - Fall || HasComeRound(space, top);
        return (tracer with { Tangent = (top.Centre - Last.Centre) / Stride }).Striding(Stride * growth, Last.Frame) with
        {
            Profile = tracer.Profile with { HasEnded = ended },
            IsDone = ended || tracer.Profile.Slices.Length == MostSlices,
        };
    }

    private bool HasComeRound(ParameterSpace space, Ascent top) => space.Parameters[Profile.Parameter].Periodic
        && Math.Abs(top.Centre[Profile.Parameter]) > 1.5 * Profile.Coordinates.LongestStep(space, Profile.Parameter);

    /// <param name="earlier">The frame of the slice before the last, if its change is to go on.</param>
    private Tracer Striding(double stride, Matrix<double>? earlier = null)
    {
        stride = Math.Min(stride, Limit);
        var frame = earlier is { ColumnCount: > 0 } ? Extrapolated(earlier, Last.Frame, stride / Stride) : Last.Frame;
        var ascent = new Ascent(Last.Centre + stride * Tangent, frame, IsFull: frame.ColumnCount <= CheapDirections)
        {
            Reach = Ascent.Reach,
        };
        return this with { Ascent = ascent, Stride = stride };
    }

    private ProfileSlice Slice(Ascent top, Evaluation[] stencil)
    {
        var highest = stencil.MaxBy(call => Profile.Coordinates.LogDensity(call.Position.AsSpan(), call.LogPosterior))!;
        var around = stencil.Take(Ascent.Calls(Math.Min(top.Frame.ColumnCount, Ascent.MostFull), full: false))
            .Where(call => call.LogPosterior > highest.LogPosterior - 2 * SmallGain);
        // With the tangent as its last column the frame is square, and its volume is that of a unit step.
        var (frame, slopes) = (top.Frame.Append(Held), Profile.Coordinates.Slopes(highest.Position.AsSpan()));
        var logVolume = frame.Append(Tangent.ToColumnMatrix()).LU().U.Diagonal().Sum(pivot => Math.Log(Math.Abs(pivot)))
            + frame.ColumnCount * Constants.LogSqrt2Pi;
        var within = frame.MapIndexed((i, _, length) => length * slopes[i], Zeros.Include);
        return new ProfileSlice(
            Profile.Direction.Zip(top.Centre, (a, b) => a * b).Sum(), top.Value + top.Gain + logVolume, highest, [.. around],
            within.TransposeAndMultiply(within));
    }
}
