namespace Plateau.SpectralCore.Diagnostics;

/// <summary>What Geyer's (1992) initial monotone sequence of autocovariances shows, assuming no shape for the spectrum.</summary>
/// <param name="P0">The sum over all lags.</param>
/// <param name="MeanLag">
/// The lag, in blocks, weighted by the autocovariance. It is P0/2 for a chain with one time scale. With two it follows the
/// slower, however weak that is.
/// </param>
internal readonly record struct Autocorrelation(double P0, double MeanLag)
{
    /// <param name="offset">The variance of a chain's mean, which every lag loses when that mean is taken out.</param>
    public static Autocorrelation Of(double[] autocovariance, double offset)
    {
        var (sum, moment, pair) = (0.0, 0.0, double.PositiveInfinity);
        for (var lag = 0; lag < autocovariance.Length / 2; lag += 2)
        {
            pair = Math.Min(pair, autocovariance[lag] + autocovariance[lag + 1] + 2 * offset);
            if (pair <= 0)
                break;
            (sum, moment) = (sum + pair, moment + lag * pair);
        }
        return sum > 0 ? new Autocorrelation(Math.Max(2 * sum - autocovariance[0] - offset, 0), moment / sum) : default;
    }
}
