using Plateau.SpectralCore.Diagnostics;
using Plateau.SpectralCore.Methods;
using Plateau.SpectralCore.Priors;
using Plateau.SpectralCore.Refinement;

namespace Plateau.SpectralCore.Tests.Methods;

public class RecipeTests
{
    private const double R = 0.002;

    // Four standard errors. A width is known better than a mean: to √(r/2) of itself from as many independent points.
    private static readonly double Tolerance = 4 * Math.Sqrt(R);

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    [InlineData(16)]
    public void Over_200_campaigns_the_stop_is_honest_and_not_late(int chains)
    {
        const int Dimension = 3;
        var runs = Enumerable.Range(0, 200)
            .Select(seed => (Targets.Recipe(Targets.Box(Dimension), seed) with { Chains = chains }).Run(x => Targets.Gaussian(x)))
            .ToArray();

        var squaredError = runs.Average(run => Enumerable.Range(0, Dimension).Average(i => Math.Pow(run.Moments(i).Mean, 2)));
        Assert.All(runs, run => Assert.True(run.Converged));
        Assert.True(squaredError < 0.01, $"The mean squared error is {squaredError}.");
        Assert.True(chains != 4 || runs.Average(run => 4.0 * run.Record.Steps) < 2 * 330 * Dimension);
        // A quarter of each chain is too little, and the same measure says so.
        Assert.True(
            runs.Average(run => Math.Pow(run.Chains(0).Average(chain => chain[..(chain.Length / 4)].Average()), 2)) > 0.01);
    }

