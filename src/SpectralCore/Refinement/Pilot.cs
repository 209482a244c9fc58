using MathNet.Numerics.LinearAlgebra;
using Plateau.SpectralCore.Chains;
using Plateau.SpectralCore.Diagnostics;
using Plateau.SpectralCore.Methods;
using Plateau.SpectralCore.Priors;

namespace Plateau.SpectralCore.Refinement;

/// <summary>What one round of pilot chains with a common proposal showed.</summary>
internal sealed class Pilot
{
    private readonly IReadOnlyList<ChainRecord> _chains;
    private readonly Lazy<double[]> _p0;

    public Pilot(ParameterSpace space, IReadOnlyList<ChainRecord> chains, bool dropBurnIn)
    {
        _chains = chains;
        var dimension = space.Dimension;
        var centre = chains.MaxBy(chain => chain.Best.LogPosterior)!.Best;
        var kept = chains.Select(chain => Keep(space, chain.Digest, centre, dropBurnIn)).ToArray();
        var means = kept.Select(digest => Vector<double>.Build.Dense(dimension, digest.Mean)).ToArray();
        Mean = means[0] + means.Select(mean => mean - means[0]).Aggregate((a, b) => a + b) / means.Length;
        Within = kept.Select(digest => digest.CovarianceMatrix(0, dimension)).Aggregate((a, b) => a + b) / kept.Length;
        Between = means.Select(mean => (mean - Mean).OuterProduct(mean - Mean)).Aggregate((a, b) => a + b) / means.Length;
        Level = chains.Average(chain => chain.Digest.Thinned(0)[(chain.Digest.Blocks / 2)..].Average());
        _p0 = new Lazy<double[]>(() =>
            [.. Enumerable.Range(1, dimension).Select(column => SpectralTest.Fit([.. chains.Select(c => c.Digest)], column).P0)]);
    }

    /// <summary>The total over chains.</summary>
    public long Steps => _chains.Sum(chain => chain.Digest.Steps);

    public long Moves => _chains.Sum(chain => chain.Digest.Moves);

    public double Acceptance => Moves / (double)(Steps - _chains.Count);

    /// <summary>The mean ln posterior over the round's second half.</summary>
    public double Level { get; }

    public Vector<double> Mean { get; }

    /// <summary>The mean covariance within a chain.</summary>
    public Matrix<double> Within { get; }

    /// <summary>The covariance of the chains' means.</summary>
    public Matrix<double> Between { get; }

    /// <summary>Of the slowest parameter.</summary>
    public double P0 => _p0.Value.Max(Finite);

    /// <summary>The independent points of the best walk with as many moves, which needs about 0.85 D for each.</summary>
    public double MostPoints => Moves / (0.85 * Mean.Count);

    /// <summary>
    /// The independent points gained. The worst of D spectra of short chains reads up to 2.5 times too slow, so they overrule
    /// the count of moves only beyond that. A chain that does not mix at all still shows one point, which is taken off.
    /// </summary>
    public double Points => Math.Min(MostPoints, Math.Max(2.5 * (Steps / P0 - _chains.Count), 0));

    /// <summary>The parameters that mix at least half as slowly as the slowest, slowest first.</summary>
    public IEnumerable<int> Slowest() => Enumerable.Range(0, Mean.Count)
        .Where(i => Finite(_p0.Value[i]) >= P0 / 2).OrderByDescending(i => Finite(_p0.Value[i]));

    private static double Finite(double p0) => double.IsFinite(p0) ? Math.Max(p0, 1) : double.MaxValue;

    private static ChainDigest Keep(ParameterSpace space, ChainDigest chain, ChainPoint centre, bool dropBurnIn)
    {
        // A chain that climbs to the end keeps its second half, whose spread shows the way up.
        var first = dropBurnIn ? Math.Min(BurnIn.Length(chain.Thinned(0), space.Dimension), chain.Blocks / 2) : 0;
        var kept = new ChainDigest(space.Dimension, 2);
        var position = new double[space.Dimension];
        for (var block = first; block < chain.Blocks; block++)
        {
            chain.RowAt(block).Slice(1, space.Dimension).CopyTo(position);
            space.Unwrap(position, centre.Position);
            kept.Add(position, 1);
        }
        return kept;
    }
}
