using Plateau.Messages.Campaigns;
using Plateau.SpectralCore;
using Plateau.SpectralCore.Chains;
using Plateau.SpectralCore.Priors;

namespace Plateau.Walker;

/// <summary>Checks that a node's likelihood, or a resumed campaign's, is still the one that made the chains.</summary>
public static class LikelihoodCheck
{
    /// <summary>What differs at a point of the chains, and what to do about it; null if nothing does.</summary>
    public static string? Mismatch(ILikelihood likelihood, LikelihoodSpec spec, ParameterSpace space, ChainPoint point)
    {
        var expected = point.LogPosterior - space.LogPrior(point.Position);
        var scale = Math.Abs(expected) + Math.Abs(point.LogPosterior);
        var known = new KnownValues([.. point.Position], expected, [.. point.Row[(1 + space.Dimension)..]], scale);
        var (derived, repeated) = (new double[space.DerivedCount], new double[space.DerivedCount]);
        double[] Again()
        {
            Call.Make(likelihood, known.Position, repeated, out _);
            return repeated;
        }

        var value = Call.Make(likelihood, known.Position, derived, out var failure);
        if (failure is not null)
            return $"the likelihood fails at a point where the campaign has a value: {failure.Cause}";
        return known.Difference(spec, value, derived, Again) is var (name, now, was)
            ? $"the likelihood gives {name} = {now:R} at a check point where the campaign has {was:R}, so its code or data "
                + $"differ. Restore them, or, if it is only noisy, raise 'likelihood.tolerance' (now {spec.Tolerance:G3})."
            : null;
    }
}
