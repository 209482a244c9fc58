using MathNet.Numerics.LinearAlgebra;
using Plateau.SpectralCore.Learning;
using Plateau.SpectralCore.Learning.Transport;

namespace Plateau.SpectralCore.Tests.Learning;

public class TriangularMapTests
{
    // Every warp, slot, input and form, and an oblique first axis.
    private static readonly TriangularMap Map = TriangularMap.Of(
        [
            new(2, Warp.None, -9, 9, 0, 1) { Shift = 0.2, Scale = 1.3 }, new(0, Warp.Probit, 0, 4, 1, 0.5) { Scale = 0.7 },
            new(3, Warp.LogAboveMin, 0, double.PositiveInfinity, 1, 1),
            new(1, Warp.LogBelowMax, double.NegativeInfinity, 2, 0, 1),
        ],
        [
            (new(0, MapSlot.Mixing, MapFeature.Power(1)), 0.3), (new(0, MapSlot.Mixing, MapFeature.Power(3)), -0.2),
            (new(0, MapSlot.Skew), 0.2), (new(1, MapSlot.Location, MapFeature.Power(0, order: 3)), 0.3),
            (new(1, MapSlot.LogTailWeight, new(FeatureForm.Softplus, 0, FeatureInput.Coordinate, 64)), -0.2),
            (new(2, MapSlot.LogScale, MapFeature.Power(1, FeatureInput.LogAboveMin)), 0.4),
            (new(2, MapSlot.Offset, MapFeature.Power(0), MapFeature.Power(1, FeatureInput.Value)), 0.3),
            (new(3, MapSlot.Location, new(FeatureForm.Cubic, 2, FeatureInput.Coordinate, -32)), 0.1),
            (new(3, MapSlot.Offset, MapFeature.Power(2, FeatureInput.InverseAboveMin)), 0.1),
            (new(3, MapSlot.LogScale, MapFeature.Power(1, FeatureInput.LogBelowMax)), 0.1),
        ]);

    private static readonly double[] Position = [1.4, 0.3, -0.6, 0.5];

    [Fact]
    public void The_inverse_undoes_the_map()
    {
        var back = new double[4];

        Map.Invert(Image(Position), back);

        Assert.Equal(Position, back, (a, b) => Math.Abs(a - b) < 1e-12);
    }

    [Fact]
    public void The_log_Jacobian_is_that_of_finite_differences()
    {
        double[] Nudged(int axis, double by) => Image([.. Position.Select((x, i) => i == axis ? x + by : x)]);
        var jacobian = Matrix<double>.Build.Dense(4, 4, (i, j) => (Nudged(j, 1e-6)[i] - Nudged(j, -1e-6)[i]) / 2e-6);

        var logJacobian = Map.Forward(WarpedPoint.Of(Map.Axes, Position), new double[4]);

        Assert.Equal(Math.Log(Math.Abs(jacobian.Determinant())), logJacobian, 1e-7);
    }

    [Fact]
    public void The_gradient_is_that_of_the_log_density()
    {
        var (point, gradient) = (WarpedPoint.Of(Map.Axes, Position), new double[Map.Terms.Length]);
        double Nudged(int term, double by) =>
            Map.With(Map.Coefficients.SetItem(term, Map.Coefficients[term] + by)).LogDensity(point);

        new MapJacobian(Map, Map.Terms).At(point, gradient);

        Assert.All(gradient, (slope, term) => Assert.Equal((Nudged(term, 1e-6) - Nudged(term, -1e-6)) / 2e-6, slope, 1e-5));
        Assert.DoesNotContain(0, gradient);
    }

    private static double[] Image(double[] position)
    {
        var image = new double[4];
        Map.Forward(WarpedPoint.Of(Map.Axes, position), image);
        return image;
    }
}
