using Plateau.SpectralCore.Chains;
using Plateau.SpectralCore.Methods;
using Plateau.SpectralCore.Refinement;

namespace Plateau.SpectralCore.Search;

/// <summary>Turns the scouts that are left into peaks, and into starts for the campaign's method.</summary>
internal static class SearchResult
{
    public static Decision Conclude(Problem problem, StageRecord record, ImmutableArray<Scout> scouts, Findings findings)
    {
        // Scouts that never settled may be on far parts of one ridge, and are no evidence of a second peak. Their chains go on
        // beside the others, so that these cannot pass without agreeing with them.
        if (scouts.Length > 1 && scouts.Count(scout => scout.ShowsPeak) < 2)
        {
            findings = findings.Noting($"The search could not tell whether {scouts.Length} of its chains share a peak.")
                with
            { Disputes = PeakSearch.MostDisputes };
            scouts = [scouts.Skip(1).Aggregate(scouts[0], (all, scout) => all.Joined(scout))];
        }

        ImmutableArray<Peak> peaks = [.. scouts.Select(scout => new Peak(scout.Best, scout.Mean, scout.Tuner.Covariance))];
        var spread = scouts.Select(scout => Spread(problem, scout)).ToArray();
        var points = Enumerable.Range(0, problem.Chains).Select(i => (Peak: spread[i % spread.Length], Turn: i / spread.Length))
            .Select(deal => deal.Peak[deal.Turn % deal.Peak.Count]);
        var handover = new Handover(
            record.Stage.Index + 1, [.. points], peaks[0].Covariance,
            findings with
            {
                Peaks = peaks,
                Witnesses = [.. scouts.SelectMany(scout => scout.Members.Add(scout.Head).Add(scout.Best))],
            },
            [.. record.Chains.SelectMany(chain => chain.Trials)]);
        return new Decision.Advance(handover.ToMethod(problem), peaks.Length == 1 ? "one peak" : $"{peaks.Length} peaks");
    }

    // Each next point is the furthest from those before it, so that a few chains still span all that the search saw.
    private static List<ChainPoint> Spread(Problem problem, Scout scout)
    {
        var metric = new Whitening(scout.Tuner.Covariance);
        var left = scout.Members.ToDictionary(member => member, _ => double.PositiveInfinity);
        List<ChainPoint> chosen = [scout.Head];
        while (left.Count > 0 && chosen.Count < problem.Chains)
        {
            foreach (var (member, distance) in left.ToArray())
                left[member] =
                    Math.Min(distance, metric.Square(Places.Offset(problem.Space, chosen[^1].Position, member.Position)));
            chosen.Add(left.MaxBy(each => each.Value).Key);
            left.Remove(chosen[^1]);
        }
        return chosen;
    }
}
