using MathNet.Numerics.Distributions;

namespace Plateau.SpectralCore.Refinement;

/// <summary>Where a chain's climb ends.</summary>
[Obsolete(Machinery.Message, DiagnosticId = Machinery.Id)]
public static class BurnIn
{
    /// <summary>
    /// How far below its top ln p may lie within the region that holds 90% of a Gaussian. At D = 2 this is the paper's
    /// p/p_max = 0.1, a cut that would keep only 0.3% of the mass at D = 16.
    /// </summary>
    public static double Depth(int dimension) => ChiSquared.InvCDF(dimension, 0.9) / 2;

    /// <summary>The number of steps before ln p first comes within <see cref="Depth"/> of its highest value.</summary>
    public static int Length(double[] logPosterior, int dimension)
    {
        var cut = logPosterior.Max() - Depth(dimension);
        return Array.FindIndex(logPosterior, value => value >= cut);
    }
}
