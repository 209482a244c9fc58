namespace Plateau.SpectralCore.Diagnostics;

/// <summary>The spectrum P(j) = P0 / (1 + (j/j*)^α) of Dunkley et al. (2005, section 4.2).</summary>
/// <param name="P0">The level of the plateau.</param>
/// <param name="Alpha">The slope beyond the turnover.</param>
/// <param name="JStar">The mode of the turnover.</param>
public readonly record struct Template(double P0, double Alpha, double JStar)
{
    /// <summary>The power at mode j.</summary>
    public double At(double mode) => P0 / (1 + Math.Pow(mode / JStar, Alpha));
}
