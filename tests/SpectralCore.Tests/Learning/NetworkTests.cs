using Plateau.SpectralCore.Algebra;
using Plateau.SpectralCore.Learning.Networks;
using Plateau.SpectralCore.Methods;
using Plateau.SpectralCore.Randomness;
using Plateau.SpectralCore.Tests.Probing;

namespace Plateau.SpectralCore.Tests.Learning;

public class NetworkTests
{
    [Fact]
    public void A_network_learns_a_wavy_ridge_and_predicts_points_that_it_has_not_seen()
    {
        var random = new RandomStream(1);
        double[][] points = [.. Enumerable.Range(0, 900).Select(_ => random.NextNormal())
            .Select(x => new[] { x, Math.Sin(2 * x) + 0.3 * random.NextNormal() })];
        var values = Array.ConvertAll(points, x => -x[0] * x[0] / 2 - Math.Pow((x[1] - Math.Sin(2 * x[0])) / 0.2, 2) / 2);
        var start = NetworkSurface.Untrained(new Ellipsoid([0, 0], [1, 0, 0.8]), 0, ref random);
        var term = new SurfaceTerm(start, points[..800]);

        StochasticDescent.Run([term], values[..800], level: -8, work: 0, firstRate: 0.01, random);

        double Error(NetworkSurface surface) =>
            Enumerable.Range(800, 100).Average(n => Math.Abs(surface.At(points[n]) - values[n]));
        Assert.InRange(Error(term.Trained), 0, 0.1);
        Assert.True(Error(start) > 0.5);
    }

    [Fact]
    public void The_far_arms_of_a_weak_detection_are_reached()
    {
        // The signal is seen at one place. At two others it is nearly taken up by the backgrounds, which then follow it closely.
        static double Bell(double place, double centre, double width) => Math.Exp(-Math.Pow((place - centre) / width, 2) / 2);
        static double Signal(double amplitude, double place) => 2.6 * amplitude * Bell(place, 0.3, 0.05)
            - amplitude * amplitude / 2 * (1 - 0.93 * Bell(place, -0.6, 0.12) - 0.85 * Bell(place, 0.9, 0.1));
        var marginal = Enumerable.Range(0, 400).Select(i => Enumerable.Range(0, 300)
            .Sum(j => Math.Exp(Signal((j + 0.5) / 50, (i + 0.5) / 200 - 1)))).ToArray();
        var shape = new Shape(
            [
                Shape.Flat("amplitude", 0, 6, 2.5, 0.3), Shape.Flat("place", -1, 1, 0.3, 0.02), Shape.Flat("b1", -9, 9, 0, 0.2),
                Shape.Flat("b2", -9, 9, 0, 0.2),
            ],
            x => Signal(x[0], x[1]) + Targets.Gaussian([x[2] - x[0] * Math.Sin(3 * x[1]), x[3] - x[0] * x[1] * x[1]], 0, 0.25),
            x => x[1], place => marginal.Take((int)Math.Round(200 * (place + 1))).Sum() / marginal.Sum());

        var run = shape.Problem(Method.Auto, seed: 1).Run(shape.LogLikelihood);

        Assert.True(run.Converged, run.Verdict?.Message);
        Assert.InRange(Shape.Error(shape.Ranks(run)), 0, 4);
        Assert.True(Shape.Error([.. shape.Ranks(run).Where(rank => rank > 0.03)]) > 4);
        Assert.InRange(run.Tally.Calls, 1000, 12_000);
    }
}
