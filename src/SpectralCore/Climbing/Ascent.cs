using MathNet.Numerics.LinearAlgebra;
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

    // What a point with no value counts as, below the lower of the centre and its opposite.
    private const double WallDrop = 2;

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

    private int Directions => Frame.ColumnCount;

    public static int Calls(int directions, bool full) => 1 + 2 * directions + (full ? directions * (directions - 1) / 2 : 0);

    public IEnumerable<Vector<double>> Points() => Step is not null
        ? Lengths.Select(length => Centre + length * Step)
        : Frame.EnumerateColumns().SelectMany(column => new[] { Centre + column, Centre - column }).Prepend(Centre)
            .Concat(Pairs().Select(pair => Centre + Frame.Column(pair.I) + Frame.Column(pair.J)));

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

        var (slope, curvature) = Differences(values);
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
            Step = frame * rise,
            Value = values[0],
            Gain = rise.DotProduct(rise) / 2,
            FitsFrame = widths.All(width => width is > 1 / Slack and < Slack),
            Stencils = Stencils + 1,
        };
    }

    /// <summary>Takes the whole step, without a line search.</summary>
    public Ascent Stepped() => Step is null ? this : this with { Centre = Centre + Step, Step = null };

    private IEnumerable<(int I, int J)> Pairs() =>
        Enumerable.Range(0, IsFull ? Directions : 0).SelectMany(i => Enumerable.Range(0, i).Select(j => (i, j)));

    // The gradient, and minus the Hessian, in the frame.
    private (Vector<double> Slope, Matrix<double> Curvature) Differences(double[] values)
    {
        // Far beyond any real fall, and far within the range of a double's square.
        double Change(int point) => Math.Max(values[point] - values[0], -1e30);
        double Side(int point, int opposite) => double.IsFinite(values[point])
            ? Change(point)
            : double.IsFinite(values[opposite]) ? Math.Min(Change(opposite), 0) - WallDrop : -Slack * Slack * WallDrop;

        var (slope, curvature) = (Vector<double>.Build.Dense(Directions), Matrix<double>.Build.Dense(Directions, Directions));
        for (var k = 0; k < Directions; k++)
        {
            var (ahead, behind) = (Side(1 + 2 * k, 2 + 2 * k), Side(2 + 2 * k, 1 + 2 * k));
            (slope[k], curvature[k, k]) = ((ahead - behind) / 2, -ahead - behind);
        }
        foreach (var (n, (i, j)) in Pairs().Index())
        {
            var point = 1 + 2 * Directions + n;
            if (double.IsFinite(values[point] + values[1 + 2 * i] + values[1 + 2 * j]))
                curvature[i, j] = curvature[j, i] = Change(1 + 2 * i) + Change(1 + 2 * j) - Change(point);
        }
        return (slope, curvature);
    }
}
