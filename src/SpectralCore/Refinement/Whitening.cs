using MathNet.Numerics.LinearAlgebra;

namespace Plateau.SpectralCore.Refinement;

/// <summary>Measures lengths and spreads in units of a covariance, however unlike the parameters' scales are.</summary>
internal sealed class Whitening
{
    private readonly Matrix<double> _inverseFactor;

    public Whitening(Matrix<double> covariance)
    {
        var widths = covariance.Diagonal().PointwiseSqrt();
        var factor = covariance.MapIndexed((i, j, value) => value / (widths[i] * widths[j]), Zeros.Include).Cholesky().Factor;
        _inverseFactor = factor.Inverse().MapIndexed((_, j, value) => value / widths[j], Zeros.Include);
        LogVolume = widths.PointwiseMultiply(factor.Diagonal()).Sum(Math.Log);
    }

    /// <summary>½ ln det of the covariance.</summary>
    public double LogVolume { get; }

    /// <summary>The squared Mahalanobis length of an offset.</summary>
    public double Square(Vector<double> offset) => (_inverseFactor * offset).Sum(x => x * x);

    /// <summary>The largest ratio, over all directions, of another covariance to this one.</summary>
    public double LargestRatio(Matrix<double> other) =>
        (_inverseFactor * other.TransposeAndMultiply(_inverseFactor)).Evd(Symmetricity.Symmetric).EigenValues.Max(e => e.Real);

    /// <summary>Lifts the diagonal by just enough that rounding cannot leave the matrix without a Cholesky factor.</summary>
    public static Matrix<double> Steadied(Matrix<double> covariance) =>
        covariance.MapIndexed((i, j, value) => i == j ? value * (1 + 1e-13 * covariance.RowCount) : value, Zeros.Include);
}
