using MathNet.Numerics;

namespace Plateau.SpectralCore.Diagnostics;

/// <summary>A region that holds n steps is known to the fraction 1/√(E n) or better (Dunkley et al. 2005, section 5).</summary>
public static class TailError
{
    /// <summary>
    /// The bound for chains with this r, in the region that holds as much as a Gaussian does beyond ± <paramref name="sigma"/>.
    /// Defined by its mass, the region exists for a bounded posterior too.
    /// </summary>
    public static double Of(double r, double sigma) => Math.Sqrt(r / SpecialFunctions.Erfc(sigma / Constants.Sqrt2));
}
