using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;
using Plateau.SpectralCore.Chains;

namespace Plateau.SpectralCore.Diagnostics;

/// <summary>
/// The familiar comparisons of equal-length chains. Each is NaN where the chains are too few, short or constant.
/// </summary>
public static class GelmanRubin
{
    // Keeps the covariance invertible where one column is a combination of others.
    private const double Ridge = 1e-12;

    /// <summary>R-hat with Brooks and Gelman's (1998) correction: the point estimate of coda's gelman.diag.</summary>
    public static double Classic(IReadOnlyList<ChainDigest> chains, int column)
    {
        if (Require.NoNulls(chains).Count < 2 || chains[0].Steps < 2)
            return double.NaN;
        double m = chains.Count, n = chains[0].Steps;
        var within = chains.Average(chain => chain.Variance(column));
        var centre = chains.Average(chain => chain.Mean(column));
        // In units of the mean variance within chains, so that no scale overflows.
        var variances = chains.Select(chain => chain.Variance(column) / within).ToArray();
        var squares = chains.Select(chain => Math.Pow(chain.Mean(column) - centre, 2) / (within * n / (n - 1))).ToArray();
        var between = (1 + 1 / m) * n * squares.Sum() / (m - 1);
        var pooled = (n - 1 + between) / n;
        var pooledVariance = ((n - 1) * (n - 1) * variances.Variance() / m + 2 * between * between / (m - 1)
            + 2 * (n - 1) * (1 + 1 / m) * n / m * variances.Covariance(squares)) / (n * n);
        var freedom = 2 * pooled * pooled / pooledVariance;
        return Math.Sqrt((1 + 2 / (freedom + 1)) * pooled);
    }

    /// <inheritdoc cref="Classic(IReadOnlyList{ChainDigest}, int)"/>
    public static double Classic(IReadOnlyList<double[]> chains) =>
        Classic([.. Require.NoNulls(chains).Select(chain => ChainDigest.Of(chain))], 0);

    /// <summary>The larger of the bulk and folded split R-hat of Vehtari et al. (2021): rhat in R's posterior.</summary>
    public static double RankNormalised(IReadOnlyList<double[]> chains)
    {
        Require.NoNulls(chains);
        if (chains.Count == 0 || chains.Any(chain => chain.Length < 4 || !Array.TrueForAll(chain, double.IsFinite)))
            return double.NaN;
        var half = chains.Min(chain => chain.Length) / 2;
        var median = chains.SelectMany(chain => chain).Median();
        var halves = chains.SelectMany(chain => chain[..half].Concat(chain[^half..])).ToArray();
        return Math.Max(OfRanks(halves, half), OfRanks(Array.ConvertAll(halves, x => Math.Abs(x - median)), half));
    }

    /// <summary>GetDist's R − 1: the variance of the chains' means over that within chains, in the worst direction.</summary>
    public static double LargestEigenvalue(IReadOnlyList<ChainDigest> chains, IReadOnlyList<int> columns)
    {
        ArgumentNullException.ThrowIfNull(columns);
        if (Require.NoNulls(chains).Count < 2 || columns.Count == 0)
            return double.NaN;
        var within = chains.Select(chain => Covariance(chain, columns)).Aggregate((sum, next) => sum + next) / chains.Count;
        var means = Matrix<double>.Build.Dense(columns.Count, chains.Count, (i, chain) => chains[chain].Mean(columns[i]));
        return LargestEigenvalue(Centred(means), within);
    }

    /// <summary>R − 1 for a lone chain, whose quarters stand in for four chains.</summary>
    internal static double LargestEigenvalueOfQuarters(ChainDigest chain, IReadOnlyList<int> columns)
    {
        var length = chain.Blocks / 4;
        if (length == 0 || columns.Count == 0)
            return double.NaN;
        var means = Centred(Matrix<double>.Build.DenseOfRows(
            columns.Select(column => chain.BlockMeans(column).Chunk(length).Take(4).Select(quarter => quarter.Mean()))));
        return LargestEigenvalue(means, Covariance(chain, columns) - means.TransposeAndMultiply(means) / 4);
    }

    private static double LargestEigenvalue(Matrix<double> means, Matrix<double> within)
    {
        var widths = within.Diagonal().PointwiseSqrt();
        var correlation = within.MapIndexed((i, j, value) => i == j ? 1 + Ridge : value / widths[i] / widths[j], Zeros.Include);
        var scaled = means.MapIndexed((i, _, value) => value / widths[i], Zeros.Include);
        try
        {
            var whitened = correlation.Cholesky().Factor.LU().Solve(scaled);
            // MathNet's singular values never settle on a matrix that is not finite.
            return whitened.Enumerate().All(x => Math.Abs(x) < 1e100)
                ? Math.Pow(whitened.L2Norm(), 2) / (means.ColumnCount - 1)
                : double.NaN;
        }
        catch (Exception error) when (error is ArgumentException or MathNet.Numerics.NonConvergenceException)
        {
            // Chains with fewer moves than columns span no volume.
            return double.NaN;
        }
    }

    private static Matrix<double> Covariance(ChainDigest chain, IReadOnlyList<int> columns)
    {
        var first = columns.Min();
        var all = chain.CovarianceMatrix(first, columns.Max() + 1 - first);
        return Matrix<double>.Build.Dense(columns.Count, columns.Count, (i, j) => all[columns[i] - first, columns[j] - first]);
    }

    private static Matrix<double> Centred(Matrix<double> means)
    {
        var centre = means.RowSums() / means.ColumnCount;
        return means.MapIndexed((i, _, value) => value - centre[i], Zeros.Include);
    }

    /// <summary>Each value as the normal quantile of its rank. Equal values share their mean rank.</summary>
    internal static double[] NormalScores(double[] values)
    {
        var order = Enumerable.Range(0, values.Length).ToArray();
        Array.Sort(values = [.. values], order);
        var scores = new double[values.Length];
        // MathNet's ranks tie values that are merely close, which would flatten a parameter of scale 1e-16.
        for (int first = 0, end = 0; first < values.Length; first = end)
        {
            while (end < values.Length && values[end] == values[first])
                end++;
            var score = Normal.InvCDF(0, 1, ((first + 1.0 + end) / 2 - 0.375) / (values.Length + 0.25));
            foreach (var at in order.AsSpan(first..end))
                scores[at] = score;
        }
        return scores;
    }

    private static double OfRanks(double[] values, int length)
    {
        var halves = NormalScores(values).Chunk(length).ToArray();
        var between = halves.Select(half => half.Mean()).Variance();
        return Math.Sqrt(between / halves.Average(half => half.Variance()) + (length - 1.0) / length);
    }
}
