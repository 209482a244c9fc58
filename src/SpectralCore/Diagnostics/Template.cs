namespace Plateau.SpectralCore.Diagnostics;

/// <summary>The spectrum P(j) = P0 / (1 + (j/j*)^α) of Dunkley et al. (2005, section 4.2).</summary>
public readonly record struct Template(double P0, double Alpha, double JStar)
{
    public double At(double mode) => P0 / (1 + Math.Pow(mode / JStar, Alpha));
}
