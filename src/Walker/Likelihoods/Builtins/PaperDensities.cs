namespace Plateau.Walker.Likelihoods.Builtins;

/// <summary>
/// ln p of the hard cases of Dunkley et al. (2005), section 6, up to constants. The builtins and the experiments share them.
/// </summary>
public static class PaperDensities
{
    /// <summary>An even mixture of centred Gaussians of widths 1 and <c>width</c>: the paper's p₁ for 2, and p₂ for 4.</summary>
    public static double TwoWidths(ReadOnlySpan<double> x, double width)
    {
        var narrow = -Square(x) / 2;
        return LogSum(narrow, narrow / (width * width) - x.Length * Math.Log(width));
    }

    /// <param name="excess">x₁² + x₂² − 1.</param>
    /// <param name="radial">σ_r.</param>
    public static double Ring(double excess, double radial) => -excess * excess / (8 * radial * radial);

    /// <summary>The ring, cut down to arcs about x₂ = 0; η = σ_θ² / σ_r says how curved they are.</summary>
    /// <param name="angular">σ_θ.</param>
    public static double Crescent(double excess, double x2, double eta, double angular) =>
        Ring(excess, angular * angular / eta) - x2 * x2 / (2 * angular * angular);

    /// <summary>Equal unit Gaussians at ±a along the first parameter.</summary>
    public static double Bimodal(ReadOnlySpan<double> x, double a) =>
        LogSum(-(x[0] - a) * (x[0] - a) / 2, -(x[0] + a) * (x[0] + a) / 2) - Square(x[1..]) / 2;

    public static double Square(ReadOnlySpan<double> x)
    {
        var sum = 0.0;
        foreach (var value in x)
            sum += value * value;
        return sum;
    }

    private static double LogSum(double a, double b) => Math.Max(a, b) + Math.Log(1 + Math.Exp(-Math.Abs(a - b)));
}
