using MathNet.Numerics;
using Plateau.SpectralCore.Algebra;
using Plateau.SpectralCore.Priors;
using Plateau.SpectralCore.Randomness;

namespace Plateau.SpectralCore.Learning.Transport;

/// <summary>
/// The map's inverse applied to a widened normal: each coordinate has the width <paramref name="Narrow"/>, or by its chance the
/// width <paramref name="Wide"/>. Widening a parent's coordinate sends draws down a funnel's neck or along a ridge.
/// </summary>
/// <param name="LogInside">The log of the share of draws that fall inside the prior.</param>
internal sealed record MapComponent(
    ImmutableArray<double> Centre, TriangularMap Map, Ellipsoid Bulk, double Narrow, double Wide, ImmutableArray<double> Chances,
    double LogInside) : ProposalComponent(Centre)
{
    // A far point whose ln p the map predicts to within this, and this share of its depth, lies on the map's own slopes.
    private const double Explained = 3;
    private const double ExplainedShare = 0.3;

    /// <summary>What ln p exceeds the prediction by.</summary>
    public double LogMass { get; init; }

    public override double LogCeiling => -LogInside;

    public override Ellipsoid Shape => Bulk;

    public override bool TryDraw(ParameterSpace space, ref RandomStream random, Span<double> to)
    {
        Span<double> image = stackalloc double[to.Length];
        for (var i = 0; i < image.Length; i++)
            image[i] = (random.NextUniform() < Chances[i] ? Wide : Narrow) * random.NextNormal();
        Map.Invert(image, to);
        return double.IsFinite(space.WindowLogPrior(Centre.AsSpan(), to));
    }

    public override double LogDensity(ParameterSpace space, ReadOnlySpan<double> position)
    {
        Span<double> image = stackalloc double[position.Length];
        var log = Math.Log(Share) - LogInside + Map.Forward(PointOf(space, position), image);
        for (var i = 0; i < image.Length; i++)
        {
            var (narrow, wide) = (image[i] * image[i] / (2 * Narrow * Narrow), image[i] * image[i] / (2 * Wide * Wide));
            log += Math.Log(
                Chances[i] / Wide + (1 - Chances[i]) / Narrow * Math.Exp(wide - narrow)) - wide - Constants.LogSqrt2Pi;
        }
        return double.IsNaN(log) ? double.NegativeInfinity : log;
    }

    public override double Predict(ParameterSpace space, ReadOnlySpan<double> position) =>
        Map.LogDensity(PointOf(space, position)) is var log && double.IsNaN(log) ? double.NegativeInfinity : log;

    public override double Distance(ParameterSpace space, ReadOnlySpan<double> position)
    {
        Span<double> image = stackalloc double[position.Length];
        Map.Forward(PointOf(space, position), image);
        return Math.Sqrt(Algebra.VectorMath.Dot(image, image));
    }

    public override bool Explains(ParameterSpace space, Chains.ChainPoint point) => base.Explains(space, point)
        || Math.Abs(point.LogPosterior - LogMass - Predict(space, point.Position))
            < Explained + ExplainedShare * Math.Pow(Distance(space, point.Position), 2) / 2;

    private WarpedPoint PointOf(ParameterSpace space, ReadOnlySpan<double> position) =>
        WarpedPoint.Of(Map.Axes, Unwrapped(space, position));
}
