using MathNet.Numerics.LinearAlgebra;
using Plateau.SpectralCore.Chains;
using Plateau.SpectralCore.Priors;
using Plateau.SpectralCore.Proposals;
using Plateau.SpectralCore.Randomness;

namespace Plateau.SpectralCore.Tests.Chains;

public class KernelTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    [InlineData(7)]
    [InlineData(17)]
    public void A_step_is_the_Cholesky_factor_times_unit_normals(int dimension)
    {
        var covariance =
            Matrix<double>.Build.Dense(dimension, dimension, (i, j) => (i + 1) * (j + 1) * Math.Pow(0.8, Math.Abs(i - j)));
        var from = Vector<double>.Build.Dense(dimension, i => i);
        var (normals, to) = (new double[dimension], new double[dimension]);
        var (first, second) = (new RandomStream(9), new RandomStream(9));
        first.FillNormal(normals);

        GaussianWalk.Of(covariance, 0.5).Propose(from.ToArray(), 0, ref second, to);

        var expected = from + 0.5 * covariance.Cholesky().Factor * Vector<double>.Build.Dense(normals);
        Assert.Equal(expected, to, (a, b) => Math.Abs(a - b) < 1e-12);
    }

    [Fact]
    public void Cutting_a_chain_into_other_segments_gives_the_same_chain()
    {
        var (kernel, likelihood) = (Kernel(Distribution.Uniform(-9, 9)), new Formula(x => Targets.Gaussian(x)));
        double[] Rows(params int[] lengths)
        {
            var (head, step, rows) = (kernel.Plan.Start, 0L, new List<double>());
            foreach (var length in lengths)
            {
                var segment = Walk(new ChainRunner(kernel, head, step), likelihood, length);
                (head, step) = (segment.End(head), segment.To);
                rows.AddRange(segment.Rows);
            }
            return [.. rows];
        }

        Assert.Equal(Rows(300), Rows(1, 1, 97, 200, 1));
        Assert.NotEqual(Rows(300), Rows(280));
    }

    [Fact]
    public void A_point_outside_the_prior_costs_no_call()
    {
        var kernel = Kernel(Distribution.Uniform(-0.5, 0.5));
        var likelihood =
            new Formula(x => Math.Abs(x[0]) <= 0.5 ? 0 : throw new InvalidOperationException("Called outside the prior."));

        var segment = Walk(new ChainRunner(kernel, kernel.Plan.Start, 0), likelihood, 1000);

        Assert.Equal(likelihood.Calls, segment.Tally.Calls);
        Assert.InRange(likelihood.Calls, 1, 999);
    }

    [Fact]
    public void Zero_likelihood_and_failures_are_never_accepted_and_are_counted_apart()
    {
        var kernel = Kernel(Distribution.Uniform(-9, 9));
        var likelihood = new Formula(x => x[0] switch
        {
            < -2 => double.NaN,
            < -1 => double.NegativeInfinity,
            > 2 => throw new PointFailedException("no"),
            > 1 => double.PositiveInfinity,
            _ => 0,
        });

        var segment = Walk(new ChainRunner(kernel, kernel.Plan.Start, 0), likelihood, 1000);

        Assert.All(segment.Rows.Chunk(2), row => Assert.InRange(row[1], -1, 1));
        Assert.Equal(3, segment.Failures.Select(failure => failure.Cause).Distinct().Count());
        Assert.True(segment.Tally.Forbidden > 0);
        Assert.Equal(segment.Tally.Calls, segment.MovedAt.Length + segment.Tally.Forbidden + segment.Tally.Failed);
    }

    [Theory]
    [InlineData(-1e30, true)]
    [InlineData(-0.5 * 1e100, true)]
    [InlineData(-1e300, true)]
    [InlineData(double.MinValue, true)]
    [InlineData(float.MinValue, true)]
    [InlineData(-1.2345678912345e40, false)]
    [InlineData(-5e11, false)]
    public void A_huge_round_constant_is_zero_likelihood_and_a_real_value_is_not(double value, bool isZero)
    {
        Assert.Equal(isZero ? double.NegativeInfinity : value, Call.Make(new Formula(_ => value), [0], [], out var failure));
        Assert.Null(failure);
    }

    private static Metropolis Kernel(Distribution prior)
    {
        var space = new ParameterSpace([new Parameter("x", prior)]);
        var start = new ChainPoint([space.LogPrior([0]), 0], 1);
        return new Metropolis(space, new ChainPlan(start, new Proposal(new GaussianWalk([2.4]))), new StreamKey(1, 0, 0));
    }

    private static Segment Walk(ChainRunner runner, ILikelihood likelihood, int steps)
    {
        for (var i = 0; i < steps; i++)
            runner.Advance(likelihood);
        return runner.Cut();
    }
}
