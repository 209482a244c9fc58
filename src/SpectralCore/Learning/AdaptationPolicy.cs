using Plateau.SpectralCore.Learning.Surrogates;

namespace Plateau.SpectralCore.Learning;

/// <summary>A reason not to freeze the proposal yet.</summary>
/// <param name="Objects">Whether it holds after a round. If one still holds once the calls are spent, learning gives up.</param>
internal sealed record AdaptationCheck(string Name, Func<AdaptationStep, bool> Objects);

/// <summary>Which families are fitted, and when their proposal is frozen.</summary>
/// <param name="Families">Of two that fare alike, the first leads.</param>
internal sealed record AdaptationPolicy(
    ImmutableArray<IProposalFamily> Families, ImmutableArray<AdaptationCheck> Checks, AdaptationDefaults Defaults)
{
    /// <summary>Rises whenever a release learns otherwise, so that a campaign can say that a newer learner took over.</summary>
    public const int Version = 1;

    public static AdaptationPolicy Standard { get; } = new(
        [new SurrogateFamily()],
        [
            new("the peak is not found", step => !step.Peaks.All(peak => peak.Leader.IsReady)),
            new("the peak still grows", StillGrows),
            new("the fit is hopeless", step => step.IsSpent && !(step.TotalVariation < step.Defaults.HopelessVariation)),
            new("another round pays", step => !step.IsSpent && step.Pays),
            new("tails are still found", FindsTails),
        ],
        new AdaptationDefaults());

    // Along a very thin ridge each round finds much new mass, and far out. Chains frozen then would pass on the part found.
    private static bool StillGrows(AdaptationStep step) => new[] { step.Before, step.State.Trend }.Any(trend =>
        trend.MissedMass > (step.IsSpent ? step.Defaults.GreatMissedMass : step.Defaults.ClearMissedMass)
        && (trend.MissedMass > step.Defaults.GrowthOverMisfit * trend.TotalVariation
            || step.State.Rounds >= step.Defaults.MostRounds));

    // Tails are followed until two rounds running find no more of them. A rough fit always seems to find some, hence the limit.
    private static bool FindsTails(AdaptationStep step) => !step.IsSpent
        && Math.Max(step.Before.MissedMass, step.State.Trend.MissedMass) > step.Defaults.SlightMissedMass
        && step.Spent < step.Defaults.Horizon + 3 * GaussianRules.QuadraticCalls(step.Dimension);
}
