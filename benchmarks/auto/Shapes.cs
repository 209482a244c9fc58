using Plateau.SpectralCore.Priors;
using Plateau.SpectralCore.Randomness;

namespace Plateau.Benchmarks.Auto;

/// <summary>Posteriors of awkward shapes that can also be drawn from exactly.</summary>
internal static class Shapes
{
    public static IEnumerable<Posterior> All =>
    [
        Gaussian(1), Gaussian(5), Gaussian(30), Noisy(), Singular(), Skewed(), Simplex(), Ball(), Box(), Periodic(), Student(),
        Banana(6), Banana(30), Funnel(), ThreePeaks(),
    ];

    /// <summary>A uniform prior, and starts scattered about a guess.</summary>
    public static Parameter Between(double min, double max, double guess, double scatter) =>
        new("x", Distribution.Uniform(min, max), Distribution.Normal(guess, scatter));

    public static double Square(double x) => x * x;

    /// <summary>Unit variances, with a correlation of 0.8 between neighbours.</summary>
    public static Posterior Gaussian(int dimension) => new(
        $"gaussian-{dimension}", Alike(dimension, Between(-30, 30, 2, 0.5)), x => Chain(x, 0.8),
        (ref random) => Chained(Normals(ref random, dimension), 0.8));

    // As from a solver with loose tolerances: the same point always gives the same error, of about 0.1.
    private static Posterior Noisy() => Gaussian(7) with
    {
        Name = "noisy-7",
        LogL = x => Chain(x, 0.8) + 0.1 * new RandomStream(BitConverter.DoubleToUInt64Bits(x.Sum())).NextNormal(),
    };

    // The guesses of the widths are by turns 1,000 times too large and too small.
    private static Posterior Singular()
    {
        double[] scales = [1e-12, 1e-9, 1e-6, 1e-3, 1, 1e3];
        return new Posterior(
            "singular-6",
            [.. scales.Select(
                (s, i) => Between(-1e4 * s, 1e4 * s, 3 * s, s) with { ProposalWidth = s * (i % 2 == 0 ? 1e3 : 1e-3) })],
            x => Chain([.. x.Zip(scales, (value, scale) => value / scale)], 0.9999),
            (ref random) => [.. Chained(Normals(ref random, 6), 0.9999).Zip(scales, (value, scale) => value * scale)]);
    }

    // A gamma, a log-normal and a log-gamma, each with a Gaussian that leans on it.
    private static Posterior Skewed() => new(
        "skewed-6", [Between(0, 60, 2, 0.5), Between(0, 60, 1, 0.2), .. Alike(4, Between(-60, 60, 0, 0.5))],
        x => Math.Log(x[0]) - x[0] - 2 * Square(Math.Log(x[1])) - Math.Log(x[1]) + 1.5 * x[2] - Math.Exp(x[2])
            - Enumerable.Range(0, 3).Sum(i => Square(x[3 + i] - x[i])) / 2,
        (ref random) =>
        {
            double[] skewed = [random.NextGamma(2), Math.Exp(random.NextNormal() / 2), Math.Log(random.NextGamma(1.5))];
            return [.. skewed, .. skewed.Zip(Normals(ref random, 3), (a, b) => a + b)];
        });

    // Dirichlet(1, 1.5, 2, 4, 6, 1): fractions that pile up against their bounds and may not add up to more than one.
    private static Posterior Simplex()
    {
        double[] counts = [1, 1.5, 2, 4, 6, 1];
        return new Posterior(
            "simplex-5", Alike(5, Between(0, 1, 0.15, 0.03)),
            x => x.Sum() < 1 ? x.Zip(counts, (share, count) => (count - 1) * Math.Log(share)).Sum() : double.NegativeInfinity,
            (ref random) =>
            {
                var gammas = new double[counts.Length];
                for (var i = 0; i < gammas.Length; i++)
                    gammas[i] = random.NextGamma(counts[i]);
                return [.. gammas[..5].Select(gamma => gamma / gammas.Sum())];
            });
    }

    // A Gaussian of which all but a ball off its centre is forbidden.
    private static Posterior Ball()
    {
        static bool Allowed(double[] x) => x.Sum(value => Square(value - 1)) < 4;
        return new Posterior(
            "forbidden-6", Alike(6, Between(-10, 10, 1, 1)), x => Allowed(x) ? Chain(x, 0) : double.NegativeInfinity,
            (ref random) => NormalsWhere(ref random, 6, Allowed));
    }

