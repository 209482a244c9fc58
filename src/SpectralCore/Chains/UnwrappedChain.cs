using Plateau.SpectralCore.Priors;

namespace Plateau.SpectralCore.Chains;

/// <summary>Everything that an <see cref="UnwrappedChain"/> holds.</summary>
internal sealed record UnwrappedState(ImmutableArray<Circle> Circles, DigestState Digest);

/// <summary>
/// A chain with its periodic columns laid out about the circular mean of all chains, so that a peak on the seam is whole. While a
/// digest holds every step this can be made anew about the latest mean. Before its blocks first merge, the centres are pinned,
/// and from then on it grows beside the digest.
/// </summary>
internal sealed class UnwrappedChain(ImmutableArray<Circle> circles, ChainDigest digest)
{
    private readonly double[] _row = new double[digest.Width];

    public ChainDigest Digest => digest;

    /// <summary>The chains to test and summarise: these same ones if no parameter is periodic.</summary>
    public static IReadOnlyList<ChainDigest> Of(ParameterSpace space, IReadOnlyList<ChainDigest> chains)
    {
        if (!space.HasPeriodic)
            return chains;
        var unwrapped = chains.All(chain => chain.Unwrapped is not null)
            ? chains.Select(chain => chain.Unwrapped!)
            : AboutTheirMean(Circle.In(space), chains);
        return [.. unwrapped.Select(chain => chain.Digest)];
    }

    /// <summary>Gives each digest its unwrapped chain for good.</summary>
    public static void Pin(ImmutableArray<Circle> circles, IReadOnlyList<ChainDigest> chains)
    {
        foreach (var (chain, unwrapped) in chains.Zip(AboutTheirMean(circles, chains)))
            chain.Unwrapped = unwrapped;
    }

    public void Add(ReadOnlySpan<double> row, long repeats)
    {
        row.CopyTo(_row);
        foreach (var circle in circles)
            _row[circle.Column] = circle.Unwrap(row[circle.Column]);
        digest.Add(_row, repeats);
    }

    public UnwrappedState Save() => new(circles, digest.Save());

    // Of merged blocks only the first rows are left. They give the thinned chain, whose P0 errs on the high side.
    private static UnwrappedChain[] AboutTheirMean(ImmutableArray<Circle> circles, IReadOnlyList<ChainDigest> chains)
    {
        ImmutableArray<Circle> centred =
            [.. circles.Select(circle => circle.About(chains.SelectMany(chain => chain.Thinned(circle.Column))))];
        return [.. chains.Select(chain =>
        {
            var unwrapped = new UnwrappedChain(centred, new ChainDigest(chain.Width, chain.Capacity));
            for (var block = 0; unwrapped.Digest.Steps < chain.Steps; block++)
                unwrapped.Add(chain.RowAt(block), Math.Min(chain.BlockSize, chain.Steps - unwrapped.Digest.Steps));
            return unwrapped;
        })];
    }
}
