using Plateau.SpectralCore.Chains;

namespace Plateau.SpectralCore.Learning;

/// <summary>How the validations have gone.</summary>
/// <param name="TotalVariation">The latest.</param>
/// <param name="MissedMass">The latest.</param>
/// <param name="Progress">A running mean of the share by which a round cuts the total variation.</param>
internal readonly record struct Trend(double TotalVariation, double MissedMass, double Progress)
{
    public static Trend Unknown { get; } = new(1, 0, 0.3);

    public Trend After(double totalVariation, double missedMass)
    {
        var measured = totalVariation is > 0 and < 1 && TotalVariation is > 0 and < 1;
        var progress = measured ? 0.7 * Progress + 0.3 * Math.Log(TotalVariation / totalVariation) : Progress;
        return new Trend(totalVariation, missedMass, progress);
    }
}

/// <summary>What the learning carries from stage to stage.</summary>
/// <param name="Evaluations">The latest calls, oldest first.</param>
/// <param name="Unassigned">Points not yet known to belong to a known peak.</param>
/// <param name="Calls">Those of all its stages so far.</param>
/// <param name="Restarts">The kept stages that were given up.</param>
/// <param name="Owed">The steps in all that the longest of them had taken.</param>
internal sealed record AdaptationState(
    ImmutableArray<Evaluation> Evaluations, ImmutableArray<ChainPoint> Unassigned, int Rounds, long Calls, Trend Trend,
    int Restarts, long Owed)
{
    public static AdaptationState Empty { get; } = new([], [], 0, 0, Trend.Unknown, 0, 0);

    /// <summary>The <see cref="AdaptationPolicy.Version"/> that last learnt.</summary>
    public int Version { get; init; } = AdaptationPolicy.Version;

    /// <summary>Whether the last stage's umbrella walks found mass out of its proposal's reach.</summary>
    public bool WalksFound { get; init; }

    /// <summary>The rounds in which they did, since a fit last led that explores by itself.</summary>
    public int Finds { get; init; }

    /// <summary>So many of the first evaluations are no calls, but <see cref="Methods.Handover.Borrowed"/> values.</summary>
    public int Borrowed { get; init; }

    /// <summary>Not stored: a resumed campaign goes on under the running release's.</summary>
    public AdaptationPolicy Policy { get; init; } = AdaptationPolicy.Standard;

    public double Highest => Evaluations.Select(call => call.LogPosterior).DefaultIfEmpty(double.NegativeInfinity).Max();

    /// <summary>What probes have found beyond a proposal's reach, if it is enough to matter.</summary>
    public Probing.MissingMass[] Missing(ProposalReach reach, Methods.Findings findings)
    {
        var (restarts, calls, quadratics) = Policy.Defaults.VarianceLimit;
        var follows = Restarts < restarts
            && Calls < calls + quadratics * GaussianRules.QuadraticCalls(reach.Proposal.Space.Dimension);
        return reach.Missing(
            findings.Profiles, Evaluations[Borrowed..], Policy.Defaults.UncoveredMass,
            follows ? Policy.Defaults.UncoveredVariance : double.PositiveInfinity);
    }

    public AdaptationState With(IEnumerable<Evaluation> fresh, long calls, int most = int.MaxValue)
    {
        // Borrowed values go once fresh calls have not borne them out, or would crowd them out.
        var lapse = Restarts > 0
            || (Rounds >= Policy.Defaults.BorrowedRounds && Trend.TotalVariation > Policy.Defaults.RoughVariation);
        var borrowed = Evaluations[..(lapse ? 0 : Borrowed)];
        // A chain's head is usually one of its trials too.
        Evaluation[] own = [.. Evaluations[Borrowed..].Concat(fresh).DistinctBy(call => (call.LogPosterior, call.Position[0]))];
        borrowed = borrowed.Length + own.Length > most ? [] : borrowed;
        return this with
        {
            Evaluations = [.. borrowed, .. own.TakeLast(most)],
            Borrowed = borrowed.Length,
            Rounds = Rounds + 1,
            Calls = Calls + calls,
            Version = AdaptationPolicy.Version,
        };
    }

    /// <summary>The findings, with a note if an older learner left this state.</summary>
    public Methods.Findings Noted(Methods.Findings findings) => Version < AdaptationPolicy.Version
        ? findings.Noting("An older release began this campaign. A newer learner took over, with all of its calls.")
        : findings;
}
