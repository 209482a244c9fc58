using Plateau.Formats.Summaries;
using Plateau.Messages;
using Plateau.SpectralCore.Chains;

namespace Plateau.Formats.Chains;

/// <summary>The chains in a campaign's output folder.</summary>
/// <param name="Names">The sampled parameters, then the derived ones.</param>
/// <param name="Chains">All of one length, with the columns ln posterior and then <paramref name="Names"/>.</param>
public sealed record OutputChains(IReadOnlyList<string> Names, IReadOnlyList<ChainDigest> Chains)
{
    private const int Attempts = 3;

    /// <summary>
    /// Reads a folder that may still be written to, as far as the shortest chain goes. Both lists are empty until every chain has
    /// a step.
    /// </summary>
    /// <param name="summary">If given, periodic parameters are unwrapped about its means.</param>
    public static OutputChains Read(string folder, Summary? summary = null, string root = "chain")
    {
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                return ReadOnce(ChainFinder.OfRoot(Path.Combine(folder, root)), summary);
            }
            catch (BadInputException) when (attempt < Attempts)
            {
                // A running campaign rewrites each chain's last row, and may start its chains anew.
            }
        }
    }

    private static OutputChains ReadOnce(List<string> files, Summary? summary)
    {
        var layouts = files.Select(file => Layouts.Detect(file, walkers: 1)).OfType<ChainLayout>()
            .Select(layout => layout.Centred(name => summary?.Params.GetValueOrDefault(name)?.Mean)).ToList();
        if (files.Count == 0 || layouts.Count < files.Count)
            return new OutputChains([], []);
        var capacity = ChainDigest.CapacityFor(files.Count, 1 + layouts[0].Parameters.Length);
        var chains = files.Zip(layouts, (file, layout) => Digest(file, layout, capacity, long.MaxValue)).ToList();
        var steps = chains.Min(chain => chain.Steps);
        chains = [.. chains.Select((chain, i) => chain.Steps == steps ? chain : Digest(files[i], layouts[i], capacity, steps))];
        return chains.All(chain => chain.Steps == steps)
            ? new OutputChains([.. layouts[0].Parameters.Select(column => column.Name)], chains)
            : throw BadInputException.At(files[0], null, "the chains were rewritten while they were being read. Try again.");
    }

    private static ChainDigest Digest(string file, ChainLayout layout, int capacity, long steps)
    {
        using var reader = new StepReader(file, layout);
        var digest = new ChainDigest(reader.Width, capacity);
        while (digest.Steps < steps && reader.Read())
            digest.Add(reader.RowOf(0), Math.Min(reader.Repeats, steps - digest.Steps));
        return digest;
    }
}
