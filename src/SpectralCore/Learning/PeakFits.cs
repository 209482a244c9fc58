using Plateau.SpectralCore.Randomness;

namespace Plateau.SpectralCore.Learning;

/// <summary>Every family's fit to one peak, in the order in which their last fits fared on fresh calls.</summary>
/// <param name="Validation">The leader's.</param>
internal sealed record PeakFits(IFamilyFit Leader, ImmutableArray<IFamilyFit> Rivals, Validation Validation)
{
    /// <param name="source">What the fresh calls were drawn from.</param>
    /// <param name="known">All calls around the peak, the fresh ones included.</param>
    public static PeakFits Of(
        AdaptationPolicy policy, IndependenceProposal source, int peak, Evaluation[] fresh, Evaluation[] known, double work,
        StreamKey key)
    {
        ProposalComponent[] earlier = [.. source.Components.Where(component => component.Peak == peak)];
        var ranked = policy.Families
            .Select(family => (Family: family, Validation: Validation.Of(source, earlier.FirstOrDefault(family.Owns), fresh)))
            .OrderBy(each => each.Validation.TotalVariation).ToArray();
        var request = new FitRequest(source.Space, known, earlier, ranked[0].Validation, work, key);
        var fits = ranked.Select(each => (Fit: each.Family.Fit(request), each.Validation)).Where(each => each.Fit is not null)
            .ToArray();
        return new PeakFits(fits[0].Fit!, [.. fits.Skip(1).Select(each => each.Fit!)], fits[0].Validation);
    }

    /// <summary>The components for another round of learning.</summary>
    public ProposalComponent[] ToLearn(AdaptationDefaults defaults) => Rivals.IsEmpty
        ? Leader.ToLearn()
        : [
            .. Scaled(Leader, 1 - defaults.RivalShare),
            .. Rivals.SelectMany(rival => Scaled(rival, defaults.RivalShare / Rivals.Length)),
        ];

    private static IEnumerable<ProposalComponent> Scaled(IFamilyFit fit, double share) =>
        fit.ToLearn().Select(component => component with { Share = share * component.Share });
}
