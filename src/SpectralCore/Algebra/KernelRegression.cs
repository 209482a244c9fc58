namespace Plateau.SpectralCore.Algebra;

/// <summary>A quadratic plus a rational quadratic kernel of unit height, for whitened points.</summary>
/// <param name="Quadratic">The variance of the quadratic's coefficients.</param>
/// <param name="Length">The scale of the rest, in units of √D.</param>
/// <param name="Noise">The variance that is left to noise.</param>
internal readonly record struct Kernel(double Quadratic, double Length, double Noise)
{
    /// <summary>Each differs in one number, by the step that a search takes.</summary>
    public Kernel[] Neighbours() =>
    [
        .. new[]
        {
            this with { Quadratic = Quadratic * 100 }, this with { Quadratic = Quadratic / 100 },
            this with { Length = Length * 1.8 }, this with { Length = Length / 1.8 },
            this with { Noise = Noise * 30 }, this with { Noise = Noise / 30 },
        }.Where(each => each is { Quadratic: > 1e-9 and < 1e5, Length: > 0.2 and < 20, Noise: > 1e-12 and < 1e4 }),
    ];
}

/// <summary>
/// The mean of a Gaussian process through several outputs at once. It knows how far off it would have been at each point without
/// that point (Rasmussen and Williams 2006, section 5.4.2).
/// </summary>
internal sealed class KernelRegression
{
    private const int MostMoves = 6;

    private static readonly Kernel Usual = new(0.01, 1.5, 1e-6);

    private readonly double[][] _axes;
    private readonly double[] _squares;
    private double[][] _coefficients = [];

    private KernelRegression(Kernel kernel, double[][] points)
    {
        (Kernel, _squares) = (kernel, Array.ConvertAll(points, point => VectorMath.Dot(point, point)));
        _axes = [.. points[0].Select((_, i) => Array.ConvertAll(points, point => point[i]))];
    }

    public Kernel Kernel { get; }

    /// <summary>For each output and point, the value less its prediction from the other points.</summary>
    public double[][] LeftOut { get; private set; } = [];

    /// <summary>Null if rounding has left the kernel singular.</summary>
    /// <param name="noise">Each point's multiple of the kernel's noise.</param>
    public static KernelRegression? Fit(Kernel kernel, double[][] points, double[] noise, params double[][] outputs)
    {
        var (fit, count) = (new KernelRegression(kernel, points), points.Length);
        var factor = new double[Triangle.Size(count)];
        for (var i = 0; i < count; i++)
        {
            fit.Fill(points[i], Triangle.Row(factor, i));
            factor[Triangle.Diagonal(i)] = factor[Triangle.Diagonal(i)] * (1 + 1e-13) + kernel.Noise * noise[i];
        }
        if (!Triangle.TryFactor(factor, count))
            return null;
        var (inverse, precisions) = (Triangle.Inverse(factor, count), new double[count]);
        for (int i = 0, at = 0; i < count; i++)
        {
            for (var k = 0; k <= i; k++, at++)
                precisions[k] += inverse[at] * inverse[at];
        }
        fit._coefficients = Array.ConvertAll(outputs, output => output.ToArray());
        foreach (var coefficients in fit._coefficients)
            Triangle.Solve(factor, coefficients);
        fit.LeftOut = Array.ConvertAll(fit._coefficients, each => each.Zip(precisions, (a, b) => a / b).ToArray());
        return fit;
    }

    /// <summary>The fit whose left-out errors have about the least loss, by a search among kernels.</summary>
    public static KernelRegression? Best(double[][] points, double[] noise, double[] output, Func<double[], double> loss)
    {
        double Loss(KernelRegression? fit) => fit is null ? double.PositiveInfinity : loss(fit.LeftOut[0]);

        var (best, tried) = (default(KernelRegression), new HashSet<string>());
        Kernel[] next = [Usual, Usual with { Noise = 1e-3 }, new(100, Usual.Length, 1)];
        for (var moves = 0; moves <= MostMoves; moves++)
        {
            Kernel[] fresh = [.. next.Where(each => tried.Add($"{each.Quadratic:G3} {each.Length:G3} {each.Noise:G3}"))];
            var better = Cores.Map(fresh.Length, k => Fit(fresh[k], points, noise, output)).MinBy(Loss);
            if (!(Loss(better) < 0.9 * Loss(best)))
                break;
            (best, next) = (better, better!.Kernel.Neighbours());
        }
        return best;
    }

    /// <summary>Each output at a point.</summary>
    public double[] At(ReadOnlySpan<double> point)
    {
        Span<double> row = stackalloc double[_squares.Length];
        Fill(point, row);
        var values = new double[_coefficients.Length];
        for (var k = 0; k < values.Length; k++)
            values[k] = VectorMath.Dot(row, _coefficients[k]);
        return values;
    }

    // The kernel between a point and the first so many of the fit's own.
    private void Fill(ReadOnlySpan<double> point, Span<double> row)
    {
        row.Clear();
        for (var i = 0; i < point.Length; i++)
            VectorMath.AddScaled(row, point[i], _axes[i]);
        var (square, scale) = (VectorMath.Dot(point, point), 1 / (4 * point.Length * Kernel.Length * Kernel.Length));
        for (var k = 0; k < row.Length; k++)
        {
            var spread = 1 + scale * (square + _squares[k] - 2 * row[k]);
            row[k] = Kernel.Quadratic * (1 + row[k]) * (1 + row[k]) + 1 / (spread * spread);
        }
    }
}
