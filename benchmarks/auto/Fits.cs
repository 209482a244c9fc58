using MathNet.Numerics;
using Plateau.SpectralCore.Priors;
using Plateau.SpectralCore.Randomness;
using static Plateau.Benchmarks.Auto.Shapes;

namespace Plateau.Benchmarks.Auto;

/// <summary>Models fitted to simulated data.</summary>
internal static class Fits
{
    public static IEnumerable<Posterior> All => [Groups(), ScaledGroups(), PredatorPrey(), Decays(), Logistic(), Orbit()];

    // Eight group means about a common one; the data pin their spread down to a third.
    private static Posterior Groups()
    {
        var data = Simulated(8, 1, (_, noise) => 4 + 5 * noise);
        return new Posterior(
            "groups-10", [Normal(0, 10, 3), Between(0, 30, 4, 0.5), .. data.Select(_ => Between(-40, 40, 3, 1))],
            x => -8 * Math.Log(x[1]) - data.Select((y, j) => Square((x[2 + j] - x[0]) / x[1]) + Square(y - x[2 + j])).Sum() / 2);
    }

    // The same with weak data, and so with each group's offset in units of the spread, which may be zero.
    private static Posterior ScaledGroups()
    {
        var data = Simulated(8, 2, (_, noise) => 8 + 12 * noise);
        var spread = new Parameter("x", Distribution.Of(Family.HalfNorm, 0, 10), Distribution.Normal(4, 1));
        return new Posterior(
            "weak-groups-10", [Normal(0, 10, 3), spread, .. data.Select(_ => Normal(0, 1, 0))],
            x => -data.Select((y, j) => Square((y - x[0] - x[1] * x[2 + j]) / (9 + j))).Sum() / 2);
    }

    // Lotka–Volterra: four rates, two initial populations and the noise level.
    private static Posterior PredatorPrey()
    {
        double[] truth = [0.55, 0.028, 0.8, 0.024, 33, 6, 0.25];
        var clean = Populations(truth);
        var data = Simulated(clean.Length, 3, (i, noise) => clean[i] + truth[6] * noise);
        return new Posterior(
            "predator-prey-7", [.. truth.Select(value => Between(0, 6 * value, 1.15 * value, 0.1 * value))],
            x => -data.Length * Math.Log(x[6]) - Populations(x).Zip(data, (model, y) => Square((model - y) / x[6])).Sum() / 2);
    }

    // The logs of both populations, once a year, by leapfrog.
    private static double[] Populations(double[] x)
    {
        var (prey, predators, logs) = (Math.Log(x[4]), Math.Log(x[5]), new double[40]);
        for (var step = 0; step < 100; step++)
        {
            if (step % 5 == 0)
                (logs[step / 5], logs[20 + step / 5]) = (prey, predators);
            prey += 0.1 * (x[0] - x[1] * Math.Exp(predators));
            predators += 0.2 * (x[3] * Math.Exp(prey) - x[2]);
            prey += 0.1 * (x[0] - x[1] * Math.Exp(predators));
        }
        return logs;
    }

    // Two exponentials of similar rates: a long, thin, curved valley.
    private static Posterior Decays()
    {
        static double Model(double[] x, int i) => x[0] * Math.Exp(-x[1] * i / 4) + x[2] * Math.Exp(-x[3] * i / 4);
        var data = Simulated(30, 4, (i, noise) => Model([2, 1.5, 1.5, 0.4], i) + 0.02 * noise);
        return new Posterior(
            "decays-4", [Between(0, 10, 1, 0.2), Between(0.8, 10, 3, 0.3), Between(0, 10, 1, 0.2), Between(0, 0.8, 0.2, 0.05)],
            x => -data.Select((y, i) => Square((y - Model(x, i)) / 0.02)).Sum() / 2);
    }

    // Few cases for so many coefficients, so the normal priors matter.
    private static Posterior Logistic()
    {
        var cases = Simulated(60 * 12, 5, (_, noise) => noise).Chunk(12).ToArray();
        var signs = Simulated(60, 6, (i, noise) => Math.Sign(2 * cases[i][0] - cases[i][1] + cases[i][2] + 1.7 * noise));
        return new Posterior(
            "logistic-12", [.. Enumerable.Repeat(Normal(0, 2.5, 0), 12)],
            x => cases.Select((row, i) => Math.Log(SpecialFunctions.Logistic(signs[i] * row.Zip(x, (a, b) => a * b).Sum())))
                .Sum());
    }

    // A sinusoid's amplitude, frequency and phase, an offset and the scatter, sought from the whole prior.
    private static Posterior Orbit()
    {
        static double Model(double[] x, int i) => x[0] * Math.Sin(x[1] * Math.Pow(i, 1.2) / 8 + x[2]) + x[3];
        var data = Simulated(25, 7, (i, noise) => Model([3, 1.3, 6.1, 1], i) + noise);
        Distribution[] priors =
        [
            Distribution.Uniform(0, 10), Distribution.Uniform(0.5, 2.5), Distribution.Uniform(0, Math.Tau),
            Distribution.Normal(0, 5),
            Distribution.Of(Family.LogUniform, a: 0.1, b: 10),
        ];
        return new Posterior(
            "sinusoid-5", [.. priors.Select((prior, i) => new Parameter("x", prior, Periodic: i == 2))],
            x => -data.Length * Math.Log(x[4]) - data.Select((y, i) => Square((y - Model(x, i)) / x[4])).Sum() / 2);
    }

    private static Parameter Normal(double mean, double width, double guess) =>
        new("x", Distribution.Normal(mean, width), Distribution.Normal(guess, width / 5));

    private static double[] Simulated(int count, ulong seed, Func<int, double, double> datum)
    {
        var noise = new double[count];
        new StreamKey(seed, 0, 0).At(0).FillNormal(noise);
        return [.. noise.Select((value, i) => datum(i, value))];
    }
}
