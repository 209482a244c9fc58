using Plateau.SpectralCore.Algebra;
using Plateau.SpectralCore.Learning.Surrogates;

namespace Plateau.SpectralCore.Learning.Networks;

/// <summary>
/// Networks that began from different weights (Lakshminarayanan and others 2017). They agree near their calls and differ beyond
/// them. The mean is of their densities, so mass that any of them expects is proposed.
/// </summary>
internal sealed record NetworkEnsemble(ImmutableArray<NetworkSurface> Members) : IRegression
{
    public Ellipsoid Frame => Members[0].Frame;

    public bool IsQuadratic => false;

    public (double LogPosterior, double Variance) At(ReadOnlySpan<double> position, double logPrior)
    {
        Span<double> values = stackalloc double[Members.Length];
        for (var k = 0; k < values.Length; k++)
            values[k] = Members[k].At(position);
        var (mean, variance) = (Weights.LogMean(values), 0.0);
        // Of the density, as a share of its mean, which a member that expects nothing cannot blow up.
        foreach (var value in values)
            variance += Math.Pow(Math.Exp(value - mean) - 1, 2) / values.Length;
        return (mean, variance);
    }
}
