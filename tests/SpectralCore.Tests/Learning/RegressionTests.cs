using MathNet.Numerics.LinearAlgebra;
using Plateau.SpectralCore.Algebra;
using Plateau.SpectralCore.Learning.Surrogates;
using Plateau.SpectralCore.Randomness;

namespace Plateau.SpectralCore.Tests.Learning;

public class RegressionTests
{
    private static readonly FeatureMap FeatureMap = new(new Ellipsoid([0, 0, 0], [1, 0, 1, 0, 0, 1]), []);

    [Fact]
    public void The_normal_equations_agree_with_the_library()
    {
        var (rows, lower, solved) = (Normals(12 * 20, 1), new double[Triangle.Size(12)], Normals(12, 2));
        var matrix = Matrix<double>.Build.DenseOfRowMajor(12, 20, rows);
        var expected = matrix.TransposeAndMultiply(matrix).Solve(Vector<double>.Build.DenseOfArray(solved));

        Cores.For(3, part => VectorMath.AddGram(lower, rows, 20, part, 3));
        Assert.True(Triangle.TryFactor(lower, 12));
        Triangle.Solve(lower, solved);

        Assert.Equal(expected, solved, (a, b) => Math.Abs(a - b) < 1e-10);
        Assert.False(Triangle.TryFactor([1, 2, 1], 2));
    }

    [Fact]
    public void The_gradient_is_that_of_the_value()
    {
        var surface = new Surface(FeatureMap, [.. Normals(Surface.Size(FeatureMap, 2), 3)]);
        var (inputs, gradient) = (FeatureMap.Inputs([0.3, -1, 2]), new double[surface.Coefficients.Length]);
        double Nudged(int term, double by) =>
            (surface with { Coefficients = surface.Coefficients.SetItem(term, surface.Coefficients[term] + by) }).Value(inputs);

        surface.Gradient(inputs, 1, gradient);

        Assert.All(gradient, (slope, term) => Assert.Equal((Nudged(term, 1e-5) - Nudged(term, -1e-5)) / 2e-5, slope, 1e-6));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.2)]
    public void A_curved_valley_is_fitted_down_to_its_noise_and_doubted_beyond_its_data(double noise)
    {
        static double Valley(double[] x) => -(x[0] * x[0] + Math.Pow(x[1] - x[0] * x[2] / 2, 2) + x[2] * x[2]) / 2;
        var points = Normals(900, 4).Chunk(3).ToArray();
        double[] heights = [.. points.Zip(Normals(300, 5), (point, error) => Valley(point) + noise * error)];

        var (surface, error) = new SurfaceRegression(points, FeatureMap, 1e9, new RandomStream(6))
            .Fit(heights, new double[300], -8, 8, null);

        var misses = Normals(600, 7).Chunk(3).Select(point => Math.Abs(surface.At(point) - Valley(point))).Order().ToArray();
        Assert.InRange(misses[100], 0, 0.01 + noise / 3);
        Assert.InRange(error, 0.8 * noise, 0.03 + 1.3 * noise);
        Assert.True(surface.PredictiveVariance([5, -5, 5]) > 100 * surface.PredictiveVariance([0, 0, 0]));
    }

    private static double[] Normals(int count, ulong seed)
    {
        var normals = new double[count];
        new StreamKey(seed, 0, 0).At(0).FillNormal(normals);
        return normals;
    }
}
