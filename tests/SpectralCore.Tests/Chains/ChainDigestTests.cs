using MathNet.Numerics.Statistics;
using Plateau.SpectralCore.Chains;

namespace Plateau.SpectralCore.Tests.Chains;

public class ChainDigestTests
{
    // The first column is narrow and far from zero, where sums of squares would lose every digit.
    private static readonly (double[] Row, int Repeats)[] Runs = MakeRuns();
    private static readonly double[][] Columns =
        [.. Enumerable.Range(0, 2).Select(c => Runs.SelectMany(run => Enumerable.Repeat(run.Row[c], run.Repeats)).ToArray())];

    [Fact]
    public void Moments_are_exact_and_blocks_are_means_however_long_the_chain()
    {
        var digest = new ChainDigest(2, 16);
        foreach (var (row, repeats) in Runs)
            digest.Add(row, repeats);

        double[] narrow = [.. Columns[0].Select(x => x - 1e9)];
        Assert.Equal(narrow.PopulationVariance(), digest.Variance(0), 1e-12);
        Assert.Equal(narrow.PopulationCovariance(Columns[1]), digest.CovarianceMatrix(0, 2)[0, 1], 1e-12);
        Assert.Equal(Columns[1].Average(), digest.Mean(1), 1e-12);
        Assert.Equal(Runs.Length - 1, digest.Moves);
        Assert.InRange(digest.Blocks, 8, 16);
        var blocks = Columns[1].Chunk((int)digest.BlockSize).Take(digest.Blocks).ToArray();
        Assert.Equal(blocks.Select(block => block.Average() - 2), digest.BlockMeans(1, 2), Close);
        Assert.Equal(blocks.Select(block => block.Average(x => (x - 2) * (x - 2))), digest.BlockMeanSquares(1, 2), Close);
        Assert.Equal(blocks.Select(block => block[0]), digest.Thinned(1));
    }

    [Fact]
    public void Neither_how_the_rows_are_cut_nor_saving_on_the_way_changes_a_bit()
    {
        var (whole, pieces) = (new ChainDigest(2, 16), new ChainDigest(2, 16));
        foreach (var (row, repeats) in Runs)
        {
            whole.Add(row, repeats);
            pieces.Add(row, 1);
            pieces = new ChainDigest(pieces.Save());
            pieces.Add(row, repeats - 1);
        }

        Assert.Equal(whole.CovarianceMatrix(0, 2), pieces.CovarianceMatrix(0, 2));
        Assert.Equal(whole.BlockMeanSquares(1, 0), pieces.BlockMeanSquares(1, 0));
        Assert.Equal(whole.Moves, pieces.Moves);
    }

    private static bool Close(double a, double b) => Math.Abs(a - b) < 1e-12;

    private static (double[], int)[] MakeRuns()
    {
        var random = new Random(1);
        return [.. Enumerable.Range(0, 300)
            .Select(_ => (new[] { 1e9 + random.NextDouble(), random.NextDouble() }, 1 + random.Next(6)))];
    }
}
