using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using Plateau.SpectralCore.Randomness;

namespace Plateau.SpectralCore.Tests.Randomness;

public class RandomStreamTests
{
    private const int Draws = 2_000_000;

    [Fact]
    public void The_bits_are_those_of_SplitMix64()
    {
        var random = new RandomStream(1234567);

        Assert.Equal(
            [6457827717110365317, 3203168211198807973, 9817491932198370423],
            new[] { random.NextBits(), random.NextBits(), random.NextBits() });
    }

    [Theory]
    [InlineData(1, true)]
    [InlineData(1.01, false)]
    public void The_first_normal_of_each_step_is_normal_far_into_the_tails(double stretch, bool isNormal)
    {
        double[] edges = [double.NegativeInfinity, .. Enumerable.Range(-16, 33).Select(i => i / 4.0), double.PositiveInfinity];
        var counts = new int[edges.Length - 1];
        var key = new StreamKey(1, 2, 3);
        for (var step = 0; step < Draws; step++)
            counts[~Array.BinarySearch(edges, stretch * key.At(step).NextNormal()) - 1]++;

        var chiSquare = counts.Select(
            (count, i) => (Count: count, Due: Draws * (Normal.CDF(0, 1, edges[i + 1]) - Normal.CDF(0, 1, edges[i]))))
            .Sum(bin => Math.Pow(bin.Count - bin.Due, 2) / bin.Due);
        Assert.Equal(isNormal, chiSquare < ChiSquared.InvCDF(counts.Length - 1, 0.999));
    }

    [Theory]
    [InlineData(1, 0, 0, 0, true)]
    [InlineData(0, 1, 0, 0, true)]
    [InlineData(0, 0, 1, 0, true)]
    [InlineData(0, 0, 0, 1, true)]
    [InlineData(0, 0, 0, 0, false)]
    public void Neighbouring_seeds_stages_chains_and_steps_are_uncorrelated(
        ulong seed, int stage, int chain, int lag, bool independent)
    {
        const int Count = 100_000;
        double[] Series(StreamKey key, int from) => [.. Enumerable.Range(from, Count).Select(step => key.At(step).NextUniform())];

        var correlation = Correlation.Pearson(Series(default, 0), Series(new StreamKey(seed, stage, chain), lag));

        Assert.Equal(independent, Math.Abs(correlation) < 4 / Math.Sqrt(Count));
    }

    [Theory]
    [InlineData(0.4)]
    [InlineData(6)]
    public void Gamma_draws_have_their_shape_as_their_mean(double shape)
    {
        const int Count = 100_000;
        var mean = Enumerable.Range(0, Count).Average(step => default(StreamKey).At(step).NextGamma(shape));

        Assert.Equal(shape, mean, 4 * Math.Sqrt(shape / Count));
    }
}
