namespace Plateau.SpectralCore.Algebra;

/// <summary>One point's part in a Gauss–Newton step: its residual, and that residual's slope by the fitted value.</summary>
internal readonly record struct Misfit(double Residual, double Slope);

/// <summary>JᵀJ and Jᵀr of a least-squares problem, summed row by row.</summary>
internal sealed class NormalEquations(int size)
{
    // Not a power of two, or the cells of one row would all fall into a few sets of the cache.
    private const int Batch = 136;

    // Fewer are not worth a core of their own.
    private const int ColumnsPerPart = 200;

    private readonly double[] _gram = new double[Triangle.Size(VectorMath.Padded(size))];
    private readonly double[] _columns = new double[VectorMath.Padded(size) * Batch];
    private readonly double[] _factor = new double[Triangle.Size(size)];
    private int _filled;

    public int Size { get; } = size;

    /// <summary>Jᵀr.</summary>
    public double[] Slope { get; } = new double[size];

    /// <summary>The lower triangle of JᵀJ.</summary>
    public ReadOnlySpan<double> Gram
    {
        get
        {
            Flush();
            return _gram.AsSpan(0, Triangle.Size(Size));
        }
    }

    public void Add(ReadOnlySpan<double> row, double residual)
    {
        VectorMath.AddScaled(Slope, residual, row);
        for (var j = 0; j < Size; j++)
            _columns[j * Batch + _filled] = row[j];
        if (++_filled == Batch)
            Flush();
    }

    /// <summary>Adds a multiple of v vᵀ to JᵀJ, where v has these values at these rising indices.</summary>
    public void AddOuter(double multiple, int[] indices, double[] values)
    {
        for (var a = 0; a < indices.Length; a++)
        {
            for (var (b, row) = (0, Triangle.Size(indices[a])); b <= a; b++)
                _gram[row + indices[b]] += multiple * values[a] * values[b];
        }
    }

    /// <summary>The solution with this added to the diagonal; null if the equations are singular even so.</summary>
    public double[]? Solve(Func<int, double> ridge, ReadOnlySpan<double> slope)
    {
        if (Factor(ridge) is not { } factor)
            return null;
        var solution = slope.ToArray();
        Triangle.Solve(factor, solution);
        return solution;
    }

    /// <summary>The Cholesky factor with this added to the diagonal, or null. It holds until the next is asked for.</summary>
    public double[]? Factor(Func<int, double> ridge)
    {
        Gram.CopyTo(_factor);
        for (var j = 0; j < Size; j++)
            _factor[Triangle.Diagonal(j)] += ridge(j) + 1e-13 * _factor[Triangle.Diagonal(j)];
        return Triangle.TryFactor(_factor, Size) ? _factor : null;
    }

    public void Clear()
    {
        Flush();
        Array.Clear(_gram);
        Array.Clear(Slope);
    }

    private void Flush()
    {
        if (_filled == 0)
            return;
        var parts = 1 + Size / ColumnsPerPart;
        Cores.For(parts, part => VectorMath.AddGram(_gram, _columns, Batch, part, parts));
        Array.Clear(_columns);
        _filled = 0;
    }
}
