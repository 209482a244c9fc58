namespace Plateau.SpectralCore.Algebra;

/// <summary>
/// A linear regression whose terms enter and leave one at a time, by the sweep operator (Goodnight 1979). Each such step costs
/// the square of the number of terms, and nothing for the data.
/// </summary>
internal sealed class SweptRegression
{
    // A term that the others explain this closely would only add rounding.
    private const double Collinear = 1e-11;

    private readonly double[][] _cells;
    private readonly double[] _firstDiagonal;
    private readonly bool[] _isIn;

    /// <param name="product">The sum over the data of the product of two terms. The last index stands for the response.</param>
    public SweptRegression(int terms, Func<int, int, double> product)
    {
        _cells = new double[terms + 1][];
        for (var i = 0; i <= terms; i++)
        {
            _cells[i] = new double[terms + 1];
            for (var j = 0; j <= i; j++)
                _cells[i][j] = _cells[j][i] = product(i, j);
        }
        (_firstDiagonal, _isIn) = ([.. _cells.Select((row, i) => row[i])], new bool[terms]);
    }

    /// <summary>The sum of the squared residuals.</summary>
    public double Squares => _cells[^1][^1];

    public bool IsIn(int term) => _isIn[term];

    public double Coefficient(int term) => _isIn[term] ? _cells[term][^1] : 0;

    /// <summary>By how much the squares fall if the term enters, or rise if it leaves.</summary>
    public double Worth(int term) => _isIn[term] || CanEnter(term)
        ? _cells[term][^1] * _cells[term][^1] / Math.Abs(_cells[term][term])
        : 0;

    /// <summary>Adds a multiple of a term that is in to the response, and so to its coefficient.</summary>
    public void AddToResponse(int term, double multiple) => _cells[^1][term] = _cells[term][^1] += multiple;

    /// <summary>Brings a term in, unless it is collinear with those that are, or takes it out.</summary>
    public void Toggle(int term)
    {
        if (!_isIn[term] && !CanEnter(term))
            return;
        var (pivot, row, sign) = (_cells[term][term], _cells[term], _isIn[term] ? -1 : 1);
        for (var i = 0; i < _cells.Length; i++)
        {
            if (i == term)
                continue;
            var factor = row[i] / pivot;
            VectorMath.AddScaled(_cells[i], -factor, row);
            _cells[i][term] = sign * factor;
        }
        for (var i = 0; i < row.Length; i++)
            row[i] = _cells[i][term];
        (row[term], _isIn[term]) = (-1 / pivot, !_isIn[term]);
    }

    /// <summary>Stepwise selection (Efroymson 1960): terms enter while they are worth their price, and leave once not.</summary>
    /// <param name="price">Of a term, in squares. Zero keeps it for good.</param>
    public void Select(Func<int, double> price, int mostSteps)
    {
        for (var entered = 0; ; entered++)
        {
            while (Extreme(isIn: true, term => price(term) - Worth(term)) is >= 0 and var idle)
                Toggle(idle);
            var best = entered < mostSteps ? Extreme(isIn: false, term => Worth(term) - 1.05 * price(term)) : -1;
            if (best < 0)
                return;
            Toggle(best);
        }
    }

    private bool CanEnter(int term) => _cells[term][term] > Collinear * _firstDiagonal[term];

    private int Extreme(bool isIn, Func<int, double> gain)
    {
        var (best, most) = (-1, 0.0);
        for (var term = 0; term < _isIn.Length; term++)
        {
            if (_isIn[term] == isIn && gain(term) is var each && each > most)
                (best, most) = (term, each);
        }
        return best;
    }
}
