using Plateau.SpectralCore.Chains;
using Plateau.SpectralCore.Diagnostics;
using Plateau.SpectralCore.Randomness;

namespace Plateau.SpectralCore.Tests.Diagnostics;

/// <summary>Seeded series whose spectra are known.</summary>
internal static class Series
{
    /// <summary>Stationary, of unit variance, with P0 = (1 + ρ) / (1 − ρ).</summary>
    public static double[] Autoregressive(double rho, int steps, int seed, int chain = 0)
    {
        var random = new StreamKey((ulong)seed, 0, chain).At(0);
        var (series, x) = (new double[steps], random.NextNormal());
        for (var i = 0; i < steps; i++)
            series[i] = x = rho * x + Math.Sqrt(1 - rho * rho) * random.NextNormal();
        return series;
    }

    public static double[][] ChainSet(int count, double rho, int steps, int seed) =>
        [.. Enumerable.Range(0, count).Select(chain => Autoregressive(rho, steps, seed, chain))];

    public static double[] Plus(this double[] series, Func<int, double> added) => [.. series.Select((x, i) => x + added(i))];

    public static ChainDigest Digest(int capacity, params double[][] columns)
    {
        var digest = new ChainDigest(columns.Length, capacity);
        for (var i = 0; i < columns[0].Length; i++)
            digest.Add([.. columns.Select(column => column[i])], 1);
        return digest;
    }

    /// <summary>How many of the seeds give chains that pass.</summary>
    public static int Passes(int seeds, Func<int, double[][]> chains) =>
        Enumerable.Range(0, seeds).Count(seed => ConvergenceTest.Run(chains(seed)).Passed);
}
