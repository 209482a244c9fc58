using Plateau.SpectralCore.Algebra;

namespace Plateau.SpectralCore.Learning.Surrogates;

/// <summary>
/// Least squares on values of ln p that are squeezed below a level. A point far down need only be predicted to be far down, so a
/// cliff of −10⁶ does not spoil the fit where the mass is.
/// </summary>
/// <param name="known">The part of each value that is not fitted.</param>
/// <param name="linear">Weighs each point by its value alone, so that one step solves a linear fit.</param>
internal sealed class LogDensityLoss(double[] values, double[] known, double level, bool linear = false)
{
    private const double Knee = 4;

    /// <summary>The number of points that bear on the noise level.</summary>
    public double Count { get; } = values.Sum(each => Slope(level - each));

    public Misfit At(int point, double value)
    {
        var (predicted, actual) = (level - value - known[point], level - values[point]);
        return linear || (predicted > actual && actual <= 0)
            ? new Misfit(Slope(actual) * (actual - predicted), Slope(actual))
            : new Misfit(Squeezed(actual) - Squeezed(predicted), Slope(predicted));
    }

    private static double Squeezed(double depth) => depth > 0 ? depth / (1 + depth / Knee) : depth;

    private static double Slope(double depth) => depth > 0 ? Knee * Knee / ((Knee + depth) * (Knee + depth)) : 1;
}