    // Four of the parameters are bounded by the prior alone, and one is cut at its peak.
    private static Posterior Box() => new(
        "flat-8", [Between(0, 10, 1, 0.1), .. Alike(3, Between(-10, 10, 1, 0.1)), .. Alike(4, Between(0, 1, 0.5, 0.01))],
        x => Chain(x[..4], 0.8),
        (ref random) =>
        [
            .. Chained(NormalsWhere(ref random, 4, x => x[0] > 0), 0.8),
            random.NextUniform(), random.NextUniform(), random.NextUniform(), random.NextUniform(),
        ]);

    // A broad peak that lies across the seam of a phase.
    private static Posterior Periodic() => new(
        "periodic-3", [Between(0, Math.Tau, 1, 0.2) with { Periodic = true }, .. Alike(2, Between(-10, 10, 0, 0.5))],
        x => 2 * Math.Cos(x[0] - 0.3) - 2 * Square(x[1] - Math.Sin(x[0])) - Square(x[2] - x[1]) / 2,
        (ref random) =>
        {
            var phase = Math.Tau * random.NextUniform();
            while (Math.Log(random.NextUniform()) > 2 * Math.Cos(phase - 0.3) - 2)
                phase = Math.Tau * random.NextUniform();
            var second = Math.Sin(phase) + random.NextNormal() / 2;
            return [phase, second, second + random.NextNormal()];
        });

    private static Posterior Student() => new(
        "student-5", Alike(5, Between(-200, 200, 1, 0.5)), x => -5 * Math.Log(1 - 2 * Chain(x, 0.5) / 5),
        (ref random) =>
        {
            var stretch = Math.Sqrt(2.5 / random.NextGamma(2.5));
            return [.. Chained(Normals(ref random, 5), 0.5).Select(value => stretch * value)];
        });

    private static Posterior Banana(int dimension)
    {
        static double[] Bent(double[] x, double by) => [x[0], x[1] + by * (x[0] * x[0] - 1), .. x[2..]];
        return new Posterior(
            $"banana-{dimension}", Alike(dimension, Between(-40, 40, 0.5, 0.5)), x => Chain(Bent(x, -1), 0.5),
            (ref random) => Bent(Chained(Normals(ref random, dimension), 0.5), 1));
    }

    // The first parameter is the log of the others' variance.
    private static Posterior Funnel() => new(
        "funnel-6", Alike(6, Between(-60, 60, 0.5, 0.5)),
        x => -Square(x[0]) / 2 - 2.5 * x[0] + Math.Exp(-x[0]) * Chain(x[1..], 0),
        (ref random) => Normals(ref random, 6) is var z ? [z[0], .. z[1..].Select(value => value * Math.Exp(z[0] / 2))] : []);

    private static Posterior ThreePeaks()
    {
        (double Weight, double Centre, double Width)[] peaks = [(0.5, -9, 1), (0.35, 0, 0.7), (0.15, 10, 1.3)];
        return new Posterior(
            "three-peaks-3", Alike(3, new Parameter("x", Distribution.Uniform(-16, 16), ProposalWidth: 1)),
            x => Math.Log(
                peaks.Sum(p => p.Weight * Math.Exp(-x.Sum(v => Square((v - p.Centre) / p.Width)) / 2) / Math.Pow(p.Width, 3))),
            (ref random) =>
            {
                var (_, centre, width) = peaks[random.NextUniform() switch { < 0.5 => 0, < 0.85 => 1, _ => 2 }];
                return [.. Normals(ref random, 3).Select(value => centre + width * value)];
            });
    }

    public static Parameter[] Alike(int count, Parameter parameter) => [.. Enumerable.Repeat(parameter, count)];

    private static double Chain(double[] x, double correlation) =>
        -x.Select((value, i) => i == 0 ? value * value : Square(value - correlation * x[i - 1]) / (1 - Square(correlation)))
            .Sum() / 2;

    private static double[] Chained(double[] normals, double correlation)
    {
        for (var i = 1; i < normals.Length; i++)
            normals[i] = correlation * normals[i - 1] + Math.Sqrt(1 - Square(correlation)) * normals[i];
        return normals;
    }

    public static double[] Normals(ref RandomStream random, int count) => NormalsWhere(ref random, count, _ => true);

    private static double[] NormalsWhere(ref RandomStream random, int count, Func<double[], bool> allowed)
    {
        var normals = new double[count];
        do
            random.FillNormal(normals);
        while (!allowed(normals));
        return normals;
    }
}
