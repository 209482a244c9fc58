using MathNet.Numerics.LinearAlgebra;

namespace Plateau.SpectralCore.Climbing;

/// <summary>
/// Finite differences along the columns of a frame: the centre, both sides of it, and if it is full, each pair.
/// </summary>
internal readonly record struct Stencil(int Directions, bool IsFull)
{
    // What a point with no value counts as: below the lower of the centre and its opposite, or if that has none either.
    private const double WallDrop = 2;
    private const double SlotDrop = 18;

    public int Calls => 1 + 2 * Directions + (IsFull ? Directions * (Directions - 1) / 2 : 0);

    public IEnumerable<Vector<double>> Points(Vector<double> centre, Matrix<double> frame)
    {
        Vector<double>[] columns = [.. frame.EnumerateColumns()];
        return columns.SelectMany(column => new[] { centre + column, centre - column }).Prepend(centre)
            .Concat(Pairs().Select(pair => centre + columns[pair.I] + columns[pair.J]));
    }

    /// <summary>The gradient, and minus the Hessian, in the frame. The centre must have a value.</summary>
    public (Vector<double> Slope, Matrix<double> Curvature) Differences(double[] values)
    {
        // Far beyond any real fall, and far within the range of a double's square.
        double Change(int point) => Math.Max(values[point] - values[0], -1e30);
        double Side(int point, int opposite) => double.IsFinite(values[point])
            ? Change(point)
            : double.IsFinite(values[opposite]) ? Math.Min(Change(opposite), 0) - WallDrop : -SlotDrop;

        var (slope, curvature) = (Vector<double>.Build.Dense(Directions), Matrix<double>.Build.Dense(Directions, Directions));
        for (var k = 0; k < Directions; k++)
        {
            var (ahead, behind) = (Side(1 + 2 * k, 2 + 2 * k), Side(2 + 2 * k, 1 + 2 * k));
            (slope[k], curvature[k, k]) = ((ahead - behind) / 2, -ahead - behind);
        }
        foreach (var (n, (i, j)) in Pairs().Index())
        {
            var point = 1 + 2 * Directions + n;
            if (double.IsFinite(values[point] + values[1 + 2 * i] + values[1 + 2 * j]))
                curvature[i, j] = curvature[j, i] = Change(1 + 2 * i) + Change(1 + 2 * j) - Change(point);
        }
        return (slope, curvature);
    }

    private IEnumerable<(int I, int J)> Pairs() =>
        Enumerable.Range(0, IsFull ? Directions : 0).SelectMany(i => Enumerable.Range(0, i).Select(j => (i, j)));
}
