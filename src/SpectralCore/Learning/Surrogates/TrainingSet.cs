using Plateau.SpectralCore.Algebra;
using Plateau.SpectralCore.Chains;
using Plateau.SpectralCore.Learning.Mixtures;
using Plateau.SpectralCore.Priors;
using Plateau.SpectralCore.Randomness;

namespace Plateau.SpectralCore.Learning.Surrogates;

/// <summary>
/// The calls that a peak's surrogate is fitted to: the high ones, and any others in or near the region that they fill.
/// </summary>
internal sealed class TrainingSet
{
    private const int MostOutliers = 6;

    private readonly ParameterSpace _space;
    private readonly FeatureMap _features;
    private readonly Mixture _region;
    private readonly (double[] Point, double LogPosterior)[] _valid;
    private readonly double[][] _forbidden;

    public TrainingSet(ParameterSpace space, SurrogateComponent[] earlier, Evaluation[] calls, double massLevel)
    {
        (_space, Centre) = (space, earlier[0].Envelope.Heaviest.Mean);
        var all = calls.OrderByDescending(s => s.LogPosterior)
            .Select(s => (Point: space.Near(s.Position.AsSpan(), Centre.AsSpan()), s.LogPosterior)).ToArray();
        // Far from the peak, values of ln p differ by thousands, and the best few calls have to serve.
        var enough = all.Take(GaussianRules.QuadraticCalls(space.Dimension))
            .Last(s => double.IsFinite(s.LogPosterior)).LogPosterior;
        Level = Math.Min(enough, Math.Clamp(massLevel - 2, all[0].LogPosterior - 3 * Depth, all[0].LogPosterior - Depth));

        double[][] high = [.. all.TakeWhile(s => s.LogPosterior >= Level).Select(s => s.Point)];
        var even = Weights.Normalised(new double[high.Length]);
        _features = FeatureMap.WithEdges(new Mixture(earlier[0].Envelope.Heaviest).Refitted(high, even, 1).Heaviest, space);
        _region = Region(Mixture.Normalised([.. earlier.SelectMany(component => component.Envelope.Components)]), high, even);
        _valid = [.. all.Where(s => s.LogPosterior >= Level || (double.IsFinite(s.LogPosterior) && IsWithin(2, s.Point)))];
        _forbidden = [.. all.Where(s => !double.IsFinite(s.LogPosterior) && IsWithin(4, s.Point)).Select(s => s.Point)];
        Useful = high.Length + Math.Min(_forbidden.Length, high.Length);
    }

    public ImmutableArray<double> Centre { get; }

    public double Level { get; }

    public int Useful { get; }

    private double Depth => GaussianRules.Depth(_space.Dimension);

    /// <summary>The surrogate, and the error to expect of its ln p.</summary>
    public (Surrogate Surrogate, double Error) Fit(Surrogate earlier, double work, StreamKey key)
    {
        double[][] points = [.. _valid.Select(s => s.Point)];
        var (surface, error) = new SurfaceRegression(points, _features, work, key.At(0)).Fit(
            [.. _valid.Select(s => s.LogPosterior)], [.. points.Select(point => _space.WrappedLogPrior(point))], Level, Depth,
            earlier.Surface);
        var classifier = _forbidden.Length > 0.01 * points.Length
            ? FeasibilityClassifier.Fit(_features with { Edges = [] }, points, _forbidden, key.At(1))
            : null;

        // Only a quadratic is trusted far from its data, and the further the better it fits.
        var (top, spread) = (_valid[0].LogPosterior, _valid[0].LogPosterior - Math.Max(Level, _valid[^1].LogPosterior));
        var furthest = surface.Units == 0 && classifier is null ? 20 : 2;
        var reach = GaussianRules.Radius(_space.Dimension) * Math.Clamp(Math.Sqrt(spread / error) / 4, 1.3, furthest);
        var cap = surface.Units == 0 ? double.PositiveInfinity : top + (top - Level);
        var power = Math.Min(1, (2 + _space.Dimension / 4.0) / error);
        return (new Surrogate(surface, classifier, _region, reach, cap, power, double.PositiveInfinity), error);
    }

    private bool IsWithin(double radii, double[] point) =>
        _region.Nearest(point).Distance < radii * GaussianRules.Radius(point.Length);

    // High points that the mixture misses are the most telling of all, so each gets a component of its own.
    private static Mixture Region(Mixture start, double[][] high, double[] even)
    {
        var most = Math.Clamp(high.Length / (4 * start.Dimension), 1, PopulationMonteCarlo.MostComponents(start.Dimension));
        var region = start.Refitted(high, even, most).Refitted(high, even, most);
        most = region.Components.Length + MostOutliers;
        foreach (var point in high)
        {
            if (region.Components.Length < most && region.Nearest(point).Distance > GaussianRules.Radius(point.Length))
                region = region.Covering(point, 0.02);
        }
        return region;
    }
}
