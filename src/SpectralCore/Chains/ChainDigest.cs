using MathNet.Numerics.LinearAlgebra;

namespace Plateau.SpectralCore.Chains;

/// <summary>Everything that a <see cref="ChainDigest"/> holds, to store it or hand it to another thread.</summary>
/// <param name="Width">The number of columns.</param>
/// <param name="Capacity">The most blocks held.</param>
/// <param name="Steps">The steps so far.</param>
/// <param name="Moves">The steps whose row differs from the one before.</param>
/// <param name="BlockSize">The steps in a block.</param>
/// <param name="OpenSteps">The steps at the last row, which the sums and products leave out.</param>
/// <param name="Origin">The first row, about which everything is summed.</param>
/// <param name="Last">The latest row.</param>
/// <param name="Sums">Of each column.</param>
/// <param name="Products">Of each pair of columns, as a lower triangle.</param>
/// <param name="BlockSums">Of each column in each block.</param>
/// <param name="BlockSquares">The sums of squares, likewise.</param>
/// <param name="BlockStarts">The first row of each block.</param>
public sealed record DigestState(
    int Width, int Capacity, long Steps, long Moves, long BlockSize, long OpenSteps, ImmutableArray<double> Origin,
    ImmutableArray<double> Last, ImmutableArray<double> Sums, ImmutableArray<double> Products, ImmutableArray<double> BlockSums,
    ImmutableArray<double> BlockSquares, ImmutableArray<double> BlockStarts)
{
    internal UnwrappedState? Unwrapped { get; init; }
}

/// <summary>
/// A chain of any length in bounded memory. Means and covariances are exact. The series itself is held in blocks: up to the
/// capacity a block is one step, and beyond it neighbouring blocks merge. Averaging, unlike thinning, keeps the spectrum at
/// low frequencies, and so P0. The digest does not depend on how the chain was cut into calls of <see cref="Add"/>.
/// </summary>
public sealed class ChainDigest
{
    // Everything is summed about the first row, or a narrow posterior far from zero would lose its variance to rounding.
    private readonly double[] _origin;
    private readonly double[] _last;
    private readonly double[] _offset;
    private readonly double[] _sums;
    private readonly double[] _products;
    private double[] _blockSums = [];
    private double[] _blockSquares = [];
    private double[] _blockStarts = [];
    // Steps spent at the last row, which join the moments only when the chain moves on.
    private long _openSteps;

