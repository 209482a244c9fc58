using Plateau.SpectralCore.Chains;
using Plateau.SpectralCore.Diagnostics;
using static Plateau.SpectralCore.Diagnostics.ColumnRole;
using static Plateau.SpectralCore.Tests.Diagnostics.Series;

namespace Plateau.SpectralCore.Tests.Diagnostics;

public class ConvergenceTestTests
{
    private const int Steps = 1024;

    [Fact]
    public void The_example_of_the_manual_passes()
    {
        double[][] chains = ChainSet(4, 0.9, 5000, seed: 1);

        Diagnosis result = ConvergenceTest.Run(chains, new StopRule(R: 0.01));

        Assert.True(result.Passed);
        Assert.Equal(0, result.StepsToGo);
        Assert.Equal(result.Columns[0].P0 / 20_000, result.Columns[0].R, 1e-15);
        Assert.Equal(SpectralTest.Fit(chains).P0, result.Columns[0].P0);
    }

    [Fact]
    public void Chains_of_different_lengths_are_refused() =>
        Assert.Throws<ArgumentException>(() => ConvergenceTest.Run([new double[10], new double[12]]));

    [Theory]
    [InlineData(Sampled, 0.1, Shortfall.NeverMoved)]
    [InlineData(Sampled, double.NaN, Shortfall.NeverMoved)]
    [InlineData(Derived, 0.1, Shortfall.None)]
    [InlineData(Derived, double.NaN, Shortfall.None)]
    [InlineData(Derived, double.NegativeInfinity, Shortfall.None)]
    public void A_constant_holds_the_run_only_if_it_is_sampled(ColumnRole role, double value, Shortfall expected) =>
        Assert.Equal(expected, Beside(role, _ => [.. Enumerable.Repeat(value, Steps)]).Shortfall);

    [Fact]
    public void A_derived_constant_may_differ_by_rounding() =>
        Assert.True(Beside(Derived, chain => [.. Enumerable.Repeat(1 + chain * 2.3e-16, Steps)]).Passed);

    [Theory]
    [InlineData(Sampled, false, false)]
    [InlineData(Derived, false, false)]
    [InlineData(Ignored, true, true)]
    [InlineData(LogPosterior, false, true)]
    [InlineData(LogPosterior, true, false)]
    public void A_slow_column_counts_by_its_role(ColumnRole role, bool secondMoments, bool passes) =>
        Assert.Equal(passes, Beside(role, chain => Autoregressive(0.995, Steps, 2, chain), secondMoments).Passed);

    [Fact]
    public void The_columns_are_the_sampled_and_derived_and_the_worst_is_named()
    {
        var digest = Digest(Steps, [.. new[] { 0.999, 0.5, 0.999, 0.98, 0.9 }.Select((rho, i) => Autoregressive(rho, Steps, i))]);

        var diagnosis = ConvergenceTest.Run([digest], [LogPosterior, Sampled, Ignored, Sampled, Derived], new StopRule());

        Assert.Equal([1, 3, 4], diagnosis.Columns.Select(column => column.Column));
        Assert.Equal([true, false, false], diagnosis.Columns.Select(column => column.Passed));
        Assert.Equal(1, diagnosis.Worst);
    }

    [Theory]
    [InlineData(1 << 10)]
    [InlineData(1 << 7)]
    public void Second_moments_see_white_chains_whose_width_wanders(int capacity)
    {
        ChainDigest[] steady = [.. ChainSet(4, 0, Steps, seed: 1).Select(chain => Digest(capacity, chain))];
        ChainDigest[] wandering = [.. ChainSet(4, 0, Steps, seed: 1).Select((chain, index) =>
            Digest(capacity, [.. chain.Zip(Autoregressive(0.998, Steps, 2, index), (x, width) => x * Math.Exp(width / 2))]))];

        Assert.True(ConvergenceTest.Run(steady, [Sampled], new StopRule(), secondMoments: true).Passed);
        Assert.True(ConvergenceTest.Run(wandering, [Sampled], new StopRule()).Passed);
        Assert.False(ConvergenceTest.Run(wandering, [Sampled], new StopRule(), secondMoments: true).Passed);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public void A_limit_on_R_minus_one_holds_the_run(int count)
    {
        var chains = ChainSet(count, 0.9, 4 * Steps, seed: 1);
        var loose = ConvergenceTest.Run(chains, new StopRule(RMinusOne: 0.2));

        var tight = ConvergenceTest.Run(chains, new StopRule(RMinusOne: loose.RMinusOne / 3));

        Assert.True(loose.Passed);
        Assert.Equal(Shortfall.RMinusOne, tight.Shortfall);
        Assert.Equal(2.0 * tight.Steps, tight.StepsToGo, 1.0);
    }

    [Fact]
    public void A_limit_on_the_tails_holds_the_run()
    {
        var diagnosis = ConvergenceTest.Run(ChainSet(4, 0.9, Steps, seed: 1), new StopRule(Tails: new TailRule(2, 0.2)));

        var independentInTails = 0.0455003 * diagnosis.Steps / diagnosis.Columns[0].P0;
        Assert.Equal(Shortfall.Tails, diagnosis.Shortfall);
        Assert.Equal(1 / Math.Sqrt(independentInTails), diagnosis.TailError, 1e-6);
        Assert.Equal(25 / independentInTails, (diagnosis.Steps + diagnosis.StepsToGo) / (double)diagnosis.Steps, 1e-3);
    }

    [Fact]
    public void The_forecast_is_the_length_at_which_r_is_met()
    {
        var totals = Enumerable.Range(0, 50).Select(seed => ConvergenceTest.Run(ChainSet(4, 0.9, 512, seed), new StopRule(0.001)))
            .Select(diagnosis => diagnosis.Steps + diagnosis.StepsToGo);

        Assert.InRange(totals.Average() / 19_000, 0.9, 1.2);
    }

    [Fact]
    public void The_means_test_allows_for_many_columns()
    {
        var alarms = Enumerable.Range(0, 100).Count(seed => ConvergenceTest.Run(
            [.. Enumerable.Range(0, 4).Select(chain => Digest(64, ChainSet(100, 0, 64, 4 * seed + chain)))],
            [.. Enumerable.Repeat(Sampled, 100)], new StopRule(0.02)).Shortfall == Shortfall.ChainsDisagree);

        Assert.InRange(alarms, 0, 5);
    }

    private static Diagnosis Beside(ColumnRole role, Func<int, double[]> column, bool secondMoments = false) =>
        ConvergenceTest.Run(
            [.. ChainSet(4, 0.5, Steps, seed: 1).Select((healthy, chain) => Digest(Steps, healthy, column(chain)))],
            [Sampled, role], new StopRule(), secondMoments);
}
