using Plateau.Formats.Chains;
using Plateau.SpectralCore.Chains;

namespace Plateau.Formats.Checking;

/// <summary>One chain, or one ensemble, as the first pass saw it.</summary>
/// <param name="file">The index of its file.</param>
/// <param name="id">Its number within the file.</param>
internal sealed class ScannedChain(int file, double id, string name, ChainLayout layout, int capacity)
{
    private const int FingerprintMoves = 32;

    private readonly double[] _row = new double[(1 + layout.Parameters.Length) * (layout.Walkers > 1 ? 2 : 1)];
    private readonly List<double> _firstMoves = [];

    public int File => file;

    public double Id => id;

    public string Name => name;

    /// <summary>
    /// The series in which a transient shows: ln posterior and the parameters. For an ensemble, their means over the walkers and
    /// then their spreads, since walkers often start in a tiny ball at the right place.
    /// </summary>
    public ChainDigest Profile { get; } = new((1 + layout.Parameters.Length) * (layout.Walkers > 1 ? 2 : 1), capacity);

    /// <summary>The steps of each walker.</summary>
    public long Steps => Profile.Steps;

    /// <inheritdoc cref="StepReader.WarmUp"/>
    public long WarmUp { get; set; }

    /// <inheritdoc cref="StepReader.LastUpdate"/>
    public long LastUpdate { get; set; }

    public void Add(StepReader reader)
    {
        var moves = Profile.Moves;
        Profile.Add(layout.Walkers > 1 ? MeansAndSpreads(reader) : reader.RowOf(0), reader.Repeats);
        if (Profile.Moves > moves && moves < FingerprintMoves)
            _firstMoves.AddRange(reader.RowOf(0));
    }

    /// <summary>Whether two chains start with the very same moves, as a copy or a repeated seed makes them.</summary>
    public bool StartsLike(ScannedChain other) =>
        Profile.Moves >= FingerprintMoves && _firstMoves.SequenceEqual(other._firstMoves);

    private double[] MeansAndSpreads(StepReader reader)
    {
        reader.Average(_row);
        var spreads = _row.AsSpan(reader.Width);
        spreads.Clear();
        for (var walker = 0; walker < layout.Walkers; walker++)
        {
            var row = reader.RowOf(walker);
            for (var i = 0; i < row.Length; i++)
                spreads[i] += Math.Abs(row[i] - _row[i]);
        }
        return _row;
    }
}
