using System.Numerics;
using MathNet.Numerics.Statistics;
using Plateau.SpectralCore.Diagnostics;

namespace Plateau.SpectralCore.Tests.Diagnostics;

public class SpectralTestTests
{
    [Theory]
    [InlineData(1, 64)]
    [InlineData(2, 31)]
    [InlineData(3, 304)]
    [InlineData(4, 101)]
    [InlineData(2, 300)]
    [InlineData(1, 111)]
    public void The_periodogram_is_the_papers_sum_over_the_pooled_variance(int count, int steps)
    {
        var chains = Series.ChainSet(count, 0.5, steps, seed: 1).Select(chain => chain.Plus(_ => 7)).ToArray();
        var variance = chains.SelectMany(chain => chain).PopulationVariance();

        var power = SpectralTest.Fit(chains).Periodogram.Power.ToArray();

        Assert.Equal(steps / 2 - 1, power.Length);
        Assert.All(power, (p, at) => Assert.Equal(chains.Average(chain => Power(chain, at + 1)) / variance, p, 1e-9));
    }

    [Theory]
    [InlineData(1, 3000)]
    [InlineData(4, 768)]
    [InlineData(16, 384)]
    public void The_template_finds_an_autoregressive_spectrum(int count, int steps)
    {
        var fits = Enumerable.Range(0, 100).Select(seed => SpectralTest.Fit(Series.ChainSet(count, 0.9, steps, seed))).ToArray();

        // Single fits scatter by 20%, so their median by 2.5%. The template's shape is itself a few per cent off.
        Assert.InRange(fits.Select(fit => fit.P0).Median() / 19, 0.92, 1.14);
        Assert.InRange(fits.Select(fit => fit.Alpha).Median(), 1.85, 2.05);
        Assert.InRange(fits.Select(fit => fit.JStar).Median() / (steps / (19 * Math.PI)), 0.88, 1.08);
    }

    [Fact]
    public void The_fit_is_the_least_squares_minimum()
    {
        // ψ(8) − ln 8. These chains turn over late enough for every mode to be fitted.
        const double logBias = -0.0638000637;
        for (var seed = 0; seed < 20; seed++)
        {
            var fit = SpectralTest.Fit(Series.ChainSet(8, 0.5, 200, seed));
            var (best, power) = (fit.Template, fit.Periodogram.Power.ToArray());
            var grid =
                from p0 in new[] { 0.5, 0.95, 1, 1.05, 2 }
                from alpha in new[] { 0.7, 0.97, 1, 1.03, 1.4 }
                from jStar in new[] { 0.5, 0.95, 1, 1.05, 2 }
                select new Template(p0 * best.P0, Math.Clamp(alpha * best.Alpha, 1, 3), jStar * best.JStar);

            // Binning the high modes may cost a little; one standard error in any parameter costs 0.13.
            Assert.InRange(Squares(best) - grid.Min(Squares), 0, 0.05);

            double Squares(Template template) =>
                power.Select((p, at) => Math.Pow(Math.Log(p / template.At(at + 1)) - logBias, 2)).Sum();
        }
    }

    [Theory]
    [InlineData(0, 1 << 17)]
    [InlineData(0.3, 1 << 17)]
    [InlineData(0.6, 1 << 17)]
    [InlineData(0.9, 1 << 17)]
    [InlineData(0.9, 1 << 14)]
    [InlineData(0.9, 1 << 12)]
    [InlineData(0, 1 << 12)]
    public void P0_is_right_at_any_correlation_and_block_size(double rho, int capacity)
    {
        var fits = Enumerable.Range(0, 4).Select(
            seed => SpectralTest.Fit([Series.Digest(capacity, Series.Autoregressive(rho, 1 << 16, seed))], 0));

        // Each estimate is good to 6% or better.
        Assert.InRange(fits.Average(fit => fit.P0) / ((1 + rho) / (1 - rho)), 0.91, 1.09);
    }

    [Fact]
    public void A_white_chain_has_a_flat_template_and_no_slope()
    {
        var fit = SpectralTest.Fit(Series.Autoregressive(0, 4096, seed: 1));

        Assert.Equal(1, fit.Template.At(1), 1e-9);
        Assert.Equal(1, fit.Template.At(2000), 1e-9);
        Assert.Equal(double.NaN, fit.Alpha);
        Assert.InRange(fit.JStar, 1000, 2048);
    }

    [Fact]
    public void A_second_time_scale_raises_P0_to_its_own_level()
    {
        // A tenth of the variance has P0 = 999 and the rest 9.
        var levels = Enumerable.Range(0, 20).Select(seed =>
        {
            var slow = Series.Autoregressive(0.998, 1 << 15, seed, chain: 1);
            return SpectralTest.Fit(Series.Autoregressive(0.8, 1 << 15, seed).Plus(i => slow[i] / 3)).P0;
        });

        Assert.InRange(levels.Median() / 108, 0.7, 1.5);
    }

    [Theory]
    [InlineData(1e-12, 0)]
    [InlineData(1e-6, 1e3)]
    [InlineData(1e100, 0)]
    public void Scale_and_offset_change_nothing(double scale, double offset)
    {
        var chains = Series.ChainSet(4, 0.9, 1024, seed: 1);

        var moved = SpectralTest.Fit([.. chains.Select(chain => Array.ConvertAll(chain, x => offset + scale * x))]);

        Assert.Equal(SpectralTest.Fit(chains).P0, moved.P0, 1e-3);
    }

    private static double Power(double[] chain, int mode)
    {
        var sum = chain.Select((x, i) => Complex.FromPolarCoordinates(x, Math.Tau * mode * i / chain.Length))
            .Aggregate(Complex.Add);
        return sum.Magnitude * sum.Magnitude / chain.Length;
    }
}
