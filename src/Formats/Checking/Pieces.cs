using Plateau.Formats.Chains;
using Plateau.Messages;
using Plateau.SpectralCore.Chains;

namespace Plateau.Formats.Checking;

/// <summary>A stretch of a chain or an ensemble, digested.</summary>
internal sealed class Piece(ScannedChain chain, long start, long length, int walkers, int width, int capacity)
{
    private readonly double[] _mean = new double[width];

    public ScannedChain Chain => chain;

    public long Length => length;

    public ChainDigest[] Walkers { get; } = [.. Enumerable.Range(0, walkers).Select(_ => new ChainDigest(width, capacity))];

    /// <summary>The mean over an ensemble's walkers, step by step.</summary>
    public ChainDigest? Mean { get; } = walkers > 1 ? new ChainDigest(width, capacity) : null;

    /// <summary>
    /// Takes those repeats of the reader's step, which comes after <paramref name="before"/> others, that fall here.
    /// </summary>
    public void Add(StepReader reader, long before)
    {
        var repeats = Math.Min(before + reader.Repeats, start + length) - Math.Max(before, start);
        if (repeats <= 0)
            return;
        for (var walker = 0; walker < Walkers.Length; walker++)
            Walkers[walker].Add(reader.RowOf(walker), repeats);
        if (Mean is null)
            return;
        reader.Average(_mean);
        Mean.Add(_mean, repeats);
    }
}

/// <summary>
/// The second pass over the files. Spectra pool only at one length, so each chain is cut, from its end, into as many pieces of
/// the shortest chain's length as it holds. What is over is digested too, and must agree with the rest.
/// </summary>
internal sealed class Pieces
{
    // A chain that has only just started must not shred the others.
    private const int MostPiecesOfAChain = 8;
    private const int SmallestCapacity = 256;

    public Pieces(ChainSet set, IReadOnlyList<(ScannedChain Chain, long BurnIn)> chains)
    {
        var (walkers, width) = (set.Layout.Walkers, 1 + set.Layout.Parameters.Length);
        var kept = chains.Select(chain => chain.Chain.Steps - chain.BurnIn).ToList();
        var longest = kept.Max();
        var length = kept.Where(steps => steps * MostPiecesOfAChain >= longest).Min();
        var count = (int)kept.Sum(steps => steps / length);
        set.CheckSize(count);
        var capacity = Capacity(set.Layout, count * walkers, width);
        foreach (var (chain, burnIn) in chains)
        {
            var over = (chain.Steps - burnIn) % length;
            if (over > 0)
                Over.Add(new Piece(chain, burnIn, over, walkers, width, capacity: 2));
            for (var start = burnIn + over; start < chain.Steps; start += length)
                Equal.Add(new Piece(chain, start, length, walkers, width, capacity));
        }
        foreach (var file in Equal.Concat(Over).GroupBy(piece => piece.Chain.File))
            Fill(set, file.Key, [.. file]);
        Digests = [.. Equal.SelectMany(piece => piece.Walkers)];
    }

    /// <summary>The pieces of one length.</summary>
    public List<Piece> Equal { get; } = [];

    /// <summary>The start of each chain that is no whole number of pieces.</summary>
    public List<Piece> Over { get; } = [];

    /// <summary>Every walker of every equal piece.</summary>
    public IReadOnlyList<ChainDigest> Digests { get; }

    /// <summary>All steps after burn-in.</summary>
    public IEnumerable<ChainDigest> All => Digests.Concat(Over.SelectMany(piece => piece.Walkers));

    // A campaign's own digests give its own figures again. Other chains get finer ones, in which a quick chain's turnover still
    // shows.
    private static int Capacity(ChainLayout layout, int digests, int width) => layout.Format == Layouts.Plateau
        ? ChainDigest.CapacityFor(digests, width)
        : 1 << int.Log2(Math.Clamp((1 << 20) / (digests * width), SmallestCapacity, 1 << 18));

    private static void Fill(ChainSet set, int file, Piece[] pieces)
    {
        var chains = pieces.GroupBy(piece => piece.Chain)
            .ToDictionary(group => group.Key.Id, group => new Cursor(group.Key, [.. group]));
        var open = chains.Count;
        // The file may have grown since the first pass; the reading stops where that did.
        set.Read(file, reader =>
        {
            if (!chains.TryGetValue(reader.ChainId, out var cursor) || cursor.Steps >= cursor.Chain.Steps)
                return true;
            foreach (var piece in cursor.Pieces)
                piece.Add(reader, cursor.Steps);
            cursor.Steps += reader.Repeats;
            return cursor.Steps < cursor.Chain.Steps || --open > 0;
        });
        if (open > 0)
            throw BadInputException.At(set.Files[file].Path, null, "the file was rewritten while it was being read. Try again.");
    }

    private sealed record Cursor(ScannedChain Chain, Piece[] Pieces)
    {
        public long Steps { get; set; }
    }
}