    [Theory]
    [InlineData(1000, 1000)]
    [InlineData(0.001, 0.001)]
    [InlineData(1000, 0.001)]
    public void A_proposal_a_thousand_times_too_wide_or_narrow_recovers(double first, double others)
    {
        var parameters = Enumerable.Range(0, 4)
            .Select(
                i => new Parameter($"x{i}", Distribution.Uniform(-1e5, 1e5), Distribution.Normal(2, 1), i == 0 ? first : others));

        var run = Sample(parameters, x => Targets.Gaussian(x));

        Assert.All(Enumerable.Range(0, 4), i => Assert.True(Matches(run, i, 0, 1)));
        Assert.InRange(run.Record.Acceptance, 0.2, 0.4);
        Assert.False(Matches(run, 0, 0, 1.4));
        Assert.False(Matches(run, 0, 0.4, 1));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Scales_fifteen_decades_apart_with_a_correlation_of_four_nines_are_sampled(bool search)
    {
        const double Rho = 0.9999;
        double[] scales = [1e-12, 1e3];
        var parameters = scales.Select(
            (s, i) => new Parameter($"x{i}", Distribution.Uniform(-1e4, 1e4), search ? null : Distribution.Normal(s, s)));

        var run = Sample(
            parameters, x => -(Math.Pow(x[0] / 1e-12, 2) + Math.Pow(x[1] / 1e3 - Rho * x[0] / 1e-12, 2) / (1 - Rho * Rho)) / 2);

        Assert.True(Matches(run, 0, 0, 1e-12) && Matches(run, 1, 0, 1e3));
    }

    [Fact]
    public void A_start_region_that_is_99_percent_invalid_starts()
    {
        var parameters =
            Enumerable.Range(0, 2).Select(i => new Parameter($"x{i}", Distribution.Uniform(0, 10), Distribution.Uniform(0, 10)));

        var run = Sample(parameters, x => x[0] < 1 && x[1] < 1 ? 0 : throw new PointFailedException("out of range"));

        Assert.True(Matches(run, 0, 0.5, Math.Sqrt(1 / 12.0)));
    }

    [Theory]
    [InlineData(false, 1600)]
    [InlineData(true, 20)]
    public void A_start_region_that_is_wholly_invalid_fails_soon_with_the_likelihoods_own_error(bool crashes, int mostCalls)
    {
        var run = Targets.Recipe(Targets.Box(2), 1).Run(_ => throw new PointFailedException("no data file", crashes));

        Assert.Equal(Outcome.NoStart, run.Verdict!.Outcome);
        Assert.Contains("no data file", run.Verdict.Message);
        Assert.InRange(run.Tally.Calls, 1, mostCalls);
    }

    [Fact]
    public void A_peak_on_the_seam_of_a_periodic_parameter_is_one_peak_and_is_tuned_whole()
    {
        var run = Sample(
            [new Parameter("angle", Distribution.Uniform(0, Math.Tau), Periodic: true)],
            x => -Math.Pow(Math.IEEERemainder(x[0], Math.Tau) / 0.1, 2) / 2);

        Assert.Single(run.Verdict!.Findings.Peaks);
        Assert.Equal(0.5, run.Chains(0).SelectMany(chain => chain).Average(angle => angle > Math.PI ? 1 : 0), Tolerance / 2);
        Assert.InRange(run.Record.Acceptance, 0.3, 0.6);
    }

    [Fact]
    public void A_flat_periodic_parameter_is_sampled_though_every_step_is_accepted()
    {
        var run =
            Sample([new Parameter("angle", Distribution.Uniform(0, 1), Distribution.Point(0.5), 1e-3, Periodic: true)], _ => 0);

        Assert.True(Matches(run, 0, 0.5, Math.Sqrt(1 / 12.0)));
    }

    [Theory]
    [InlineData(Method.Recipe)]
    [InlineData(Method.Auto)]
    public void A_parameter_that_never_moves_stalls_either_method(Method method)
    {
        var parameters = Targets.Box(2).Select(p => p with { Reference = Distribution.Point(1) });

        Assert.All([1, 2, 3], seed => Assert.Equal(
            Outcome.Stalled,
            (Targets.Recipe(parameters, seed) with { Method = method })
                .Run(x => x[1] == 1 ? -x[0] * x[0] / 2 : double.NegativeInfinity).Verdict!.Outcome));
    }

    [Fact]
    public void A_ridge_too_thin_for_a_random_walk_stalls_and_is_not_called_converged()
    {
        Parameter[] parameters =
        [
            new("x", Distribution.Uniform(0, 2), Distribution.Normal(1, 0.05)),
            new("y", Distribution.Uniform(-2, 2), Distribution.Normal(0, 0.1)),
        ];

        var run =
            Targets.Recipe(parameters, 1).Run(x => -Math.Pow((x[0] * x[0] + x[1] * x[1] - 1) / 4e-5, 2) / 2 - x[1] * x[1] / 0.18);

        Assert.Equal(Outcome.Stalled, run.Verdict!.Outcome);
        Assert.Contains("Change variables", run.Verdict.Message);
    }

    [Theory]
    [InlineData(8)]
    [InlineData(10)]
    public void Auto_follows_a_very_thin_ridge_to_its_ends(int seed)
    {
        Parameter[] parameters =
        [
            new("x", Distribution.Uniform(0, 2), Distribution.Point(1), 0.05),
            new("y", Distribution.Uniform(-2, 2), Distribution.Point(0), 0.1),
        ];
        var problem = Targets.Recipe(parameters, seed) with { Method = Method.Auto, Stop = new StopRule(R) };

        var run = problem.Run(x => -Math.Pow((x[0] * x[0] + x[1] * x[1] - 1) / 3.6e-4, 2) / 2 - x[1] * x[1] / 0.18);

        Assert.True(run.Converged && Matches(run, 1, 0, 0.3225), $"It ended on {run.Moments(1)}.");
    }

    [Fact]
    public void The_burn_in_cut_is_the_papers_in_two_dimensions_and_deeper_in_more()
    {
        Assert.Equal(Math.Log(10), BurnIn.Depth(2), 1e-9);
        double[] climb = [-90, -11, -2.4, -2.2, 0, -5];
        Assert.Equal((3, 1), (BurnIn.Length(climb, 2), BurnIn.Length(climb, 16)));
    }

    private static SamplerRun Sample(IEnumerable<Parameter> parameters, Func<double[], double> logLikelihood)
    {
        var run = (Targets.Recipe(parameters, seed: 1) with { Stop = new StopRule(R) }).Run(logLikelihood);
        Assert.True(run.Converged, run.Verdict?.Message);
        return run;
    }

    private static bool Matches(SamplerRun run, int parameter, double mean, double sd) =>
        Math.Abs(run.Moments(parameter).Mean - mean) < Tolerance * sd
        && Math.Abs(run.Moments(parameter).Sd / sd - 1) < Tolerance / Math.Sqrt(2);
}
