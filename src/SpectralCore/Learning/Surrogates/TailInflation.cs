namespace Plateau.SpectralCore.Learning.Surrogates;

/// <summary>Raises a log density in the tails and where it is uncertain, so that such places are proposed too often.</summary>
/// <param name="Knee">Below this, a share of the depth is made up.</param>
/// <param name="Slope">That share.</param>
/// <param name="ExplorationWeight">The density grows by this multiple of the predictive variance.</param>
/// <param name="Most">The limit of either rise. Without one, power-law tails would be flattened to an infinite mass.</param>
internal readonly record struct TailInflation(double Knee, double Slope, double ExplorationWeight, double Most = 5)
{
    public double Of(Prediction at) => at.LogDensity + Math.Clamp(Slope * (Knee - at.LogPosterior), 0, Most)
        + Math.Min(Math.Log(1 + ExplorationWeight * at.Variance), Most);
}
