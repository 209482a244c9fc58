using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace Plateau.Paper.Simulation;

/// <summary>P0 without sampling, from the Metropolis transition matrix K on a grid: 2 ⟨x (1 − K)⁻¹ x⟩ / ⟨x²⟩ − 1.</summary>
internal static class ExactChain
{
    private const int Cells = 200;

    /// <param name="density">In one dimension, even, and negligible beyond ± <paramref name="reach"/>.</param>
    public static double P0(LogDensity density, double step, double reach)
    {
        var x = Vector<double>.Build.Dense(Cells, i => (i + 0.5) * reach / Cells);
        var p = x.Map(at => Math.Exp(density([at])));
        double Move(int from, int to, int side) =>
            Normal.PDF(x[from], step, side * x[to]) * reach / Cells * Math.Min(1, p[to] / p[from]);

        // x is odd, so half of the line will do, with moves to the other half counted negative. On odd functions
        // 1 − K is invertible.
        var leave = Vector<double>.Build.Dense(Cells, i => Enumerable.Range(0, Cells).Sum(j => Move(i, j, 1) + Move(i, j, -1)));
        var generator = Matrix<double>.Build.Dense(
            Cells, Cells, (i, j) => (i == j ? leave[i] : 0) - Move(i, j, 1) + Move(i, j, -1));
        var weighted = p.PointwiseMultiply(x);
        return 2 * (weighted * generator.Solve(x)) / (weighted * x) - 1;
    }
}
