using MathNet.Numerics.Statistics;

namespace Plateau.Paper;

/// <summary>A value and its standard error.</summary>
internal readonly record struct Estimate(double Value, double Error)
{
    public static Estimate Mean(IEnumerable<double> sample)
    {
        var values = sample.ToArray();
        return new Estimate(values.Mean(), values.StandardDeviation() / Math.Sqrt(values.Length));
    }

    /// <summary>The error is half the distance between the quantiles one binomial standard error either side.</summary>
    public static Estimate Quantile(IEnumerable<double> sample, double share)
    {
        var values = sample.ToArray();
        var spread = Math.Sqrt(share * (1 - share) / values.Length);
        return new Estimate(values.Quantile(share), (values.Quantile(share + spread) - values.Quantile(share - spread)) / 2);
    }

    public static Estimate operator /(Estimate estimate, double divisor) =>
        new(estimate.Value / divisor, estimate.Error / divisor);

    /// <summary>The ratio of independent estimates. For positively correlated ones its error is too large.</summary>
    public static Estimate operator /(Estimate a, Estimate b) =>
        new(a.Value / b.Value, a.Value / b.Value * double.Hypot(a.Error / a.Value, b.Error / b.Value));

    public Estimate Sqrt() => new(Math.Sqrt(Value), Error / (2 * Math.Sqrt(Value)));

    public override string ToString()
    {
        var decimals = Error > 0 ? Math.Clamp(-(int)Math.Floor(Math.Log10(Error / 2)), 0, 9) : 3;
        return string.Format(null, $"{{0:F{decimals}}} ± {{1:F{decimals}}}", Value, Error);
    }
}
