using Plateau.SpectralCore.Priors;

namespace Plateau.SpectralCore.Tests.Priors;

public class DistributionTests
{
    // ppf(0.3), and logpdf there, from SciPy 1.10.
    [Theory]
    [InlineData(Family.Uniform, 1, 3, 0, 0, 1.9, -1.0986122886681096)]
    [InlineData(Family.Norm, 1, 3, 0, 0, -0.5732015381241227, -2.15504877073701)]
    [InlineData(Family.TruncNorm, 1, 3, -1, 2, 0.27278854633231875, -1.8467643330119565)]
    [InlineData(Family.TruncNorm, 1, 3, 9, 12, 28.117226555503315, 0.7581551768763339)]
    [InlineData(Family.HalfNorm, 1, 3, 0, 0, 2.1559613992227034, -1.3986395722291096)]
    [InlineData(Family.LogNorm, 1, 3, 0.7, 0, 3.078261921589907, -1.4312934679026492)]
    [InlineData(Family.LogUniform, 0, 1, 1e-3, 50, 0.02568567607415555, 1.280446011725131)]
    [InlineData(Family.Expon, 1, 3, 0, 0, 2.0700248318161973, -1.455287232606842)]
    [InlineData(Family.Beta, 1, 3, 0.5, 4, 1.0586705945076222, 0.8989624335231914)]
    [InlineData(Family.Beta, 1, 3, 200, 90, 3.0271668830906937, 1.4341989640967632)]
    [InlineData(Family.Gamma, 1, 3, 2.5, 0, 5.49986219913986, -2.2750974976820957)]
    [InlineData(Family.Gamma, 1, 3, 400, 0, 1168.8257894468356, -5.132711294548189)]
    [InlineData(Family.Cauchy, 1, 3, 0, 0, -1.1796275840160826, -2.667212885518193)]
    public void Quantiles_and_densities_are_those_of_SciPy(
        Family family, double loc, double scale, double a, double b, double quantile, double logDensity)
    {
        var prior = Distribution.Of(family, loc, scale, a, b);

        Assert.Equal(quantile, prior.Quantile(0.3), 1e-8 * Math.Abs(quantile));
        Assert.Equal(logDensity, prior.LogDensity(quantile), 1e-9);
        Assert.Equal(double.NegativeInfinity, prior.LogDensity(Math.BitDecrement(prior.Min)));
        Assert.Equal(double.NegativeInfinity, prior.LogDensity(double.NaN));
        Assert.All([1e-12, 1 - 1e-12], p => Assert.True(double.IsFinite(prior.Quantile(p))));
    }

    [Fact]
    public void A_periodic_parameter_wraps_and_unwraps_by_whole_periods()
    {
        var space = new ParameterSpace(
            [new("angle", Distribution.Uniform(-1, 3), Periodic: true), new("plain", Distribution.Uniform(0, 1))]);
        double[] position = [11.5, 7];

        space.Wrap(position);
        Assert.Equal([-0.5, 7], position);
        space.Unwrap(position, [2.9, 0]);
        Assert.Equal([3.5, 7], position);
    }
}
