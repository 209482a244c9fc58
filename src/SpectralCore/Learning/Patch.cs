using Plateau.SpectralCore.Learning.Mixtures;
using Plateau.SpectralCore.Priors;

namespace Plateau.SpectralCore.Learning;

/// <summary>Raises a log density in the tails and where it is in doubt, so that such places are proposed too often.</summary>
/// <param name="Knee">Below this, a share of the depth is made up.</param>
/// <param name="Slope">That share.</param>
/// <param name="Curiosity">The density grows by this multiple of the stand-in's variance.</param>
internal readonly record struct Lift(double Knee, double Slope, double Curiosity)
{
    // Without a limit, a posterior with power-law tails would be flattened into one with no finite mass.
    private const double Most = 5;

    public double Of(Reading at) =>
        at.LogDensity + Math.Clamp(Slope * (Knee - at.Height), 0, Most) + Math.Min(Math.Log(1 + Curiosity * at.Doubt), Most);
}

/// <summary>
/// The proposal density around one peak: the lifted stand-in, held between two multiples of the envelope g. The ceiling
/// lets it be drawn exactly, by rejection from g (Tierney 1994); the floor gives it the envelope's heavy tails.
/// </summary>
/// <param name="Centre">Periodic parameters are taken within half a period of this.</param>
/// <param name="LogMass">Of the lifted stand-in, which is divided by it.</param>
/// <param name="Floor">The log of the lower multiple.</param>
/// <param name="Ceiling">The log of the upper multiple.</param>
internal sealed record Patch(
    ImmutableArray<double> Centre, StandIn StandIn, Mixture Envelope, Lift Lift, double LogMass, double Floor, double Ceiling)
{
    /// <summary>The index of the peak that the patch covers.</summary>
    public int Peak { get; init; }

    /// <summary>The patch's part of the whole proposal.</summary>
    public double Share { get; init; } = 1;

    public bool FollowsStandIn => Floor < Ceiling;

    /// <summary>The prior at a draw from an envelope; −∞ also where it lies more than half a period from the centre.</summary>
    public static double LogPrior(ParameterSpace space, ReadOnlySpan<double> centre, ReadOnlySpan<double> draw)
    {
        for (var i = 0; space.HasPeriodic && i < draw.Length; i++)
        {
            if (space.Parameters[i] is { Periodic: true, Prior: var prior }
                && Math.Abs(draw[i] - centre[i]) >= (prior.Max - prior.Min) / 2)
                return double.NegativeInfinity;
        }
        return StandIn.LogPrior(space, draw);
    }

    public double[] Unwrapped(ParameterSpace space, ReadOnlySpan<double> position)
    {
        var unwrapped = position.ToArray();
        space.Unwrap(unwrapped, Centre.AsSpan());
        return unwrapped;
    }

    /// <summary>The log of the density over the envelope's.</summary>
    public double LogRatio(ReadOnlySpan<double> unwrapped, double logPrior, double logEnvelope)
    {
        if (!FollowsStandIn)
            return Floor;
        var ratio = Lift.Of(StandIn.At(unwrapped, logPrior)) - LogMass - logEnvelope;
        return ratio > Floor ? Math.Min(ratio, Ceiling) : Floor;
    }

    public double LogDensity(ParameterSpace space, ReadOnlySpan<double> position)
    {
        var unwrapped = Unwrapped(space, position);
        var logEnvelope = Envelope.LogDensity(unwrapped);
        return Math.Log(Share) + logEnvelope + LogRatio(unwrapped, space.LogPrior(position), logEnvelope);
    }
}
