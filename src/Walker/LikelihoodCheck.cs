using Plateau.SpectralCore;
using Plateau.SpectralCore.Chains;
using Plateau.SpectralCore.Priors;

namespace Plateau.Walker;

/// <summary>Checks that a node's likelihood, or a resumed campaign's, is still the one that made the chains.</summary>
public static class LikelihoodCheck
{
    // Far from the peak ln L is huge, and two honest builds differ in its last digits.
    private const double Rounding = 1e-11;

    /// <summary>What differs at a point of the chains, and what to do about it; null if nothing does.</summary>
    public static string? Mismatch(ILikelihood likelihood, ParameterSpace space, ChainPoint known, double tolerance)
    {
        var expected = known.LogPosterior - space.LogPrior(known.Position);
        var value = Call.Make(likelihood, known.Position, new double[space.DerivedCount], out var failure);
        if (failure is not null)
            return $"the likelihood fails at a point where the campaign has a value: {failure.Cause}";
        return Math.Abs(value - expected) <= tolerance + Rounding * Math.Abs(expected)
            ? null
            : $"the likelihood gives ln L = {value:R} at a check point where the campaign has {expected:R}, so its code or data "
                + $"differ. Restore them, or, if it is only noisy, raise 'likelihood.tolerance' (now {tolerance:G3}).";
    }
}
