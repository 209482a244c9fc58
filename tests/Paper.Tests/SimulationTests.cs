using Plateau.Paper.Simulation;
using Plateau.SpectralCore.Randomness;

namespace Plateau.Paper.Tests;

public class SimulationTests
{
    [Fact]
    public void A_walk_is_the_same_however_it_is_read()
    {
        Walk Fresh() => new(Known.Standard, 1.1, new StreamKey(1, 0, 0));
        var (whole, inParts) = (Fresh().Series(3000), Fresh());

        Assert.Equal(whole, inParts.Series(1).Concat(inParts.Series(1500)).Concat(inParts.Series(1499)));
        Assert.Equal(whole, Fresh().Digest(3000).Thinned(0));
    }

    [Fact]
    public void The_calculation_gives_the_known_efficiency_of_a_Gaussian() =>
        Assert.Equal(Known.ByDimension[1].Value, ExactChain.P0(Target.Gaussian(1).Density, 2.4, 7), 0.05);

    [Theory]
    [InlineData(0, 0.7)]
    [InlineData(3, 2.4)]
    public void The_sampler_the_direct_simulation_and_the_calculation_agree(double a, double step)
    {
        var (bench, target) = (new Bench(1, 0, 1), Target.TwoPeaks(a));
        var exact = new Estimate(ExactChain.P0(target.Density, step, a + 7), 0);

        var measured = Efficiency.Of(bench, target, step, 2048);

        Assert.True(Comparison.With("sampler", "", measured.P0, exact, "").Holds);
        Assert.True(Comparison.With("direct", "", DirectSimulation.Repeat(bench, target, measured), exact, "").Holds);
        Assert.False(Comparison.With("half the step", "", Efficiency.Of(bench, target, step / 2, 256).P0, exact, "").Holds);
    }

    [Fact]
    public void The_straightened_crescent_is_the_crescent_times_the_Jacobian()
    {
        var (curved, straight) = (Target.Crescent(5), Target.StraightenedCrescent(5));

        Assert.All(new[] { (1.0, 0.0), (0.6, 0.79), (0.9, -0.45) }, point =>
        {
            var (x1, x2) = point;
            Assert.Equal(curved.Density([x1, x2]) - Math.Log(x1), straight.Density([x1 * x1 + x2 * x2 - 1, x2]), 1e-9);
        });
        Assert.Equal(double.NegativeInfinity, curved.Density([-1, 0]));
        Assert.Equal(double.NegativeInfinity, straight.Density([0, 1.1]));
    }
}
