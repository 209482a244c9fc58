using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;
using Plateau.SpectralCore.Chains;
using Plateau.SpectralCore.Priors;

namespace Plateau.SpectralCore.Climbing;

/// <summary>
/// Newton's method on ln p by finite differences, within a subspace, as a state that asks for points and takes their values.
/// The differences span a whole width, so a solver's noise does not upset them, and the frame ends as Laplace's approximation.
/// </summary>
/// <param name="Frame">Its columns span the subspace, each about one width of the posterior long.</param>
/// <param name="IsFull">Whether the stencil measures the cross terms too.</param>
internal sealed record Ascent(Vector<double> Centre, Matrix<double> Frame, bool IsFull)
{
    /// <summary>Above this many directions the cross terms cost too much.</summary>
    public const int MostFull = 30;

    // A width may be off by this factor in a frame that counts as right, and grows by at most its square at a time.
    private const double Slack = 3;

    private static readonly double[] Lengths = [1, 0.5, 0.2, 0.03, 2.2];

    /// <summary>The step whose lengths are to be tried next; null if a stencil is next.</summary>
    public Vector<double>? Step { get; init; }

    /// <summary>At the centre.</summary>
    public double Value { get; init; } = double.NaN;

    /// <summary>How much higher the last stencil put the top.</summary>
    public double Gain { get; init; } = double.PositiveInfinity;

    /// <summary>Whether the last stencil found its frame about right.</summary>
    public bool FitsFrame { get; init; }

    public int Stencils { get; init; }

    /// <summary>The stencil's span, in widths. On a thin sheet that curves, a whole width along it leaves it.</summary>
    public double Reach { get; init; } = 1;

    private int Directions => Frame.ColumnCount;

    public static int Calls(int directions, bool full) => new Stencil(directions, full).Calls;

    public IEnumerable<Vector<double>> Points() => Step is not null
        ? Lengths.Select(length => Centre + length * Step)
        : new Stencil(Directions, IsFull).Points(Centre, Frame * Reach);

    /// <param name="results">At the <see cref="Points"/>, which are in these coordinates.</param>
    public Ascent After(ParameterSpace space, Unbounded coordinates, Evaluation[] results)
    {
        var values = Array.ConvertAll(results, call => coordinates.LogDensity(call.Position.AsSpan(), call.LogPosterior));
        if (Step is not null)
        {
            var best = values.Index().MaxBy(each => each.Item);
            return best.Item > Value
                ? this with { Centre = Centre + Lengths[best.Index] * Step, Value = best.Item, Step = null }
                : this with { Frame = Frame / 2, Step = null };
        }
        if (!double.IsFinite(values[0]))
        {
            // Only a stencil's other points can lead back to where there are values.
            var centre = values.Any(double.IsFinite) ? Points().ElementAt(Array.IndexOf(values, values.Max())) : Centre;
            return this with { Centre = centre, Value = values.Max(), Gain = double.PositiveInfinity, Stencils = Stencils + 1 };
        }
        if (Directions == 0)
            return this with { Value = values[0], Gain = 0, FitsFrame = true, Stencils = Stencils + 1 };

        var (slope, curvature) = new Stencil(Directions, IsFull).Differences(values);
        (slope, curvature) = (slope / Reach, curvature / (Reach * Reach));
        var axes = curvature.Evd(Symmetricity.Symmetric);
        var turned = Frame * axes.EigenVectors;
        // A saddle's upward directions are given the width that their curvature's size implies.
        var widths = Vector<double>.Build.Dense(Directions, k => Math.Min(
            Math.Min(1 / Math.Sqrt(Math.Abs(axes.EigenValues[k].Real)), Slack * Slack),
            turned.Column(k).Select((length, i) => coordinates.LongestStep(space, i) / Math.Abs(length)).Min()));
        var frame = turned.MapIndexed((_, k, length) => length * widths[k], Zeros.Include);
        var rise = axes.EigenVectors.TransposeThisAndMultiply(slope).PointwiseMultiply(widths);
        return new Ascent(Centre, frame, IsFull)
        {
            Reach = Reach,
            Step = frame * rise,
            Value = values[0],
            Gain = rise.DotProduct(rise) / 2,
            FitsFrame = widths.All(width => width is > 1 / Slack and < Slack),
            Stencils = Stencils + 1,
        };
    }

    /// <summary>The same ellipsoid in a frame whose later columns leave these parameters exactly as they are.</summary>
    public Ascent Holding(ImmutableArray<int> slow)
    {
        if (Directions <= slow.Length)
            return this;
        var sorted = Matrix<double>.Build.DenseOfColumnVectors(
            Frame.EnumerateColumns().OrderBy(column => slow.All(i => column[i] == 0)));
        var turn = Matrix<double>.Build.DenseOfColumnVectors(slow.Select(sorted.Row)).QR(QRMethod.Full).Q;
        var frame = (sorted * turn).MapIndexed(
            (i, k, length) => k >= slow.Length && slow.Contains(i) ? 0 : length, Zeros.Include);
        return this with { Frame = frame };
    }

    /// <summary>Takes the whole step, without a line search.</summary>
    public Ascent Stepped() => Step is null ? this : this with { Centre = Centre + Step, Step = null };
}
