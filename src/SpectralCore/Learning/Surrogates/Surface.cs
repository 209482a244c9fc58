using Plateau.SpectralCore.Algebra;

namespace Plateau.SpectralCore.Learning.Surrogates;

/// <summary>
/// A quadratic plus units w √(1 + t²). Each t is linear in the features, plus a product (u·z)(v·z) of the whitened
/// position: a bend along a plane or a curved valley, which the fit places where it is needed. Unlike a kernel regression, it
/// costs the same to evaluate however many calls it has seen.
/// </summary>
/// <param name="Coefficients">
/// The linear terms, the quadratic's lower triangle, then for each unit w, t's linear terms, u and v.
/// </param>
internal sealed record Surface(FeatureMap Features, ImmutableArray<double> Coefficients) : IRegression
{
    /// <summary>A few draws of the coefficients' errors, end to end.</summary>
    public ImmutableArray<double> Errors { get; init; } = [];

    public int Units => (Coefficients.Length - Size(Features, 0)) / UnitSize(Features);

    public Ellipsoid Frame => Features.Frame;

    public bool IsQuadratic => Units == 0;

    public static int UnitSize(FeatureMap features) => 1 + features.Width + 2 * features.Dimension;

    /// <summary>The number of coefficients, which is also where the next unit would start.</summary>
    public static int Size(FeatureMap features, int units) =>
        features.Width + Triangle.Size(features.Dimension) + units * UnitSize(features);

    public static Surface Flat(FeatureMap features) => new(features, [.. new double[Size(features, 0)]]);

    public double At(ReadOnlySpan<double> position)
    {
        Span<double> inputs = stackalloc double[Features.Width];
        Features.Fill(position, inputs);
        return Value(inputs);
    }

    /// <summary>The surface is of ln L; the prior is known exactly.</summary>
    public (double LogPosterior, double Variance) At(ReadOnlySpan<double> position, double logPrior) =>
        (At(position) + logPrior, PredictiveVariance(position));

    /// <summary>The variance of the surface's value, which is large away from its data.</summary>
    public double PredictiveVariance(ReadOnlySpan<double> position)
    {
        Span<double> inputs = stackalloc double[Features.Width];
        Span<double> gradient = stackalloc double[Coefficients.Length];
        Features.Fill(position, inputs);
        Gradient(inputs, 1, gradient);
        var variance = 0.0;
        for (var at = 0; at < Errors.Length; at += gradient.Length)
        {
            var error = VectorMath.Dot(gradient, Errors.AsSpan()[at..]);
            variance += error * error * gradient.Length / Errors.Length;
        }
        return variance;
    }

    public double Value(ReadOnlySpan<double> inputs)
    {
        var terms = Coefficients.AsSpan();
        var value = VectorMath.Dot(inputs, terms);
        var at = inputs.Length;
        for (var i = 0; i < Features.Dimension; at += ++i)
            value += inputs[i] * VectorMath.Dot(inputs[..(i + 1)], terms[at..]);
        for (var size = UnitSize(Features); at < terms.Length; at += size)
        {
            var (linear, u, v) = Parts(at, inputs);
            var t = linear + u * v;
            value += terms[at] * Math.Sqrt(1 + t * t);
        }
        return value;
    }

    /// <summary>Writes scale × the derivatives of the value by the coefficients.</summary>
    public void Gradient(ReadOnlySpan<double> inputs, double scale, Span<double> gradient)
    {
        var white = inputs[..Features.Dimension];
        gradient.Clear();
        VectorMath.AddScaled(gradient[..inputs.Length], scale, inputs);
        Triangle.AddOuter(gradient[inputs.Length..], scale, white);
        for (var at = Size(Features, 0); at < gradient.Length; at += UnitSize(Features))
        {
            var (linear, u, v) = Parts(at, inputs);
            var t = linear + u * v;
            var root = Math.Sqrt(1 + t * t);
            var slope = scale * Coefficients[at] * t / root;
            gradient[at] = scale * root;
            VectorMath.AddScaled(gradient.Slice(at + 1, inputs.Length), slope, inputs);
            VectorMath.AddScaled(gradient.Slice(at + 1 + inputs.Length, white.Length), slope * v, white);
            VectorMath.AddScaled(gradient.Slice(at + 1 + inputs.Length + white.Length, white.Length), slope * u, white);
        }
    }

    /// <summary>The three parts of t, for the unit whose coefficients start here.</summary>
    public (double Linear, double U, double V) Parts(int at, ReadOnlySpan<double> inputs)
    {
        var terms = Coefficients.AsSpan()[(at + 1)..];
        var white = inputs[..Features.Dimension];
        var factors = terms[inputs.Length..];
        return (VectorMath.Dot(inputs, terms), VectorMath.Dot(white, factors), VectorMath.Dot(white, factors[white.Length..]));
    }

    /// <summary>factor × this + offset.</summary>
    public Surface Rescaled(double factor, double offset)
    {
        var terms = Scaled(Coefficients, factor);
        terms[Features.Width - 1] += offset;
        return this with { Coefficients = [.. terms], Errors = [.. Scaled(Errors, factor)] };
    }

    private double[] Scaled(ImmutableArray<double> terms, double factor) =>
        [.. terms.Select((term, i) => IsUnderRoot(i % Coefficients.Length - Size(Features, 0)) ? term : factor * term)];

    private bool IsUnderRoot(int unitTerm) => unitTerm > 0 && unitTerm % UnitSize(Features) != 0;
}
