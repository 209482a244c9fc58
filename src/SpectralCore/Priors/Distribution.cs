using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace Plateau.SpectralCore.Priors;

/// <summary>The families of SciPy that a prior may use. Stored campaigns hold these numbers.</summary>
public enum Family
{
    /// <summary>Flat from Loc to Loc + Scale.</summary>
    Uniform = 0,

    /// <summary>Normal.</summary>
    Norm = 1,

    /// <summary>Normal, cut to between A and B widths from Loc.</summary>
    TruncNorm = 2,

    /// <summary>The upper half of a normal.</summary>
    HalfNorm = 3,

    /// <summary>The logarithm is normal, with width A.</summary>
    LogNorm = 4,

    /// <summary>The logarithm is flat, between those of A and B.</summary>
    LogUniform = 5,

    /// <summary>Exponential.</summary>
    Expon = 6,

    /// <summary>Beta, with shapes A and B.</summary>
    Beta = 7,

    /// <summary>Gamma, with shape A.</summary>
    Gamma = 8,

    /// <summary>Cauchy.</summary>
    Cauchy = 9,

    /// <summary>One value; a start, never a prior.</summary>
    Point = 10,

    /// <summary>
    /// The likelihood includes this prior's density itself. Only its bounds apply here; starts are drawn from a normal of
    /// this location and scale within them.
    /// </summary>
    External = 11,
}

/// <summary>
/// A one-dimensional distribution in SciPy's form: (x − Loc) / Scale follows the family with shapes A and B
/// (truncnorm, loguniform and beta: a, b; lognorm: s; gamma: a). Min and Max are its support.
/// </summary>
/// <param name="Family">The standard form.</param>
/// <param name="Loc">The shift.</param>
/// <param name="Scale">The stretch.</param>
/// <param name="A">The first shape.</param>
/// <param name="B">The second shape.</param>
/// <param name="Min">The lower end of the support.</param>
/// <param name="Max">The upper end.</param>
public sealed record Distribution(Family Family, double Loc, double Scale, double A, double B, double Min, double Max)
{
    /// <summary>Whether the density has one peak of its own, and so says where to start.</summary>
    internal bool IsPeaked => Family switch
    {
        Family.Uniform or Family.LogUniform or Family.External => false,
        Family.Beta => Math.Max(A, B) > 1,
        _ => true,
    };

    /// <summary>Flat between two finite bounds.</summary>
    public static Distribution Uniform(double min, double max) => min < max && double.IsFinite(max - min)
        ? new(Family.Uniform, min, max - min, 0, 0, min, max)
        : throw new ArgumentException("The bounds must be finite, and max above min.", nameof(max));

    /// <summary>Normal, with a standard deviation above zero.</summary>
    public static Distribution Normal(double mean, double sd) => Of(Family.Norm, mean, sd);

    /// <summary>One value, as a start.</summary>
    public static Distribution Point(double value) => double.IsFinite(value)
        ? new(Family.Point, value, 0, 0, 0, value, value)
        : throw new ArgumentException("The value must be finite.", nameof(value));

    /// <summary>A member of any family, from SciPy's arguments.</summary>
    public static Distribution Of(Family family, double loc = 0, double scale = 1, double a = 0, double b = 0)
    {
        Require.That(Enum.IsDefined(family), nameof(family), "There is no such family.");
        Require.That(double.IsFinite(loc), nameof(loc), "The location must be finite.");
        Require.That(
            double.IsFinite(scale) && (scale > 0 || family == Family.Point), nameof(scale),
            "The scale must be finite and above zero.");
        Require.That(AreShapes(family, a, b), nameof(a), $"{a} and {b} are not shapes of a {family} distribution.");
        var (low, high) = family switch
        {
            Family.Uniform or Family.Beta => (0, 1),
            Family.TruncNorm or Family.LogUniform or Family.External => (a, b),
            Family.HalfNorm or Family.LogNorm or Family.Expon or Family.Gamma => (0, double.PositiveInfinity),
            Family.Point => (0, 0),
            _ => (double.NegativeInfinity, double.PositiveInfinity),
        };
        return new Distribution(family, loc, scale, a, b, loc + scale * low, loc + scale * high);
    }

    /// <summary>The standard deviation of a normal with the same central 68%; finite for every family.</summary>
    public double Width() => (Quantile(0.8413447460685429) - Quantile(0.15865525393145707)) / 2;

    /// <summary>ln of the normalised density; −∞ outside the support.</summary>
    public double LogDensity(double x)
    {
        if (!(x >= Min && x <= Max))
            return double.NegativeInfinity;
        if (Family is Family.Point or Family.External)
            return 0;
        var density = StandardLogDensity((x - Loc) / Scale) - Math.Log(Scale);
        // A pole on the boundary has no mass, and would hold a chain for ever.
        return density < double.PositiveInfinity ? density : double.NegativeInfinity;
    }

    /// <summary>The value below which the share <paramref name="p"/> lies.</summary>
    public double Quantile(double p) => p is >= 0 and <= 1
        ? Math.Clamp(Loc + Scale * StandardQuantile(p), Min, Max)
        : throw new ArgumentOutOfRangeException(nameof(p), p, "A share is from 0 to 1.");

    private static bool AreShapes(Family family, double a, double b) => family switch
    {
        Family.TruncNorm or Family.External => a < b,
        Family.LogUniform => a > 0 && a < b,
        Family.Beta => a > 0 && b > 0,
        Family.LogNorm or Family.Gamma => a > 0,
        _ => true,
    };

    private double StandardLogDensity(double z) => Family switch
    {
        Family.Uniform => 0,
        Family.Norm => -z * z / 2 - Constants.LogSqrt2Pi,
        Family.TruncNorm => -z * z / 2 - Constants.LogSqrt2Pi - Math.Log(A > 0 ? Below(-A) - Below(-B) : Below(B) - Below(A)),
        Family.HalfNorm => -z * z / 2 - Constants.LogSqrt2Pi + Constants.Ln2,
        Family.LogNorm => LogNormal.PDFLn(0, A, Math.Max(z, 0)),
        Family.LogUniform => -Math.Log(z * Math.Log(B / A)),
        Family.Expon => -z,
        Family.Beta => Beta.PDFLn(A, B, Math.Clamp(z, 0, 1)),
        Family.Gamma => Gamma.PDFLn(A, 1, Math.Max(z, 0)),
        _ => Cauchy.PDFLn(0, 1, z),
    };

    private double StandardQuantile(double p) => Family switch
    {
        Family.Uniform => p,
        Family.Norm => NormalQuantile(p),
        // Mirrored where the interval lies in the upper tail, whose cumulative values all round to one.
        Family.TruncNorm or Family.External => A > 0 ? -CutQuantile(-B, -A, 1 - p) : CutQuantile(A, B, p),
        Family.HalfNorm => -NormalQuantile((1 - p) / 2),
        Family.LogNorm => Math.Exp(A * NormalQuantile(p)),
        Family.LogUniform => A * Math.Pow(B / A, p),
        Family.Expon => -Math.Log(1 - p),
        Family.Beta => Beta.InvCDF(A, B, p),
        Family.Gamma => Gamma.InvCDF(A, 1, p),
        Family.Cauchy => Cauchy.InvCDF(0, 1, p),
        _ => 0,
    };

    private static double Below(double z) => SpecialFunctions.Erfc(-z / Constants.Sqrt2) / 2;

    private static double NormalQuantile(double p) => -Constants.Sqrt2 * SpecialFunctions.ErfcInv(2 * p);

    private static double CutQuantile(double a, double b, double p) => NormalQuantile(Below(a) + p * (Below(b) - Below(a)));
}
