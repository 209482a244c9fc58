using Plateau.SpectralCore.Methods;
using Plateau.SpectralCore.Priors;
using static Plateau.Support.Targets;

namespace Plateau.SpectralCore.Tests.Methods;

public class SearchTests
{
    internal static readonly Dictionary<string, (int Dimension, Func<double[], double> LogLikelihood)> SinglePeaks = new()
    {
        ["gaussian"] = (3, x => Gaussian(x, 4, 0.1)),
        ["flat"] = (2, _ => 0),
        ["banana"] = (2, x => -x[0] * x[0] / 2 - Math.Pow((x[1] - x[0] * x[0]) / 0.3, 2) / 2),
        ["heavy tails"] = (3, x => -4 * Math.Log(1 + x.Sum(v => v * v) / 5)),
        ["funnel"] = (3, x => -x[0] * x[0] / 2 + Gaussian(x[1..], 0, Math.Exp(x[0] / 2))),
    };

    [Fact]
    public void Single_peaks_raise_a_false_alarm_in_under_one_percent_of_searches()
    {
        var peaks = SinglePeaks.Values
            .SelectMany(target => Enumerable.Range(0, 60)
                .Select(seed => Search(target.Dimension, target.LogLikelihood, seed))).ToArray();

        Assert.True(peaks.Count(findings => findings.Peaks.Length != 1) < peaks.Length / 100.0);
    }

    [Theory]
    [InlineData(0.3)]
    [InlineData(0.02)]
    public void Two_peaks_are_found_with_their_positions_and_heights_whatever_the_seed(double minor)
    {
        double Posterior(double[] x) => LogSum(Math.Log(1 - minor) + Gaussian(x, -7), Math.Log(minor) + Gaussian(x, 9, 1.4));

        Assert.All(Enumerable.Range(0, 20), seed =>
        {
            var peaks = Search(3, Posterior, seed).Peaks.OrderBy(peak => peak.Mean[0]).ToArray();
            Assert.Equal(2, peaks.Length);
            // The best of a thousand steps lies well within one width of the top.
            Assert.Equal([-7, 9], peaks.Select(peak => peak.Best.Position[0]), (a, b) => Math.Abs(a - b) < 1);
            Assert.Equal(Posterior([-7, -7, -7]) - 3 * Math.Log(40), peaks[0].Best.LogPosterior, 0.5);
        });
    }

    [Fact]
    public void A_local_maximum_of_negligible_mass_is_noted_and_left_out()
    {
        var run = Recipe(Box(3, search: true), 1).Run(x => LogSum(Gaussian(x, -8), Gaussian(x, 8) - 12));

        Assert.True(run.Converged);
        Assert.Single(run.Verdict!.Findings.Peaks);
        Assert.Contains(run.Verdict.Findings.Notes, note => note.Contains("negligible mass"));
        Assert.All(run.Chains(0).SelectMany(chain => chain), x => Assert.True(x < 0));
    }

    [Fact]
    public void A_low_wide_peak_that_holds_mass_is_no_local_maximum()
    {
        // It lies 14 below the other, and has as much mass.
        var findings = Search(3, x => x[0] < 0 ? Gaussian(x, -8, 0.01) : Gaussian(x, 8), 1);

        Assert.Equal(2, findings.Peaks.Length);
    }

    [Fact]
    public void Chains_that_start_in_different_peaks_without_a_search_are_not_pooled()
    {
        var parameters = Box(3).Select(p => p with { Reference = Distribution.Normal(0, 8) });

        var run = (Recipe(parameters, 1) with { Chains = 8 }).Run(x => LogSum(Gaussian(x, -8), Gaussian(x, 8)));

        Assert.Equal(Outcome.MultiplePeaks, run.Verdict!.Outcome);
        Assert.Equal(2, run.Verdict.Findings.Peaks.Length);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(8)]
    public void Peaks_that_the_search_chains_cross_are_both_sampled_or_both_reported(double width)
    {
        Parameter[] parameters = [new("x", Distribution.Uniform(-30, 30), ProposalWidth: width)];

        var runs =
            Enumerable.Range(0, 150).Select(seed => Recipe(parameters, seed).Run(x => Gaussian([Math.Abs(x[0])], 8))).ToArray();

        // One peak alone has a width of 1, and both have 8.
        Assert.All(
            runs, run => Assert.True(run.Converged ? run.Moments(0).Sd > 7 : run.Verdict!.Outcome == Outcome.MultiplePeaks));
        Assert.Contains(runs, run => run.Converged);
    }

    /// <summary>Runs the search alone.</summary>
    private static Findings Search(int dimension, Func<double[], double> logLikelihood, int seed)
    {
        var problem = Recipe(Box(dimension, search: true), seed);
        var (stage, likelihood) = (Opening.Begin(problem), new Formula(logLikelihood));
        while (stage.Findings.Peaks.IsEmpty)
        {
            var run = Sampler.Run(
                problem, likelihood, stage, maxCalls: 0, (_, decision) => stage = (decision as Decision.Advance)?.Next ?? stage);
            if (run.Verdict is { } verdict)
                return verdict.Findings;
        }
        return stage.Findings;
    }
}
