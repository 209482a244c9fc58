using MathNet.Numerics.Statistics;
using Plateau.SpectralCore.Chains;

namespace Plateau.SpectralCore.Diagnostics;

/// <summary>One quantity along equal-length chains, as block means about the pooled mean in units of the pooled width.</summary>
internal sealed class PooledSeries
{
    // A spread of a few hundred units in the last place is the rounding of a constant.
    private const double Rounding = 1e-13;

    private PooledSeries(IReadOnlyList<ChainDigest> chains, double mean, double variance, double[][] deviations)
    {
        (Steps, BlockSize, Mean, Sd, Blocks) = (chains[0].Steps, chains[0].BlockSize, mean, Math.Sqrt(variance), deviations);
        Varies = double.IsFinite(Sd) && Sd > Rounding * Math.Abs(mean);
        foreach (var chain in deviations)
        {
            for (var i = 0; i < chain.Length; i++)
                chain[i] /= Sd;
        }
        ChainMeans = [.. deviations.Select(chain => Average(chain))];
    }

    /// <summary>The steps of each chain.</summary>
    public long Steps { get; }

    public long BlockSize { get; }

    public double Mean { get; }

    public double Sd { get; }

    /// <summary>False for a quantity that is constant or not finite, whose blocks then mean nothing.</summary>
    public bool Varies { get; }

    public double[][] Blocks { get; }

    public double[] ChainMeans { get; }

    public int Chains => Blocks.Length;

    /// <summary>The blocks of each chain.</summary>
    public int Length => Blocks[0].Length;

    /// <summary>The variance of the chains' means; zero for one chain.</summary>
    public double BetweenChains => Chains > 1 ? ChainMeans.Variance() : 0;

    public static PooledSeries Of(IReadOnlyList<ChainDigest> chains, int column)
    {
        if (chains.Count == 0 || chains.Any(chain => chain.Steps != chains[0].Steps || chain.BlockSize != chains[0].BlockSize))
            throw new ArgumentException("The test needs at least one chain, all of one length and block size.", nameof(chains));
        var means = chains.Select(chain => chain.Mean(column)).ToArray();
        var mean = means.Mean();
        var variance = chains.Average(chain => chain.Variance(column)) + means.PopulationVariance();
        return new PooledSeries(chains, mean, variance, [.. chains.Select(chain => chain.BlockMeans(column, mean))]);
    }

    /// <summary>The squared deviations of a column from <paramref name="centre"/>.</summary>
    public static PooledSeries OfSquares(IReadOnlyList<ChainDigest> chains, int column, double centre)
    {
        var squares = chains.Select(chain => chain.BlockMeanSquares(column, centre)).ToArray();
        var mean = squares.Average(chain => Average(chain));
        // A digest has no fourth moment. The thinned chain estimates it, and block means can only vary less than steps do.
        var variance = Math.Max(
            chains.Average(chain => MeanSquare(Array.ConvertAll(chain.Thinned(column), x => (x - centre) * (x - centre)), mean)),
            squares.Average(chain => MeanSquare(chain, mean)));
        return new PooledSeries(chains, mean, variance, [.. squares.Select(chain => Array.ConvertAll(chain, x => x - mean))]);
    }

    public static double Average(ReadOnlySpan<double> values)
    {
        var sum = 0.0;
        foreach (var value in values)
            sum += value;
        return sum / values.Length;
    }

    private static double MeanSquare(double[] values, double centre) =>
        values.Sum(value => (value - centre) * (value - centre)) / values.Length;
}
