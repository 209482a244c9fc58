using MathNet.Numerics;
using Plateau.SpectralCore.Chains;

namespace Plateau.SpectralCore.Diagnostics;

/// <summary>What the spectrum of one column shows. Every figure is NaN for a column that is constant or not finite.</summary>
/// <param name="P0">The steps per independent sample: the template's level, or where that is unsound, Geyer's estimate.</param>
/// <param name="Alpha">The slope beyond the turnover; NaN where the spectrum is too near white to show one.</param>
/// <param name="JStar">The mode of the turnover. Where the template cannot place it, it comes from the autocorrelation.</param>
/// <param name="Template">The paper's least-squares fit as it came out, or a white chain's flat level: the curve to draw.</param>
/// <param name="Periodogram">What was fitted.</param>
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
    private const double SlowScale = 2.5;
    private const double SlowScaleChance = 1e-3;
    private const int LowModes = 32;
    private const double ExcessChance = 1e-5;

    /// <summary>Fits one column of equal-length digests.</summary>
    public static SpectralFit Fit(IReadOnlyList<ChainDigest> chains, int column) =>
        Fit(PooledSeries.Of(Require.NoNulls(chains), column));

    /// <summary>Fits equal-length chains of one parameter, with rejected steps written out.</summary>
    public static SpectralFit Fit(params IReadOnlyList<double[]> chains) =>
        Fit([.. Require.NoNulls(chains).Select(c => ChainDigest.Of(c))], 0);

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
        var within = Autocorrelation.Of(autocovariance, periodogram.Power[0] / series.Length);
        var overall = series.Chains == 1 ? within : Autocorrelation.Of(autocovariance, series.BlockSize * series.BetweenChains);
        var time = within.P0 / flatLevel;
        var white = time < NearlyWhite;
        var flat = white && gain < SignificantGain;
        var fit = new SpectralFit(
            Level(overall.P0), flat || (white && series.BlockSize > 1) ? double.NaN : template.Alpha,
            white ? ImpliedJStar(Level(within.P0), series.Steps) : template.JStar, flat ? Flat(flatLevel) : template,
            periodogram);
        return WithLowModes(WithSlowScale(fit with { WithinP0 = Level(within.P0) }, within, series), series);

        double Level(double estimate)
        {
            // Each estimate of P0 scatters by about 2 √r.
            var scatter = 2 * Math.Sqrt(within.P0 / (series.Chains * series.Steps));
            return Math.Max(1, time switch
            {
                < NearlyWhite => Math.Max(estimate, flatLevel),
                < Brief => Math.Clamp(template.P0, estimate, estimate * (1 + scatter)),
                _ => estimate > template.P0 * (1 + 2 * scatter) ? estimate : Math.Min(template.P0, series.Steps),
            });
        }
    }

    // The template follows the time scale that has the most modes. A slower one turns over sooner, and the plateau is before it.
    private static SpectralFit WithSlowScale(SpectralFit fit, Autocorrelation within, PooledSeries series)
    {
        var turnover = series.Length / (Math.Tau * within.MeanLag);
        if (SlowScale * turnover >= Math.Min(fit.JStar, series.Length / 2.0))
            return fit;
        var modes = (int)Math.Ceiling(turnover / 2);
        if (ChanceOfLowModes(fit.Periodogram, modes, fit.Template.P0) >= SlowScaleChance)
            return fit;
        // Noise ends the sum over lags early, so the template, fitted to the slow modes alone, often finds more. With so few
        // modes it can also rise far above them all.
        var ceiling = 1.5 * PooledSeries.Average(fit.Periodogram.Power[..modes]);
        var slow = Math.Min(TemplateFit.Over(fit.Periodogram, 3 * turnover).P0, ceiling);
        return AtLeast(fit, Math.Max(within.P0, slow)) with { JStar = turnover };
    }

    // A component too weak to show at any one lag still stands out in the lowest modes.
    private static SpectralFit WithLowModes(SpectralFit fit, PooledSeries series)
    {
        var power = fit.Periodogram.Power;
        for (var modes = Math.Min(LowModes, 1 << int.Log2(power.Length)); modes >= 1; modes /= 2)
        {
            var level = PooledSeries.Average(power[..modes]);
            if (level > 2 * fit.WithinP0 && ChanceOfLowModes(fit.Periodogram, modes, fit.WithinP0) < ExcessChance)
                fit = AtLeast(fit, level) with { JStar = Math.Min(fit.JStar, ImpliedJStar(level, series.Steps)) };
        }
        return fit;
    }

    // The chance of this much power in the lowest modes if their level were p0. MathNet's series never ends for
    // an infinite excess.
    private static double ChanceOfLowModes(Periodogram periodogram, int modes, double p0)
    {
        var (excess, count) = (PooledSeries.Average(periodogram.Power[..modes]) / p0, modes * periodogram.Chains);
        return excess > 1 ? SpecialFunctions.GammaUpperRegularized(count, count * Math.Min(excess, 1e3)) : 1;
    }

    private static SpectralFit AtLeast(SpectralFit fit, double p0) =>
        fit with { P0 = Math.Max(fit.P0, p0), WithinP0 = Math.Max(fit.WithinP0, p0) };

    // A first-order autoregressive chain turns over at k* = 2 / √(P0² − 1).
    private static double ImpliedJStar(double p0, long steps) =>
        Math.Min(steps / 2.0, steps / (Math.PI * Math.Sqrt(Math.Max(p0 * p0 - 1, 0))));

    private static Template Flat(double level) => new(level, 2, double.PositiveInfinity);
}
