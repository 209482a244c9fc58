using MathNet.Numerics;

namespace Plateau.SpectralCore.Diagnostics;

/// <summary>Compares the means of chains, and of parts of them, with the scatter that the spectrum predicts.</summary>
internal sealed class MeansTest(PooledSeries series, SpectralFit fit, double chance, double negligible)
{
    // Five standard errors: far enough out to allow for the many stretches that are tried.
    private const double StretchLimit = 25;
    // Four will do for a chain's last stretch: a healthy chain has left it behind by the next check.
    private const double LastStretchLimit = 16;

    /// <summary>
    /// The mode j = 0, which no periodogram sees: (M − 1) var(means) / (P0/N) is χ² with M − 1 degrees of freedom.
    /// </summary>
    public bool ChainsDisagree() => series.Chains > 1 && Excessive(series.BetweenChains, series.Chains - 1, series.Steps);

    /// <summary>The same test of first halves against second halves, chain by chain and all together.</summary>
    public bool Drifts()
    {
        var half = series.Length / 2;
        var shifts = Array.ConvertAll(
            series.Blocks,
            chain => (PooledSeries.Average(chain.AsSpan(^half)) - PooledSeries.Average(chain.AsSpan(0, half))) / 2);
        return Excessive(shifts.Average(shift => shift * shift), series.Chains, series.Steps)
            || Excessive(Math.Pow(shifts.Average(), 2), 1, series.Chains * series.Steps);
    }

    /// <summary>
    /// The largest share of the variance that is due to one stretch of one chain lying further out than chance allows, at
    /// either end of a chain and anywhere. One brief visit to another peak adds less than its own length to P0, so r misses it.
    /// </summary>
    /// <param name="skew">As <see cref="Skew"/> gives it.</param>
    public (double AtEnd, double Anywhere) Excursion(double skew)
    {
        var (n, first, last, anywhere) = (series.Length, 0.0, 0.0, 0.0);
        var sums = new double[n + 1];
        foreach (var chain in series.Blocks)
        {
            for (var i = 0; i < n; i++)
                sums[i + 1] = sums[i] + chain[i];
            for (var length = 1; length <= n / 2; length *= 2)
            {
                first = Math.Max(first, Share(0, length, StretchLimit));
                last = Math.Max(last, Share(n - length, length, LastStretchLimit));
                for (var from = 0; from + length <= n; from += (length + 1) / 2)
                    anywhere = Math.Max(anywhere, Share(from, length, StretchLimit));
            }
        }
        return (Math.Max(first, last), anywhere);

        // The mean of a few skewed draws has an exponential tail on their long side, as in Bernstein's inequality.
        double Share(int from, int length, double limit)
        {
            var sum = sums[from + length] - sums[from];
            var (squares, draws) = (sum * sum / length, Math.Max(length * series.BlockSize / fit.P0, 1));
            var stretched = sum * skew > 0 ? limit * Math.Pow(1 + Math.Abs(skew) * Math.Sqrt(limit / draws) / 2, 2) : limit;
            return squares * series.BlockSize > stretched * fit.P0 ? squares / (series.Chains * n) : 0;
        }
    }

    /// <summary>From the deciles, which an outlier does not move. It is 1 for an exponential distribution.</summary>
    public double Skew()
    {
        const double Exponential = 0.465;
        double[] sorted = [.. series.Blocks.SelectMany(chain => chain).Order()];
        var (low, median, high) = (sorted[sorted.Length / 10], sorted[sorted.Length / 2], sorted[^(1 + sorted.Length / 10)]);
        return high > low ? (high + low - 2 * median) / (high - low) / Exponential : 0;
    }

    // P0 is itself estimated, from the modes of the plateau, which turns χ² into F.
    private bool Excessive(double variance, int freedom, long steps)
    {
        var ratio = variance / (fit.WithinP0 / steps);
        var modes = series.Chains * Math.Clamp(fit.JStar, 1, series.Length / 2.0);
        return variance > negligible && ratio > 1
            && SpecialFunctions.BetaRegularized(modes, freedom / 2.0, 2 * modes / (2 * modes + freedom * ratio)) < chance;
    }
}
