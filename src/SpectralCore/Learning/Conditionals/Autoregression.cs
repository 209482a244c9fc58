using MathNet.Numerics.LinearAlgebra;
using Plateau.SpectralCore.Algebra;
using Plateau.SpectralCore.Learning.Networks;
using Plateau.SpectralCore.Priors;
using Plateau.SpectralCore.Randomness;

namespace Plateau.SpectralCore.Learning.Conditionals;

/// <summary>
/// A normalised density of some parameters given the others. Each in turn is normal given those before it, and is cut to its
/// bounds there (the GHK simulator; Keane 1994), so no draw is lost however many bounds are near.
/// </summary>
/// <param name="Order">Of the parameters, the given ones first.</param>
/// <param name="Frame">A Gaussian of all of them, in that order. With no network, the density is its conditional.</param>
/// <param name="Centre">Periodic parameters are taken within half a period of this.</param>
internal sealed record Autoregression(ImmutableArray<int> Order, Ellipsoid Frame, int Given, ImmutableArray<double> Centre)
{
    /// <summary>Part of the formula: it keeps a wild extrapolation finite.</summary>
    public const double MostLogScale = 5;

    private const double Wide = 2.5;

    /// <summary>From the whitened given values to each other coordinate's shift, and then to their log scales.</summary>
    public Perceptron? Network { get; init; }

    /// <summary>For each coordinate, what it takes from each of the <see cref="Terms"/> of each coordinate before it.</summary>
    public ImmutableArray<float> Couplings
    {
        get;
        init => (field, _couplings) = (value, [.. value.Select(weight => (double)weight)]);
    } = [];

    /// <summary>Of a coordinate: itself, and then its products with the first given values.</summary>
    public int Terms { get; init; }

    /// <summary>The factor on every width.</summary>
    public double Narrow { get; init; } = 1;

    /// <summary>That of each coordinate to be much wider.</summary>
    public double Chance { get; init; }

    public int Free => Order.Length - Given;

    private readonly double[] _couplings = [];

    /// <summary>The conditional of a Gaussian. The most tightly bounded parameters come first, where cutting is exact.</summary>
    public static Autoregression Of(ParameterSpace space, Ellipsoid gaussian, ImmutableArray<int> given)
    {
        double Room(int i) =>
            Math.Min(gaussian.Mean[i] - space.Parameters[i].Prior.Min, space.Parameters[i].Prior.Max - gaussian.Mean[i])
            / gaussian.Width(i);

        ImmutableArray<int> order = [.. given, .. Enumerable.Range(0, space.Dimension).Except(given).OrderBy(Room)];
        var covariance = gaussian.Covariance();
        var ordered = Matrix<double>.Build.Dense(order.Length, order.Length, (i, j) => covariance[order[i], order[j]]);
        return new Autoregression(
            order, Ellipsoid.Of([.. order.Select(i => gaussian.Mean[i])], ordered), given.Length, gaussian.Mean);
    }

    /// <summary>A position in this order, with its periodic parameters near the centre.</summary>
    public double[] Ordered(ParameterSpace space, ReadOnlySpan<double> position)
    {
        var near = space.Near(position, Centre.AsSpan());
        return [.. Order.Select(i => near[i])];
    }

    /// <summary>ln of the frame's own density of the given values, up to a constant.</summary>
    public double LogMarginal(ParameterSpace space, ReadOnlySpan<double> position)
    {
        Span<double> white = stackalloc double[Given];
        Frame.Whiten(Ordered(space, position), white);
        return -VectorMath.Dot(white, white) / 2 - Enumerable.Range(0, Given).Sum(
            i => Math.Log(Frame.Factor[Triangle.Diagonal(i)]));
    }

    /// <summary>Replaces all but the given values.</summary>
    public void Draw(ParameterSpace space, ref RandomStream random, Span<double> position)
    {
        var ordered = Ordered(space, position);
        Pass(space, ordered, draws: true, ref random);
        for (var i = Given; i < ordered.Length; i++)
            position[Order[i]] = ordered[i];
    }

    public double LogDensity(ParameterSpace space, ReadOnlySpan<double> position)
    {
        var unused = default(RandomStream);
        return Pass(space, Ordered(space, position), draws: false, ref unused) is var log && double.IsNaN(log)
            ? double.NegativeInfinity
            : log;
    }

    private double Pass(ParameterSpace space, double[] ordered, bool draws, ref RandomStream random)
    {
        Span<double> white = stackalloc double[ordered.Length];
        Span<double> outputs = stackalloc double[2 * Free];
        Span<double> terms = stackalloc double[Terms * Free];
        Frame.Whiten(ordered, white[..Given]);
        Network?.Evaluate(white[..Given], outputs);
        var log = 0.0;
        for (int i = Given, k = 0, coupling = 0; i < ordered.Length; coupling += Terms * k, i++, k++)
        {
            var origin = Frame.Mean[i] + VectorMath.Dot(white[..i], Frame.Factor.AsSpan()[Triangle.Size(i)..]);
            var unit = Frame.Factor[Triangle.Diagonal(i)];
            var mean = origin + unit * (outputs[k] - VectorMath.Dot(terms[..(Terms * k)], _couplings.AsSpan(coupling)));
            var sd = unit * Math.Exp(Math.Clamp(outputs[Free + k], -MostLogScale, MostLogScale));
            var (min, max) = space.Window(Order[i], Centre[Order[i]]);
            TruncatedNormal Cut(double width) => new(mean, width * sd, min, max);

            if (draws)
                ordered[i] = Cut(random.NextUniform() < Chance ? Wide : Narrow).At(random.NextUniform());
            else
                log += Chance > 0 ? Mixed(Cut(Narrow).LogDensity(ordered[i]), Cut(Wide).LogDensity(ordered[i]))
                    : Cut(Narrow).LogDensity(ordered[i]);
            white[i] = (ordered[i] - origin) / unit;
            for (var term = 0; term < Terms; term++)
                terms[Terms * k + term] = white[i] * (term == 0 ? 1 : white[term - 1]);
        }
        return log;
    }

    private double Mixed(double narrow, double wide) => wide + Math.Log(Chance + (1 - Chance) * Math.Exp(narrow - wide));
}
