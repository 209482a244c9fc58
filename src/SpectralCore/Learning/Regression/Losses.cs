namespace Plateau.SpectralCore.Learning.Regression;

/// <summary>One point's part in a Gauss–Newton step: its cost has the slope Residual × Root and the curvature Root².</summary>
internal readonly record struct Misfit(double Cost, double Residual, double Root);

/// <summary>How badly a surface's values fit the points.</summary>
internal interface ILoss
{
    /// <summary>The number of points that bear on the noise level, or null where the cost is a log probability as it stands.</summary>
    double? Count { get; }

    Misfit At(int point, double value);
}

/// <summary>
/// Least squares on heights that are squeezed below a level. A point far down need only be predicted to be far down, so a
/// cliff of −10⁶ does not spoil the fit where the mass is.
/// </summary>
/// <param name="known">The part of each height that is not fitted.</param>
/// <param name="linear">Weighs each point by its height alone, so that one step solves a linear fit.</param>
internal sealed class HeightLoss(double[] heights, double[] known, double level, bool linear = false) : ILoss
{
    private const double Knee = 4;

    public double? Count { get; } = heights.Sum(height => Slope(level - height));

    public Misfit At(int point, double value)
    {
        var (predicted, actual) = (level - value - known[point], level - heights[point]);
        var (residual, root) = linear || (predicted > actual && actual <= 0)
            ? (Slope(actual) * (actual - predicted), Slope(actual))
            : (Squeezed(actual) - Squeezed(predicted), Slope(predicted));
        return new Misfit(residual * residual / 2, residual, root);
    }

    private static double Squeezed(double depth) => depth > 0 ? depth / (1 + depth / Knee) : depth;

    private static double Slope(double depth) => 1 + Math.Max(depth, 0) / Knee is var x ? 1 / (x * x) : 0;
}

/// <summary>Logistic regression: the surface is the log odds that a point has a likelihood.</summary>
/// <param name="valid">This many first points have one.</param>
internal sealed class SupportLoss(int valid) : ILoss
{
    public double? Count => null;

    /// <summary>ln(1 + eˣ).</summary>
    public static double SoftPlus(double x) => Math.Max(x, 0) + Math.Log(1 + Math.Exp(-Math.Abs(x)));

    public Misfit At(int point, double value)
    {
        var chance = 1 / (1 + Math.Exp(-value));
        var slope = chance - (point < valid ? 1 : 0);
        var root = Math.Sqrt(Math.Max(chance * (1 - chance), Math.Max(Math.Abs(slope) / 8, 1e-12)));
        return new Misfit(SoftPlus(point < valid ? -value : value), slope / root, root);
    }
}
