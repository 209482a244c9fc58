using Plateau.SpectralCore.Algebra;
using Plateau.SpectralCore.Learning.Mixtures;
using Plateau.SpectralCore.Learning.Regression;
using Plateau.SpectralCore.Priors;
using Plateau.SpectralCore.Randomness;

namespace Plateau.SpectralCore.Learning;

/// <summary>
/// The calls that a peak's stand-in is fitted to: the high ones, and any others in or near the region that they fill.
/// </summary>
internal sealed class Ground
{
    private const int MostOutliers = 6;

    private readonly ParameterSpace _space;
    private readonly Chart _chart;
    private readonly Mixture _region;
    private readonly (double[] Point, double Height)[] _valid;
    private readonly double[][] _forbidden;

    public Ground(ParameterSpace space, Patch[] earlier, Sample[] samples, double massLevel)
    {
        (_space, Centre) = (space, earlier[0].Envelope.Heaviest.Mean);
        var window = earlier[0] with { Centre = Centre };
        var all = samples.OrderByDescending(s => s.Height)
            .Select(s => (Point: window.Unwrapped(space, s.Position.AsSpan()), s.Height)).ToArray();
        // Far from the peak, heights differ by thousands, and the best few calls have to serve.
        var enough = all.Take(Lesson.QuadraticCalls(space.Dimension)).Last(s => double.IsFinite(s.Height)).Height;
        Level = Math.Min(enough, Math.Clamp(massLevel - 2, all[0].Height - 3 * Depth, all[0].Height - Depth));

        double[][] high = [.. all.TakeWhile(s => s.Height >= Level).Select(s => s.Point)];
        var even = Weights.Normalised(new double[high.Length]);
        _chart = Chart.WithEdges(new Mixture(earlier[0].Envelope.Heaviest).Refitted(high, even, 1).Heaviest, space);
        _region = Region(Mixture.Normalised([.. earlier.SelectMany(patch => patch.Envelope.Components)]), high, even);
        _valid = [.. all.Where(s => s.Height >= Level || (double.IsFinite(s.Height) && IsWithin(2, s.Point)))];
        _forbidden = [.. all.Where(s => !double.IsFinite(s.Height) && IsWithin(4, s.Point)).Select(s => s.Point)];
        Useful = high.Length + Math.Min(_forbidden.Length, high.Length);
    }

    public ImmutableArray<double> Centre { get; }

    public double Level { get; }

    public int Useful { get; }

    private double Depth => Lesson.Depth(_space.Dimension);

    /// <summary>Nearly all of a Gaussian lies within this Mahalanobis distance.</summary>
    public static double Radius(int dimension) => Math.Sqrt(dimension) + 2.5;

    /// <summary>The stand-in, and the error to expect of its ln p.</summary>
    public (StandIn StandIn, double Error) Fit(StandIn earlier, double work, StreamKey key)
    {
        double[][] points = [.. _valid.Select(s => s.Point)];
        var (height, error) = new Regress(points, _chart, work, key.At(0)).Heights(
            [.. _valid.Select(s => s.Height)], [.. points.Select(point => StandIn.LogPrior(_space, point))], Level, Depth,
            earlier.Height);
        var fence = _forbidden.Length > 0.01 * points.Length
            ? Fence.Fit(_chart with { Edges = [] }, points, _forbidden, key.At(1))
            : null;

        // Only a quadratic is trusted far from its data, and the further the better it fits.
        var (top, spread) = (_valid[0].Height, _valid[0].Height - Math.Max(Level, _valid[^1].Height));
        var furthest = height.Units == 0 && fence is null ? 20 : 2;
        var reach = Radius(_space.Dimension) * Math.Clamp(Math.Sqrt(spread / error) / 4, 1.3, furthest);
        var cap = height.Units == 0 ? double.PositiveInfinity : top + (top - Level);
        var power = Math.Min(1, (2 + _space.Dimension / 4.0) / error);
        return (new StandIn(height, fence, _region, reach, cap, power, double.PositiveInfinity), error);
    }

    private bool IsWithin(double radii, double[] point) => _region.Nearest(point).Distance < radii * Radius(point.Length);

    // High points that the mixture misses are the most telling of all, so each gets a component of its own.
    private static Mixture Region(Mixture start, double[][] high, double[] even)
    {
        var most = Math.Clamp(high.Length / (4 * start.Dimension), 1, Survey.MostComponents(start.Dimension));
        var region = start.Refitted(high, even, most).Refitted(high, even, most);
        most = region.Components.Length + MostOutliers;
        foreach (var point in high)
        {
            if (region.Components.Length < most && region.Nearest(point).Distance > Radius(point.Length))
                region = region.Covering(point, 0.02);
        }
        return region;
    }
}
