using Plateau.Messages.Campaigns;

namespace Plateau.Formats.Tests.Checking;

public sealed class VerdictTests : CheckTest
{
    private const int Seeds = 5;

    [Theory]
    [InlineData(1.5)]
    [InlineData(4)]
    [InlineData(-30)]
    public void A_drifting_chain_fails(double widths) => AssertFails(share => widths * share);

    [Theory]
    [InlineData(0.5, 6)]
    [InlineData(0.7, 2)]
    [InlineData(0.9, 4)]
    [InlineData(0.995, 8)]
    public void A_chain_with_one_late_jump_fails(double at, double widths)
    {
        AssertFails(share => share < at ? 0 : widths);
        AssertFails(share => share < at ? widths : 0);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void An_approach_from_far_away_is_dropped(bool logPosteriors)
    {
        var chain = Shifted(Autoregressive(10_000, seed: 1), share => 50 * Math.Exp(-share * 100));
        var summary = CheckChains([chain], logPosteriors);

        Assert.Equal(CampaignStatus.Converged, summary.Status);
        Assert.InRange(summary.BurnIn!.Value, 0.04, 0.2);
        Assert.Equal(CampaignStatus.NotConverged, CheckChains([chain], logPosteriors, new() { BurnIn = 0 }).Status);
        Assert.Equal(7000, CheckChains([chain], logPosteriors, new() { BurnIn = 0.3 }).Steps);
    }

    [Fact]
    public void An_early_stay_in_another_peak_of_the_same_height_is_not_burn_in()
    {
        var text = "x logpost\n" + Lines(Autoregressive(10_000, seed: 1), (x, i) => $"{x + (i < 2000 ? 10 : 0)} {-x * x / 2}");
        var summary = Check(Scratch.Write("run.txt", text));
        Assert.Equal((CampaignStatus.NotConverged, 0), (summary.Status, summary.BurnIn));
    }

    [Fact]
    public void The_forecast_is_the_steps_that_the_target_needs()
    {
        var summary = CheckChains([Autoregressive(10_000, seed: 1)], options: new() { R = 1e-4 });
        Assert.Equal(CampaignStatus.NotConverged, summary.Status);
        Assert.Equal(summary.Params["x"].P0!.Value / 1e-4, (double)(summary.Steps + summary.StepsToGo!.Value), 1.0);
        Assert.Contains($"{summary.StepsToGo} more steps", summary.Message);
    }

    [Fact]
    public void Chains_of_different_lengths_all_count()
    {
        double[][] chains = [Autoregressive(9000, 1), Autoregressive(4000, 2), Autoregressive(5500, 3), Autoregressive(60, 4)];
        var summary = CheckChains(chains, options: new() { BurnIn = 0 });
        var x = summary.Params["x"];

        Assert.Equal((CampaignStatus.Converged, 4, 18_560), (summary.Status, summary.Chains, summary.Steps));
        Assert.Equal(chains.SelectMany(chain => chain).Average(), x.Mean!.Value, 1e-12);
        Assert.Equal(x.P0!.Value / 18_560, x.R!.Value, 1e-12);
    }

    [Fact]
    public void Different_lengths_hide_nothing()
    {
        var (healthy, longer) = (Autoregressive(4000, 1), Autoregressive(7000, 2));
        Assert.NotEqual(CampaignStatus.Converged, CheckChains([healthy, Shifted(longer, share => share > 0.9 ? 5 : 0)]).Status);
        Assert.NotEqual(CampaignStatus.Converged, CheckChains([healthy, Shifted(longer, share => share < 0.4 ? 2 : 0)]).Status);
        Assert.Contains("run_2.txt disagrees", CheckChains([healthy, Shifted(longer[..100], _ => 8)]).Message);
    }

    [Fact]
    public void A_copy_of_a_chain_is_not_counted_again()
    {
        var chain = Autoregressive(5000, seed: 1);
        var summary = CheckChains([chain[..4000], chain]);
        Assert.Equal((1, 5000), (summary.Chains, summary.Steps));
        Assert.Contains("run_1.txt starts with the same steps", Assert.Single(summary.Warnings));
    }

    [Fact]
    public void Chains_in_separate_peaks_are_told_from_chains_that_merely_disagree()
    {
        double[][] Apart(double gap) =>
            [.. Enumerable.Range(0, 4).Select(k => Shifted(Autoregressive(3000, k), _ => k % 2 * gap))];
        var summary = CheckChains(Apart(10), logPosteriors: true);

        Assert.Equal(CampaignStatus.MultiplePeaks, summary.Status);
        Assert.Equal([0, 10], summary.Peaks.Select(peak => Math.Round(peak.Position["x"])));
        Assert.Equal(CampaignStatus.NotConverged, CheckChains(Apart(1)).Status);
    }

    [Fact]
    public void A_parameter_that_never_moves_never_passes()
    {
        Assert.Contains("x never moves", CheckChains([new double[500]]).Message);
        Assert.Equal(CampaignStatus.NotConverged, CheckChains([[0.5]]).Status);
        Assert.NotEqual(CampaignStatus.Converged, CheckChains([Autoregressive(5000, 1), new double[5000]]).Status);

        Scratch.Write("c/run.updated.yaml", "params: {x: {prior: {min: -9, max: 9}}, y: {prior: {min: 0, max: 1}}}");
        var path = Scratch.Write(
            "c/run.1.txt", "# weight minuslogpost x y\n" + Lines(Autoregressive(5000, 1), (x, _) => $"1 0 {x} 0.5"));
        Assert.Contains("y never moves", Check(path).Message);
    }

    private void AssertFails(Func<double, double> shiftAtShare)
    {
        for (var seed = 0; seed < Seeds; seed++)
        {
            var summary = CheckChains([Shifted(Autoregressive(10_000, seed), shiftAtShare)], logPosteriors: seed % 2 == 0);
            Assert.True(summary is { Status: CampaignStatus.NotConverged, StepsToGo: > 0 }, $"Seed {seed}: {summary.Message}");
        }
    }
}
