using MathNet.Numerics.LinearAlgebra;

namespace Plateau.Walker.Likelihoods.Builtins;

/// <summary>ln L = −χ²/2 of a Gaussian; unit and centred unless the args say otherwise.</summary>
internal static class Gaussian
{
    public static PointFunction Create(BuiltinArgs args)
    {
        var (mean, widths) = (args.Vector("mean", 0), args.Vector("widths", 1, positive: true));
        var lower = args.Matrix("correlation") is { } cells ? Factor(args.Dimension, cells) : null;
        if (lower is null && mean.All(value => value == 0) && widths.All(value => value == 1))
            return position => -PaperDensities.Square(position) / 2;
        var white = new double[args.Dimension];
        return position =>
        {
            for (var i = 0; i < white.Length; i++)
                white[i] = (position[i] - mean[i]) / widths[i];
            for (var i = 0; i < lower?.Length; i++)
            {
                for (var j = 0; j < i; j++)
                    white[i] -= lower[i][j] * white[j];
                white[i] /= lower[i][i];
            }
            return -PaperDensities.Square(white) / 2;
        };
    }

    private static double[][] Factor(int dimension, Func<int, int, double> cells)
    {
        var matrix = Matrix<double>.Build.DenseOfRows(Enumerable.Range(0, dimension).Select(Row));
        if (!matrix.IsSymmetric() || matrix.Diagonal().Any(cell => cell != 1))
            throw BuiltinArgs.Mistake("correlation must be symmetric, with ones on its diagonal.");
        try
        {
            return matrix.Cholesky().Factor.ToRowArrays();
        }
        catch (ArgumentException)
        {
            throw BuiltinArgs.Mistake("correlation is not positive definite. Make the correlations weaker.");
        }

        IEnumerable<double> Row(int i) => Enumerable.Range(0, dimension).Select(j => cells(i, j));
    }
}
