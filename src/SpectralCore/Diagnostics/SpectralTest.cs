using MathNet.Numerics;
using Plateau.SpectralCore.Chains;

namespace Plateau.SpectralCore.Diagnostics;

/// <summary>What the spectrum of one column shows. Every figure is NaN for a column that is constant or not finite.</summary>
/// <param name="P0">The steps per independent sample: the template's level, or where that is unsound, Geyer's estimate.</param>
/// <param name="Alpha">The slope beyond the turnover; NaN where the spectrum is too near white to show one.</param>
/// <param name="JStar">The mode of the turnover. Where the template cannot place it, that of a simple chain with this P0.</param>
/// <param name="Template">The paper's least-squares fit as it came out, or a white chain's flat level: the curve to draw.</param>
public sealed record SpectralFit(double P0, double Alpha, double JStar, Template Template, Periodogram Periodogram)
{
    /// <summary>P0 from within the chains alone, which their means can be compared with.</summary>
    internal double WithinP0 { get; init; } = P0;
}

/// <summary>The spectral analysis of Dunkley et al. (2005), pooled over equal-length chains.</summary>
public static class SpectralTest
{
    // Correlation times in blocks. Under the first there is too little turnover to fit. Under the second, 10 j* reaches the
    // last modes, where every spectrum levels off; the template cannot, and its P0 comes out up to 20% high.
    private const double NearlyWhite = 3;
    private const double Brief = 8;
    // The 1% point of χ² for the template's two further parameters.
    private const double SignificantGain = 9.2;
    private const double PoorFit = 2;
    private const int LowModes = 32;
    private const double ExcessChance = 1e-5;

    public static SpectralFit Fit(IReadOnlyList<ChainDigest> chains, int column) => Fit(PooledSeries.Of(chains, column));

    /// <summary>Fits equal-length chains of one parameter, with rejected steps written out.</summary>
    public static SpectralFit Fit(params IReadOnlyList<double[]> chains) => Fit([.. chains.Select(c => ChainDigest.Of(c))], 0);

    internal static SpectralFit Fit(PooledSeries series)
    {
        var periodogram = new Periodogram(series);
        if (!series.Varies)
            return new SpectralFit(double.NaN, double.NaN, double.NaN, new(double.NaN, double.NaN, double.NaN), periodogram);
        if (periodogram.Power.Length < TemplateFit.FewestModes)
            return new SpectralFit(series.Steps, double.NaN, 0, Flat(series.Steps), periodogram);

        var (template, gain) = TemplateFit.Of(periodogram);
        var autocovariance = periodogram.Autocovariance();
        var flatLevel = autocovariance[0];
        // Taking out each chain's mean takes out the mode j = 0. Within chains the next mode stands in for it.
        var geyer = Geyer(autocovariance, periodogram.Power[0] / series.Length);
        var time = geyer / flatLevel;
        var within = Level(geyer);
        var p0 = series.Chains == 1 ? within : Level(Geyer(autocovariance, series.BlockSize * series.BetweenChains));

        var implied = ImpliedJStar(within, series.Steps);
        if (time >= NearlyWhite)
        {
            var jStar = within > PoorFit * template.P0 ? Math.Min(template.JStar, implied) : template.JStar;
            return new SpectralFit(p0, template.Alpha, jStar, template, periodogram) { WithinP0 = within };
        }
        var flat = gain < SignificantGain;
        var alpha = flat || series.BlockSize > 1 ? double.NaN : template.Alpha;
        return new SpectralFit(p0, alpha, implied, flat ? Flat(flatLevel) : template, periodogram) { WithinP0 = within };

        double Level(double estimate)
        {
            // Each estimate of P0 scatters by about 2 √r.
            var scatter = 2 * Math.Sqrt(geyer / (series.Chains * series.Steps));
            return WithLowModes(periodogram, time switch
            {
                < NearlyWhite => Math.Max(estimate, flatLevel),
                < Brief => Math.Clamp(template.P0, estimate, estimate * (1 + scatter)),
                _ => estimate > template.P0 * (1 + 2 * scatter) ? estimate : Math.Min(template.P0, series.Steps),
            });
        }
    }

    // Geyer's (1992) initial monotone sequence. The offset is the variance of a chain's mean, which every lag has lost.
    private static double Geyer(double[] autocovariance, double offset)
    {
        var (sum, pair) = (0.0, double.PositiveInfinity);
        for (var lag = 0; lag < autocovariance.Length / 2; lag += 2)
        {
            pair = Math.Min(pair, autocovariance[lag] + autocovariance[lag + 1] + 2 * offset);
            if (pair <= 0)
                break;
            sum += pair;
        }
        return Math.Max(2 * sum - autocovariance[0] - offset, 0);
    }

    // A weak, slow component is lost in the noise of single lags, and outvoted in the fit, but stands out in the lowest modes.
    private static double WithLowModes(Periodogram periodogram, double p0)
    {
        var power = periodogram.Power;
        for (var modes = Math.Min(LowModes, 1 << int.Log2(power.Length)); modes >= 1; modes /= 2)
        {
            var (level, count) = (PooledSeries.Average(power[..modes]), modes * periodogram.Chains);
            if (level > PoorFit * p0 && SpecialFunctions.GammaUpperRegularized(count, count * level / p0) < ExcessChance)
                p0 = level;
        }
        return p0;
    }

    // A first-order autoregressive chain turns over at k* = 2 / √(P0² − 1).
    private static double ImpliedJStar(double p0, long steps) =>
        Math.Min(steps / 2.0, steps / (Math.PI * Math.Sqrt(Math.Max(p0 * p0 - 1, 0))));

    private static Template Flat(double level) => new(level, 2, double.PositiveInfinity);
}
