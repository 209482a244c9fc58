using Plateau.SpectralCore.Algebra;

namespace Plateau.SpectralCore.Learning.Surrogates;

/// <summary>A function fitted to values of ln p.</summary>
internal interface IRegression
{
    /// <summary>A Gaussian like the calls that it was fitted to.</summary>
    Ellipsoid Frame { get; }

    /// <summary>Only a quadratic is trusted far from those calls.</summary>
    bool IsQuadratic { get; }

    /// <summary>The estimate of ln p, and its variance.</summary>
    (double LogPosterior, double Variance) At(ReadOnlySpan<double> position, double logPrior);
}
