using Plateau.SpectralCore.Algebra;

namespace Plateau.SpectralCore.Learning;

/// <summary>How a stand-in fared on fresh calls around its peak.</summary>
/// <param name="Mismatch">The total variation between the posterior and the stand-in: about the share of draws refused.</param>
/// <param name="Discovery">
/// The share of the posterior's mass and variance that was found where the stand-in is far too low.
/// </param>
/// <param name="Level">The height above which nearly all of the posterior's mass lies.</param>
internal readonly record struct Audit(double Mismatch, double Discovery, double Level)
{
    private const int FewestEffective = 4;
    private const double FarTooLow = 3;

    public static Audit Of(LearntDraw draw, Patch patch, Sample[] fresh)
    {
        var drawn = Array.ConvertAll(fresh, sample => draw.LogDensity(sample.Position.AsSpan()));
        var real = Weights.Normalised([.. fresh.Select((sample, i) => sample.Height - drawn[i])]);
        var effective = Weights.Effective(real);
        if (effective == 0)
            return new Audit(1, 0, double.PositiveInfinity);
        var level = Weights.Quantile([.. fresh.Select(sample => sample.Height)], real, 0.01);
        if (!patch.FollowsStandIn || effective < FewestEffective)
            return new Audit(1, 0, level);

        var points = Array.ConvertAll(fresh, sample => patch.Unwrapped(draw.Space, sample.Position.AsSpan()));
        var predicted = Array.ConvertAll(
            points, point => patch.StandIn.At(point, StandIn.LogPrior(draw.Space, point)).LogDensity);
        var believed = Weights.Normalised([.. predicted.Zip(drawn, (value, logDensity) => value - logDensity)]);
        var frame = patch.StandIn.Height.Chart.Frame;
        var discovery = Enumerable.Range(0, fresh.Length).Where(i => real[i] > FarTooLow * believed[i])
            .Sum(i => real[i] * (1 + frame.SquaredDistance(points[i]) / frame.Dimension));
        return new Audit(real.Zip(believed, (a, b) => Math.Abs(a - b)).Sum() / 2, discovery, level);
    }
}
