using Plateau.SpectralCore.Chains;
using Plateau.SpectralCore.Diagnostics;

namespace Plateau.SpectralCore.Tests.Diagnostics;

public class GelmanRubinTests
{
    // From R on the same chains: gelman.diag(autoburnin = FALSE) of coda 0.19.4, and rhat of posterior 1.4.0.
    [Theory]
    [InlineData(2, 50, 0, 0, 1.1897651943, 1.0805992169)]
    [InlineData(4, 1000, 0, 0, 1.0105733162, 1.0146210924)]
    [InlineData(4, 301, 0.2, 0, 1.3500943125, 1.2073918922)]
    [InlineData(8, 200, 0, 0.5, 1.0904881524, 1.1275242691)]
    public void R_hat_is_that_of_coda_and_posterior(
        int count, int steps, double shift, double stretch, double coda, double posterior)
    {
        var chains = Enumerable.Range(0, count)
            .Select(c => Array.ConvertAll(Generate(c, steps, 0), x => x * (1 + stretch * c) + shift * c)).ToArray();

        Assert.Equal(coda, GelmanRubin.Classic(chains), 1e-9);
        Assert.Equal(posterior, GelmanRubin.RankNormalised(chains), 1e-9);
        Assert.Equal(
            posterior, GelmanRubin.RankNormalised([.. chains.Select(c => Array.ConvertAll(c, x => Math.ScaleB(x, -70)))]), 1e-9);
    }

    // From GetDist 1.7.7's getGelmanRubin on the same chains.
    [Theory]
    [InlineData(2, 400, 0.0818759702)]
    [InlineData(4, 1000, 0.0347241784)]
    [InlineData(8, 200, 0.0958081788)]
    public void R_minus_one_is_that_of_GetDist_at_any_scale(int count, int steps, double getDist)
    {
        Assert.Equal(getDist, GelmanRubin.LargestEigenvalue(Correlated(count, steps, 100), [0, 1, 2]), 1e-9);
        Assert.Equal(getDist, GelmanRubin.LargestEigenvalue(Correlated(count, steps, 1e-12), [2, 0, 1]), 1e-9);
    }

    [Fact]
    public void A_figure_that_cannot_be_had_is_not_a_number()
    {
        Assert.Equal(double.NaN, GelmanRubin.Classic([Generate(0, 100, 0)]));
        Assert.Equal(double.NaN, GelmanRubin.Classic([new double[100], new double[100]]));
        Assert.Equal(double.NaN, GelmanRubin.RankNormalised([new double[100], new double[100]]));
        Assert.Equal(double.NaN, GelmanRubin.LargestEigenvalue(Correlated(1, 100, 1), [0, 1, 2]));
        Assert.Equal(double.NaN, GelmanRubin.LargestEigenvalue(Correlated(4, 100, 0), [0, 1, 2]));
    }

    private static ChainDigest[] Correlated(int count, int steps, double scale) => [.. Enumerable.Range(0, count).Select(c =>
    {
        var (first, second) = (Generate(c, steps, 0), Generate(c, steps, 1));
        return Series.Digest(
            64, first, first.Plus(i => 0.1 * second[i]), Array.ConvertAll(Generate(c, steps, 2), x => scale * x));
    })];

    // Simple enough to repeat exactly in R and Python. A third of the steps are rejected, so ranks have ties.
    private static double[] Generate(int chain, int steps, int column)
    {
        var (series, state, x) = (new double[steps], 1L + 1000 * chain + 77777 * column, 0.0);
        for (var i = 0; i < steps; i++)
        {
            state = state * 48271 % int.MaxValue;
            series[i] = x = state % 3 == 0 ? x : 0.8 * x + (double)state / int.MaxValue - 0.5;
        }
        return series;
    }
}
