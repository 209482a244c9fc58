using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using Plateau.SpectralCore.Algebra;
using Plateau.SpectralCore.Priors;

namespace Plateau.SpectralCore.Emulation;

/// <summary>
/// Coordinates without a seam, for a regression over periodic parameters. Often only a sum or a difference of angles is well
/// known, so the angles are first recombined into the most concentrated ones. Those that still go round become a cosine and a sine.
/// </summary>
internal sealed class AngleFeatures
{
    // The mean resultant length below which an angle's far side may hold mass: a normal's width of half a radian.
    private const double Concentrated = 0.88;

    private readonly ParameterSpace _space;
    private readonly int[] _periodic;
    private readonly int[] _others;
    private readonly (int[] Multiples, Complex Mean)[] _angles;
    private readonly Ellipsoid _frame;

    /// <param name="points">Spread as the posterior is, or a little wider.</param>
    private AngleFeatures(ParameterSpace space, int[] periodic, double[][] points)
    {
        (_space, _periodic, _others) = (space, periodic, [.. Enumerable.Range(0, space.Dimension).Except(periodic)]);
        (int[] Multiples, Complex Mean) Measured(int[] multiples) =>
            (multiples, points.Aggregate(Complex.Zero, (sum, point) => sum + Direction(multiples, point)) / points.Length);

        _angles = [.. periodic.Select(i => Measured([.. periodic.Select(j => i == j ? 1 : 0)]))];
        foreach (var (i, j, sign) in from i in Enumerable.Range(0, periodic.Length)
                                     from j in Enumerable.Range(0, periodic.Length)
                                     from sign in (int[])[1, -1]
                                     where i != j
                                     select (i, j, sign))
        {
            var combined = Measured([.. _angles[i].Multiples.Zip(_angles[j].Multiples, (a, b) => a + sign * b)]);
            if (_angles[i].Mean.Magnitude < Concentrated && 1 - combined.Mean.Magnitude < (1 - _angles[i].Mean.Magnitude) / 3
                && _angles[j].Mean.Magnitude < Concentrated)
                _angles[i] = combined;
        }
        var features = Matrix<double>.Build.DenseOfRowArrays(points.Select(point => Features(point)));
        var mean = features.ColumnSums() / points.Length;
        features.MapIndexedInplace((_, k, value) => value - mean[k], Zeros.Include);
        _frame = Ellipsoid.Of(mean.AsArray(), Ellipsoid.Steadied(features.TransposeThisAndMultiply(features) / points.Length));
    }

    /// <summary>Null without a periodic parameter, or without points enough to whiten by.</summary>
    public static AngleFeatures? Of(ParameterSpace space, double[][] points) =>
        Enumerable.Range(0, space.Dimension).Where(i => space.Parameters[i].Periodic).ToArray() is [_, ..] periodic
        && points.Length > 4 * space.Dimension
            ? new AngleFeatures(space, periodic, points)
            : null;

    public double[] White(double[] position) => _frame.White(Features(position));

    private double[] Features(double[] position) =>
    [
        .. _others.Select(i => position[i]),
        .. _angles.SelectMany(angle => Direction(angle.Multiples, position) is var direction && angle.Mean.Magnitude > Concentrated
            ? new[] { (direction / angle.Mean).Phase }
            : [direction.Real, direction.Imaginary]),
    ];

    private Complex Direction(int[] multiples, double[] position) => Complex.FromPolarCoordinates(1, Math.Tau * _periodic
        .Select((i, k) => multiples[k] * position[i] / (_space.Parameters[i].Prior.Max - _space.Parameters[i].Prior.Min)).Sum());
}
