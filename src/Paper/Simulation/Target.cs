using MathNet.Numerics;
using Plateau.SpectralCore;
using Plateau.SpectralCore.Priors;
using Plateau.Walker.Likelihoods.Builtins;

namespace Plateau.Paper.Simulation;

internal delegate double LogDensity(ReadOnlySpan<double> x);

/// <summary>One of the paper's distributions.</summary>
/// <param name="Widths">The unit of the step size along each parameter.</param>
/// <param name="Centre">Chains start here, displaced by a normal draw of width <paramref name="Scatter"/>.</param>
/// <param name="Alike">How many of the first parameters are alike, and so pooled; the efficiency is theirs.</param>
internal sealed record Target(LogDensity Density, double[] Widths, double[] Centre, double Scatter, int Alike) : ILikelihood
{
    // The paper does not give its crescents' width.
    private const double Angular = 0.3;

    public int Dimension => Widths.Length;

    public static Target Gaussian(int dimension) => Round(dimension, 1, x => -PaperDensities.Square(x) / 2);

    /// <summary>Widths 10 and 1, with steps that know nothing of them.</summary>
    public static Target Elongated() => new(x => -(x[0] * x[0] / 100 + x[1] * x[1]) / 2, [1, 1], [0, 0], 1, Alike: 1);

    /// <summary>An even mixture of Gaussians of width 1 and <paramref name="wide"/>.</summary>
    public static Target Mixture(int dimension, double wide) =>
        Round(dimension, Math.Sqrt((1 + wide * wide) / 2), x => PaperDensities.TwoWidths(x, wide));

    /// <summary>Unit Gaussians at ±a. Chains start in the upper one, and steps are in units of one peak's width.</summary>
    public static Target TwoPeaks(double a) => new(x => PaperDensities.Bimodal(x, a), [1], [a], 1, Alike: 1);

    /// <summary>The half of the crescent with x₁ above zero; the formula has a mirror image.</summary>
    public static Target Crescent(double eta)
    {
        LogDensity density = x => x[0] > 0 ? Straight(PaperDensities.Square(x) - 1, x[1], eta) : double.NegativeInfinity;
        double Integral(Func<double, double, double> f) =>
            Integrate.OnRectangle((x, y) => f(x, y) * Math.Exp(density([x, y])), 0, 1.6, -1.6, 1.6, order: 512);
        var (mass, first) = (Integral((_, _) => 1), Integral((x, _) => x));
        double[] variances = [Integral((x, _) => x * x) / mass - first * first / (mass * mass), Integral((_, y) => y * y) / mass];
        return new Target(density, [.. variances.Select(Math.Sqrt)], [1, 0], 0, Alike: 1);
    }

    /// <summary>
    /// The same distribution in y₁ = x₁² + x₂² − 1 and y₂ = x₂, with the Jacobian 1 / 2x₁ that the paper leaves out.
    /// </summary>
    public static Target StraightenedCrescent(double eta) => new(
        y => 1 + y[0] - y[1] * y[1] is > 0 and var squared
            ? Straight(y[0], y[1], eta) - Math.Log(squared) / 2
            : double.NegativeInfinity,
        [2 * Angular * Angular / eta, Angular], [0, 0], 0, Alike: 1);

    /// <summary>A flat prior over ± <paramref name="bound"/> in each parameter.</summary>
    public ParameterSpace Space(double bound) =>
        new(Enumerable.Range(1, Dimension).Select(i => new Parameter($"x{i}", Distribution.Uniform(-bound, bound))));

    public double LogLikelihood(ReadOnlySpan<double> position, Span<double> derived) => Density(position);

    private static Target Round(int dimension, double width, LogDensity density) =>
        new(density, [.. Enumerable.Repeat(width, dimension)], new double[dimension], 1, dimension);

    private static double Straight(double y1, double y2, double eta) => PaperDensities.Crescent(y1, y2, eta, Angular);
}
