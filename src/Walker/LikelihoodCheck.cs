using Plateau.Messages.Campaigns;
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
    public static string? Mismatch(ILikelihood likelihood, LikelihoodSpec spec, ParameterSpace space, ChainPoint known)
    {
        var (expected, derived) = (known.LogPosterior - space.LogPrior(known.Position), new double[space.DerivedCount]);
        var value = Call.Make(likelihood, known.Position, derived, out var failure);
        if (failure is not null)
            return $"the likelihood fails at a point where the campaign has a value: {failure.Cause}";
        var rounding = Rounding * (Math.Abs(expected) + Math.Abs(known.LogPosterior));
        if (!(Math.Abs(value - expected) <= spec.Tolerance + rounding))
            return Difference("ln L", value, expected, spec);

        // A derived value has no unit but its own size, unless the model is noisy anyway.
        var unit = Math.Abs(value - expected) > rounding ? 1 : 0;
        bool Agree(double a, double b) => a.Equals(b)
            || Math.Abs(a - b) <= (spec.Tolerance + Rounding) * (unit + Math.Min(Math.Abs(a), Math.Abs(b)));
        var stored = known.Row[(1 + space.Dimension)..];
        int[] changed = [.. Enumerable.Range(0, spec.DerivedParameters.Length).Where(k => !Agree(derived[k], stored[k]))];
        if (changed.Length == 0)
            return null;
        // One that is drawn at random, or is a timing, never repeats.
        var again = new double[derived.Length];
        Call.Make(likelihood, known.Position, again, out _);
        return changed.Where(k => derived[k].Equals(again[k]))
            .Select(k => Difference(spec.Derived[k], derived[k], stored[k], spec)).FirstOrDefault();
    }

    private static string Difference(string name, double value, double expected, LikelihoodSpec spec) =>
        $"the likelihood gives {name} = {value:R} at a check point where the campaign has {expected:R}, so its code or data "
        + $"differ. Restore them, or, if it is only noisy, raise 'likelihood.tolerance' (now {spec.Tolerance:G3}).";
}
