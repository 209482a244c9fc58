using MathNet.Numerics;
using Plateau.SpectralCore.Algebra;
using Plateau.SpectralCore.Learning;
using Plateau.SpectralCore.Methods;
using Plateau.SpectralCore.Priors;
using static Plateau.SpectralCore.Tests.Learning.Learnt;

namespace Plateau.SpectralCore.Tests.Learning;

public class ManyParametersTests
{
    private const int Dimension = 70;

    [Theory]
    [InlineData(false, 6000)]
    [InlineData(true, 1800)]
    public void Seventy_correlated_bounded_and_ignored_parameters_are_learnt(bool fast, int calls)
    {
        // The first sixty are a first-order autoregression; then five are cut at their peak, and five are left to their prior.
        Parameter[] parameters =
        [
            .. Targets.Box(60),
            .. Enumerable.Range(0, 10)
            .Select(i => new Parameter($"y{i}", Distribution.Uniform(0, 6), Distribution.Normal(1, 0.1))),
        ];
        var problem = Auto(parameters) with { Fast = fast ? new FastParameters([0, 1, 2], 0.01) : null };

        var run = problem.Run(x => -x[0] * x[0] / 2 + Targets.Gaussian(x[60..65])
            + Targets.Gaussian([.. Enumerable.Range(1, 59).Select(i => x[i] - 0.96 * x[i - 1])], 0, 0.28));

        Assert.IsType<KeptRound>(run.Record.Stage.Judge);
        Assert.All([0, 30, 59], i => Assert.True(run.Matches(i, 0, 1)));
        Assert.True(run.Matches(60, Math.Sqrt(2 / Math.PI), Math.Sqrt(1 - 2 / Math.PI), kurtosis: 4));
        Assert.True(run.Matches(Dimension - 1, 3, Math.Sqrt(3)));
        Assert.False(run.Matches(30, 0, 1.3));
        Assert.InRange(run.Tally.Calls, 500, calls);
    }

    [Theory]
    [InlineData(0, -1, 2)]
    [InlineData(0, double.NegativeInfinity, 0.5)]
    [InlineData(-12, 0, double.PositiveInfinity)]
    [InlineData(100, 0, 1)]
    public void A_truncated_normal_is_drawn_by_its_own_density(double mean, double min, double max)
    {
        var cut = new TruncatedNormal(mean, 1.5, min, max);

        var mass = Integrate.OnClosedInterval(x => Math.Exp(cut.LogDensity(x)), cut.At(0.1), cut.At(0.8));

        Assert.Equal(0.7, Math.Abs(mass), 1e-7);
        Assert.InRange(cut.At(1e-12), min, max);
    }
}