    /// <summary>A digest with no steps yet.</summary>
    /// <param name="width">The number of columns.</param>
    /// <param name="capacity">The most blocks held; even.</param>
    public ChainDigest(int width, int capacity)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(width);
        Require.That(capacity > 0 && capacity % 2 == 0, nameof(capacity), "The capacity must be even and above zero.");
        (Width, Capacity) = (width, capacity);
        (_origin, _last, _offset, _sums) = (new double[width], new double[width], new double[width], new double[width]);
        _products = new double[width * (width + 1) / 2];
    }

    /// <summary>Goes on from a saved digest.</summary>
    public ChainDigest(DigestState state) : this(Require.NotNull(state).Width, state.Capacity)
    {
        (Steps, Moves, BlockSize, _openSteps) = (state.Steps, state.Moves, state.BlockSize, state.OpenSteps);
        (_origin, _last, _sums, _products) = ([.. state.Origin], [.. state.Last], [.. state.Sums], [.. state.Products]);
        (_blockSums, _blockSquares, _blockStarts) = ([.. state.BlockSums], [.. state.BlockSquares], [.. state.BlockStarts]);
        _offset = [.. _last.Zip(_origin, (last, origin) => last - origin)];
        Unwrapped = state.Unwrapped is { } saved ? new UnwrappedChain(saved.Circles, new ChainDigest(saved.Digest)) : null;
    }

    /// <summary>The number of columns.</summary>
    public int Width { get; }

    /// <summary>The steps so far, with repeats.</summary>
    public long Steps { get; private set; }

    /// <summary>The steps whose row differs from the one before.</summary>
    public long Moves { get; private set; }

    /// <summary>The steps in a block: a power of two.</summary>
    public long BlockSize { get; private set; } = 1;

    /// <summary>The number of whole blocks.</summary>
    public int Blocks => (int)(Steps / BlockSize);

    /// <summary>The most blocks held. Up to so many steps, the digest holds each one.</summary>
    internal int Capacity { get; }

    /// <summary>Once set, it takes every further row too.</summary>
    internal UnwrappedChain? Unwrapped { get; set; }

    private int BlocksBegun => (int)((Steps + BlockSize - 1) / BlockSize);

    /// <summary>A capacity that keeps the digests of all chains near 24 MB in all, or 256 blocks each if that is more.</summary>
    public static int CapacityFor(int chains, int width)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(chains);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(width);
        return 1 << int.Log2(Math.Clamp((1 << 20) / (chains * width), 256, 1 << 15));
    }

    /// <summary>The digest of one series, held whole.</summary>
    public static ChainDigest Of(ReadOnlySpan<double> series)
    {
        var digest = new ChainDigest(1, 2 * series.Length + 2);
        for (var i = 0; i < series.Length; i++)
            digest.Add(series.Slice(i, 1), 1);
        return digest;
    }

    /// <summary>Appends a row that the chain held for <paramref name="repeats"/> steps.</summary>
    public void Add(ReadOnlySpan<double> row, long repeats)
    {
        Require.That(row.Length == Width, nameof(row), "A row must have one value for each column.");
        ArgumentOutOfRangeException.ThrowIfNegative(repeats);
        if (repeats == 0)
            return;
        Unwrapped?.Add(row, repeats);
        if (Steps == 0 || !row.SequenceEqual(_last))
            MoveTo(row);
        _openSteps += repeats;
        for (; repeats > 0; repeats--)
            AddStep();
    }

    /// <summary>The mean of a column over all steps.</summary>
    public double Mean(int column) => _origin[Require.Index(column, Width)] + Sum(column) / Steps;

    /// <summary>The variance about the chain's own mean, divided by the number of steps.</summary>
    public double Variance(int column) => Math.Max(Covariance(Require.Index(column, Width), column), 0);

    /// <summary>
    /// The covariance of <paramref name="count"/> columns from <paramref name="first"/>, divided by the number of steps.
    /// </summary>
    public Matrix<double> CovarianceMatrix(int first, int count)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(count, Width - Require.Index(first, Width));
        return Matrix<double>.Build.Dense(count, count, (i, j) => Covariance(first + Math.Max(i, j), first + Math.Min(i, j)));
    }

    /// <summary>Each whole block's mean of (x − centre).</summary>
    public double[] BlockMeans(int column, double centre = 0) =>
        PerBlock(column, at => _blockSums[at] / BlockSize + (_origin[column] - centre));

    /// <summary>Each whole block's mean of (x − centre)².</summary>
    public double[] BlockMeanSquares(int column, double centre)
    {
        var shift = _origin[Require.Index(column, Width)] - centre;
        return PerBlock(column, at => (_blockSquares[at] + 2 * shift * _blockSums[at]) / BlockSize + shift * shift);
    }

    /// <summary>The value at the first step of each whole block: the chain itself, thinned by the block size.</summary>
    public double[] Thinned(int column) => PerBlock(column, at => _blockStarts[at]);

    /// <summary>The row at the first step of a block.</summary>
    public ReadOnlySpan<double> RowAt(int block) => _blockStarts.AsSpan(Require.Index(block, BlocksBegun) * Width, Width);

    /// <summary>A copy of everything that the digest holds.</summary>
    public DigestState Save()
    {
        var used = BlocksBegun * Width;
        return new DigestState(
            Width, Capacity, Steps, Moves, BlockSize, _openSteps, [.. _origin], [.. _last], [.. _sums], [.. _products],
            [.. _blockSums.AsSpan(0, used)], [.. _blockSquares.AsSpan(0, used)], [.. _blockStarts.AsSpan(0, used)])
        {
            Unwrapped = Unwrapped?.Save(),
        };
    }

    private double Sum(int column) => _sums[column] + _openSteps * _offset[column];

    private double Covariance(int row, int column) =>
        (_products[row * (row + 1) / 2 + column] + _openSteps * _offset[row] * _offset[column]) / Steps
        - Sum(row) / Steps * (Sum(column) / Steps);

    private double[] PerBlock(int column, Func<int, double> value)
    {
        Require.Index(column, Width);
        var values = new double[Blocks];
        for (var block = 0; block < values.Length; block++)
            values[block] = value(block * Width + column);
        return values;
    }

    private void MoveTo(ReadOnlySpan<double> row)
    {
        if (Steps == 0)
            row.CopyTo(_origin);
        else
            Moves++;
        for (int i = 0, at = 0; i < Width; at += ++i)
        {
            var weighted = _openSteps * _offset[i];
            _sums[i] += weighted;
            var products = _products.AsSpan(at, i + 1);
            for (var j = 0; j < products.Length; j++)
                products[j] += weighted * _offset[j];
        }
        _openSteps = 0;
        row.CopyTo(_last);
        for (var i = 0; i < Width; i++)
            _offset[i] = row[i] - _origin[i];
    }

    private void AddStep()
    {
        if ((Steps & (BlockSize - 1)) == 0)
            OpenBlock();
        var at = (int)(Steps >> (int)long.Log2(BlockSize)) * Width;
        var offset = _offset;
        var sums = _blockSums.AsSpan(at, offset.Length);
        var squares = _blockSquares.AsSpan(at, offset.Length);
        for (var i = 0; i < offset.Length; i++)
        {
            sums[i] += offset[i];
            squares[i] += offset[i] * offset[i];
        }
        Steps++;
    }

    private void OpenBlock()
    {
        if (Blocks == Capacity)
            MergeBlocks();
        var at = Blocks * Width;
        if (at == _blockSums.Length)
        {
            var length = Math.Min(Math.Max(2 * Blocks, 64), Capacity) * Width;
            Array.Resize(ref _blockSums, length);
            Array.Resize(ref _blockSquares, length);
            Array.Resize(ref _blockStarts, length);
        }
        _blockSums.AsSpan(at, Width).Clear();
        _blockSquares.AsSpan(at, Width).Clear();
        _last.CopyTo(_blockStarts, at);
    }

    private void MergeBlocks()
    {
        for (var at = 0; at < Capacity / 2 * Width; at++)
        {
            var first = at + at / Width * Width;
            _blockSums[at] = _blockSums[first] + _blockSums[first + Width];
            _blockSquares[at] = _blockSquares[first] + _blockSquares[first + Width];
            _blockStarts[at] = _blockStarts[first];
        }
        BlockSize *= 2;
    }
}
