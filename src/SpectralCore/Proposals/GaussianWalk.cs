using System.Runtime.Intrinsics;
using MathNet.Numerics.LinearAlgebra;
using Plateau.SpectralCore.Algebra;
using Plateau.SpectralCore.Randomness;

namespace Plateau.SpectralCore.Proposals;

/// <summary>
/// The random-walk step x + L y with y unit normal and L Lᵀ the trial covariance (Dunkley et al. 2005, section 2).
/// </summary>
public sealed class GaussianWalk : IMove
{
    private const int Lanes = 4;

    // Blocks of four rows of L, column by column, so that four coordinates advance at once. Each coordinate still adds its
    // terms in order and without fused operations, so every processor gives the same bits.
    private readonly Vector256<double>[] _blocks;

    /// <summary>A walk with this Cholesky factor of its trial covariance.</summary>
    /// <param name="factor">The lower triangle of L, row by row.</param>
    public GaussianWalk(ImmutableArray<double> factor)
    {
        Factor = factor;
        Dimension = factor.IsDefault ? 0 : (int)Math.Sqrt(2.0 * factor.Length);
        Require.That(Dimension > 0 && factor.Length == Triangle.Size(Dimension), nameof(factor), "This is no lower triangle.");
        var blocks = new List<Vector256<double>>();
        for (var row = 0; row < Dimension; row += Lanes)
        {
            for (var column = 0; column < Math.Min(row + Lanes, Dimension); column++)
                blocks.Add(Vector256.Create(At(row, column), At(row + 1, column), At(row + 2, column), At(row + 3, column)));
        }
        _blocks = [.. blocks];

        double At(int row, int column) => row < Dimension && column <= row ? factor[row * (row + 1) / 2 + column] : 0;
    }

    /// <summary>The lower triangle of L, row by row.</summary>
    public ImmutableArray<double> Factor { get; }

    /// <summary>The number of parameters that it moves.</summary>
    public int Dimension { get; }

    /// <inheritdoc/>
    public bool IsIndependent => false;

    /// <summary>The paper's best step for a Gaussian, 2.4/√D, in units of the posterior's width.</summary>
    public static double BestScale(int dimension) => 2.4 / Math.Sqrt(dimension);

    /// <summary>A walk whose trial covariance is scale² times the given one.</summary>
    public static GaussianWalk Of(Matrix<double> covariance, double scale)
    {
        var lower = Require.NotNull(covariance).Cholesky().Factor;
        return new GaussianWalk(
            [.. Enumerable.Range(0, lower.RowCount)
                .SelectMany(i => Enumerable.Range(0, i + 1).Select(j => scale * lower[i, j]))]);
    }

    /// <inheritdoc/>
    public bool Propose(ReadOnlySpan<double> from, long step, ref RandomStream random, Span<double> to)
    {
        // The normals go through the destination: block by block from the last, each overwrites only what it alone still needs.
        to = to[..Dimension];
        random.FillNormal(to);
        var end = _blocks.Length;
        for (var row = (Dimension - 1) / Lanes * Lanes; row >= 0; row -= Lanes)
        {
            var normals = to[..Math.Min(row + Lanes, Dimension)];
            var block = _blocks.AsSpan(end -= normals.Length, normals.Length);
            var sum = Vector256<double>.Zero;
            for (var column = 0; column < block.Length; column++)
                sum += block[column] * normals[column];
            if (row + Lanes <= Dimension)
            {
                (sum + Vector256.Create(from[row..])).CopyTo(to[row..]);
                continue;
            }
            for (var i = row; i < Dimension; i++)
                to[i] = sum[i - row] + from[i];
        }
        return true;
    }

    /// <inheritdoc/>
    public double LogCorrection(ReadOnlySpan<double> from, ReadOnlySpan<double> to) => 0;
}
