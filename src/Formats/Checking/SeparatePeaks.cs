using Plateau.Formats.Chains;
using Plateau.Formats.Summaries;
using Plateau.SpectralCore.Chains;
using Plateau.SpectralCore.Diagnostics;

namespace Plateau.Formats.Checking;

/// <summary>Chains that have each settled, in places that do not overlap.</summary>
/// <param name="Column">The column that parts them.</param>
/// <param name="Groups">The chains in each place.</param>
internal sealed record SeparatePeaks(int Column, List<List<ChainDigest>> Groups)
{
    // Half the plateau that a pass demands: enough to tell a chain at rest from one still on its way.
    private const double SettledModes = 10;
    private const double GapInWidths = 2;

    /// <summary>Null unless the chains are parted so.</summary>
    public static SeparatePeaks? Find(Pieces pieces, Diagnosis diagnosis)
    {
        var owners =
            pieces.Equal.SelectMany(piece => piece.Walkers.Select((digest, walker) => (digest, Owner: (piece.Chain, walker))))
            .ToDictionary(pair => pair.digest, pair => pair.Owner);
        var chains = owners.Values.Distinct().Count();
        foreach (var column in diagnosis.Columns.Where(column => !column.Passed).OrderByDescending(column => column.RHat))
        {
            var groups = Group(pieces.Digests, column.Column);
            // A chain with pieces in two places has crossed between them.
            var crossed = groups.Sum(group => group.DistinctBy(digest => owners[digest]).Count()) > chains;
            if (groups.Count > 1 && !crossed
                && pieces.Digests.All(chain => SpectralTest.Fit([chain], column.Column).JStar > SettledModes))
                return new SeparatePeaks(column.Column, groups);
        }
        return null;
    }

    /// <summary>The peaks with their ln posteriors. The share of chains in a peak is not its weight, so none is given.</summary>
    public IEnumerable<PeakSummary> Summaries(IReadOnlyList<Column> parameters) =>
        from chains in Groups
        let logPosterior = chains.Max(chain => chain.Thinned(0).Max())
        where double.IsFinite(logPosterior)
        let position = parameters.Select((p, i) => KeyValuePair.Create(p.Name, chains.Average(chain => chain.Mean(1 + i))))
        select new PeakSummary(new(position), logPosterior, Weight: null);

    private static List<List<ChainDigest>> Group(IReadOnlyList<ChainDigest> chains, int column)
    {
        var groups = new List<List<ChainDigest>>();
        double Edge(ChainDigest chain, int side) => chain.Mean(column) + side * GapInWidths * Math.Sqrt(chain.Variance(column));
        var reach = double.NegativeInfinity;
        foreach (var chain in chains.OrderBy(chain => Edge(chain, -1)))
        {
            if (groups.Count == 0 || Edge(chain, -1) > reach)
                groups.Add([]);
            groups[^1].Add(chain);
            reach = Math.Max(reach, Edge(chain, 1));
        }
        return groups;
    }
}
