using Plateau.SpectralCore.Methods;

namespace Plateau.SpectralCore.Search;

/// <summary>Merges the scouts that share a peak, and leaves out those that hold no mass.</summary>
internal static class Sifting
{
    // Two means one width apart. Peaks that close have no dip between them.
    private const double SamePeak = 0.5;

    // A thousandth of the heaviest peak's mass.
    private const double Negligible = 6.9;

    private const int MostNotes = 12;

    public static (ImmutableArray<Scout> Scouts, Findings Findings) Sift(
        Problem problem, IEnumerable<Scout> walked, Findings findings)
    {
        var ranked = walked.Select(scout => (Scout: scout, Mass: scout.IsCalm ? scout.LogMass() : double.NegativeInfinity))
            .OrderByDescending(each => each.Mass).ToArray();
        var heaviest = ranked[0];
        var kept = ImmutableArray.CreateBuilder<Scout>();
        foreach (var (scout, _) in ranked)
        {
            // Until a scout has settled, each of its widths may be off by a factor of a few.
            var doubt = scout.IsSettled && heaviest.Scout.IsSettled ? 0 : 5 + 1.5 * problem.Space.Dimension;
            var light = (scout.Tuner.Calm >= 3 || scout.Tuner.IsStuck) && heaviest.Mass - scout.LogMass() > Negligible + doubt;
            if (!light)
                kept.Add(scout);
            else if (findings.Notes.Length < MostNotes)
                findings = findings.Noting(LeftOut(problem, scout, heaviest.Scout));
        }

        var scouts = kept.ToImmutable();
        var agreeing = Bridge.Among(scouts, problem.Space).Where(pair =>
            Math.Min(scouts[pair.From].Tuner.Points, scouts[pair.To].Tuner.Points) >= 10
            && scouts[pair.From].RMinusOne(scouts[pair.To], problem.Space) < SamePeak);
        return (Merge(scouts, agreeing), findings);
    }

    /// <summary>Folds the lighter scout of each pair into the heavier. No scout is the lighter of two pairs.</summary>
    public static ImmutableArray<Scout> Merge(ImmutableArray<Scout> scouts, IEnumerable<Bridge> pairs)
    {
        var merged = scouts.ToList<Scout?>();
        foreach (var (from, to) in pairs.OrderByDescending(pair => pair.From))
            (merged[to], merged[from]) = (merged[to]!.Joined(merged[from]!), null);
        return [.. merged.OfType<Scout>()];
    }

    private static string LeftOut(Problem problem, Scout scout, Scout heaviest) =>
        $"Left out {(scout.IsCalm ? "a local maximum of negligible mass" : "a straggler")} "
            + $"at {Places.Describe(problem, scout.Best)}, "
        + $"{heaviest.Best.LogPosterior - scout.Best.LogPosterior:G3} below the main peak.";
}
