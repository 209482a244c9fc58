using MathNet.Numerics.LinearAlgebra;
using Plateau.SpectralCore.Chains;
using Plateau.SpectralCore.Methods;

namespace Plateau.SpectralCore.Climbing;

/// <summary>Where a climb ended.</summary>
/// <param name="Model">Of ln p there; null if it could not be measured, or was not needed.</param>
/// <param name="Path">The points on the way.</param>
internal sealed record Summit(Evaluation At, LocalQuadratic? Model, ImmutableArray<Evaluation> Path)
{
    /// <summary>By Laplace's approximation, up to a constant.</summary>
    public double LogMass => At.LogPosterior + (Model?.Gaussian.LogVolume ?? 0);
}

/// <summary>
/// Newton's method in the parameters themselves, within their bounds. One stencil is enough for a Gaussian, however far off it
/// is and wherever the bounds cut it.
/// </summary>
/// <param name="Widths">A guess of each parameter's scale.</param>
internal sealed record NewtonClimb(Slice Slice, Vector<double> Widths, FastParameters? Fast)
{
    private const int MostStencils = 25;
    private const int MostGradientSteps = 30;

    // Gradient steps come first for up to this share of a stencil's cost.
    private const double GradientShare = 0.35;
    private const double SlightGain = 0.05;

    // A climb ends once a step gains under one, or under one for each so many whole calls that a stencil takes.
    private const double CallsPerGain = 400;

    // Above this many parameters a stencil is so dear that the width along each is measured first.
    private const int CheapDimension = 6;
    private const double MostSteepness = 10;

    private Stencil Stencil => new(Slice.Dimension, IsFull: true);

    private int Slow => Slice.Axes.Count(i => Fast?.Slow.Contains(i) ?? true);

    private double StencilCost => new Stencil(Slow, IsFull: true).Calls + (Fast?.Cost ?? 0) * Stencil.Calls;

    /// <summary>Null until its calls have been made.</summary>
    /// <param name="isDone">Whether to stop at a point on the way; null while that is not known.</param>
    public Summit? From(Evaluation start, Func<Evaluation, bool?> isDone)
    {
        if (Approached(start) is not { } at || FirstFrame(at) is not { } frame)
            return null;
        var (summit, reach) = (new Summit(at, null, [start]), default(double?));
        for (var stencils = 0; stencils < MostStencils; stencils++)
        {
            if (isDone(summit.At) is not { } done)
                return null;
            if (done)
                return summit with { Model = null };
            if (Slice.Measure(summit.At, frame = Slice.Fitting(frame), Stencil) is not { } calls)
                return null;
            if (!calls[0].IsValid)
            {
                frame /= 8;
                continue;
            }
            var model = new LocalQuadratic(Slice, frame, calls);
            if (Stepped(summit, model) is not var (next, arrived))
                return null;
            if (arrived)
                return next;
            if ((reach ??= Reach(next.At, model)) is not { } span)
                return null;
            (frame, summit) = (next.At == summit.At ? frame / 4 : model.Factor * span, next);
        }
        return summit;
    }

    private (Summit Next, bool Arrived)? Stepped(Summit from, LocalQuadratic model)
    {
        var step = model.Top() - Slice.Of(from.At);
        if (Slice.At(from.At, [Slice.Inside(Slice.Of(from.At) + step)]) is not [var whole])
            return null;
        var expected = model.Predict(whole) - from.At.LogPosterior;
        var isExact = Math.Abs(model.Predict(whole) - whole.LogPosterior) < Math.Min(1e-4 * expected, 0.05);
        if ((isExact ? whole : Slice.Along(from.At, step, 0.1, 0.4, 1, 2.5)) is not { } next)
            return null;
        var (summit, gain) =
            (new Summit(next, model, from.Path.Add(from.At)), Math.Max(expected, next.LogPosterior - from.At.LogPosterior));
        // A funnel's top is no place to start from: on the way there, ln p rises and the mass falls.
        var isNeck = from.Model is not null && summit.LogMass < from.LogMass - 1 && gain < Slice.Dimension
            && next.LogPosterior > from.At.LogPosterior + Slice.Dimension / 4.0;
        var isNear = isNeck || gain < Math.Max(1, StencilCost / CallsPerGain);
        return (summit, isExact || (isNear && model.Steepness < MostSteepness));
    }

    private double? Reach(Evaluation at, LocalQuadratic model) =>
        Noise.At(Slice, at, model.Factor, side: 2) is { } noise ? Noise.Reach(noise) : null;

    private Evaluation? Approached(Evaluation start)
    {
        var (climb, gain) = (new GradientClimb(Slice, Widths, start), (double?)double.PositiveInfinity);
        for (var steps = Math.Min((int)(GradientShare * StencilCost / (Slow + 3)), MostGradientSteps); steps > 0
            && gain > SlightGain; steps--)
            gain = climb.Step();
        return gain is null ? null : climb.At;
    }

    private Matrix<double>? FirstFrame(Evaluation at)
    {
        var (frame, axial) =
            (Slice.Fitting(Matrix<double>.Build.DenseOfDiagonalVector(Widths * Noise.ShortestReach)),
            Stencil with { IsFull = false });
        if (Slice.Dimension <= CheapDimension)
            return frame;
        if (Slice.Measure(at, frame, axial) is not { } calls)
            return null;
        var (_, curvature) = axial.Differences([.. calls.Select(call => call.LogPosterior)]);
        return calls[0].IsValid
            ? frame * Matrix<double>.Build.DenseOfDiagonalVector(
                curvature.Diagonal().Map(
                    each => Math.Min(Noise.LongestReach / 2 / Math.Sqrt(Math.Abs(each)), 1 / Noise.ShortestReach), Zeros.Include))
            : frame;
    }
}
