using Plateau.SpectralCore.Diagnostics;
using Plateau.SpectralCore.Randomness;
using static Plateau.SpectralCore.Tests.Diagnostics.Series;

namespace Plateau.SpectralCore.Tests.Diagnostics;

public class FalsePassTests
{
    private const int Seeds = 40;

    [Theory]
    [InlineData(1, 0.9, 8192)]
    [InlineData(4, 0.9, 2048)]
    [InlineData(16, 0.9, 1024)]
    [InlineData(4, 0, 128)]
    [InlineData(256, 0, 30)]
    public void The_healthy_chains_that_the_other_tests_spoil_pass(int count, double rho, int steps) =>
        Assert.InRange(Passes(Seeds, seed => ChainSet(count, rho, steps, seed)), Seeds - 3, Seeds);

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public void White_chains_need_one_over_r_steps(int count)
    {
        for (var steps = 0; steps * count <= 90; steps++)
            Assert.Equal(0, Passes(5, seed => ChainSet(count, 0, steps, seed)));
    }

    [Fact]
    public void Many_chains_shorter_than_their_correlation_time_fail() =>
        Assert.Equal(0, Passes(Seeds, seed => ChainSet(256, 0.95, 48, seed)));

    [Fact]
    public void A_random_walk_fails() => Assert.Equal(0, Passes(Seeds, seed => ChainSet(1, 0.999999, 8192, seed)));

    [Theory]
    [InlineData(1, 0.9, 8192, 2)]
    [InlineData(4, 0.9, 2048, 2)]
    [InlineData(1, 0, 8192, 0.6)]
    public void A_drift_fails(int count, double rho, int steps, double total) =>
        Assert.Equal(
            0, Passes(Seeds, seed => [.. ChainSet(count, rho, steps, seed).Select(c => c.Plus(i => total * i / steps))]));

    [Theory]
    [InlineData(800, 3)]
    [InlineData(80, 5)]
    [InlineData(16, 12)]
    public void One_late_jump_fails(int stepsAfter, double height) =>
        Assert.Equal(0, Passes(Seeds, seed => [Autoregressive(0.9, 8192, seed).Plus(i => i < 8192 - stepsAfter ? 0 : height)]));

    [Fact]
    public void One_brief_visit_to_another_peak_fails() =>
        Assert.Equal(0, Passes(Seeds, seed => [Autoregressive(0.9, 8192, seed).Plus(i => i is > 3000 and < 3040 ? 12 : 0)]));

    [Fact]
    public void Rare_jumps_fail() => Assert.Equal(0, Passes(Seeds, seed =>
    {
        var random = new RandomStream((ulong)seed);
        int[] jumps = [.. Enumerable.Range(0, 1 + seed % 8).Select(_ => random.NextIndex(8192))];
        return [Autoregressive(0.6, 8192, seed).Plus(i => 8 * (jumps.Count(at => at <= i) % 2))];
    }));

    // The slow part has a fifth of the variance, so the true r is 0.05.
    [Fact]
    public void A_second_time_scale_fails() => Assert.InRange(Passes(Seeds, seed =>
    {
        var slow = Autoregressive(0.999, 8192, seed, chain: 1);
        return [Autoregressive(0.6, 8192, seed).Plus(i => slow[i] / 2)];
    }), 0, 1);

    [Fact]
    public void A_white_chain_that_sticks_in_a_tail_fails() => Assert.Equal(0, Passes(Seeds, seed =>
    {
        var chains = ChainSet(4, 0, 128, seed);
        chains[2].AsSpan(40, 30).Fill(2.5);
        return chains;
    }));

    [Theory]
    [InlineData(4, 2048)]
    [InlineData(16, 1024)]
    public void One_chain_stuck_at_the_centre_fails(int count, int steps) => Assert.Equal(0, Passes(Seeds, seed =>
    {
        var chains = ChainSet(count, 0.9, steps, seed);
        chains[1].AsSpan(steps / 8).Clear();
        return chains;
    }));

    [Theory]
    [InlineData(4, 0.9, 2048, 1)]
    [InlineData(256, 0, 30, 3)]
    public void One_chain_apart_is_named_as_the_cause(int count, double rho, int steps, double gap)
    {
        for (var seed = 0; seed < 10; seed++)
        {
            var chains = ChainSet(count, rho, steps, seed);
            chains[0] = chains[0].Plus(_ => gap);

            Assert.Equal(Shortfall.ChainsDisagree, ConvergenceTest.Run(chains).Shortfall);
        }
    }

    [Fact]
    public void Any_values_of_any_length_get_a_verdict_and_a_forecast()
    {
        double[] odd = [0, 1, -1, 1e-300, 1e300, double.NaN, double.PositiveInfinity, double.MaxValue, double.Epsilon];
        var random = new RandomStream(1);
        for (var trial = 0; trial < 4000; trial++)
        {
            var (steps, kinds, hold) = (random.NextIndex(70), 1 + random.NextIndex(odd.Length), 1 + random.NextIndex(40));
            var chains = new double[1 + random.NextIndex(4)][];
            foreach (ref var chain in chains.AsSpan())
            {
                chain = new double[steps];
                for (var i = 0; i < steps; i++)
                    chain[i] = i % hold == 0 ? odd[random.NextIndex(kinds)] : chain[i - 1];
            }

            var diagnosis = ConvergenceTest.Run(
                [.. chains.Select(chain => Digest(trial % 2 == 0 ? 16 : 128, chain))], [ColumnRole.Sampled],
                new StopRule(0.001, RMinusOne: 0.01, new TailRule(2, 0.2)), secondMoments: true);

            Assert.False(diagnosis.Passed);
            Assert.InRange(diagnosis.StepsToGo, 1, 1_000_000_000);
            Assert.False(GelmanRubin.RankNormalised(chains) < 0);
        }
    }
}
