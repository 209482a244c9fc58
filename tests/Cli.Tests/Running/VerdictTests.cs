namespace Plateau.Cli.Tests.Running;

public class VerdictTests
{
    private const string Searched =
        "  a: {prior: {min: -20, max: 20}, proposal: 1}\n  b: {prior: {min: -20, max: 20}, proposal: 1}";

    [SkippableFact]
    public void Two_peaks_exit_with_four_and_are_both_named()
    {
        using var bench = Bench.Python("return -((abs(x[0]) - 9) ** 2 + x[1] ** 2) / 2", Searched);

        var run = bench.Run("out", "--seed", "1", "--method", "recipe").Expect(4);

        var peaks = bench.Summary("out")["peaks"]!.AsArray();
        Assert.Equal([-9, 9], peaks.Select(peak => Math.Round((double)peak!["position"]!["a"]!)).Order());
        Assert.All(peaks, peak => Assert.Null(peak!["weight"]));
        Assert.Contains("peak 2: a = ", run.Output);
        Assert.Empty(bench.Chains("out"));
    }

    [SkippableFact]
    public void A_parameter_that_cannot_move_stalls_and_is_named()
    {
        using var bench = Bench.Python(
            "return -x[0] ** 2 / 2 if x[1] == 1 else -math.inf",
            "  a: {prior: [-9, 9], ref: 0}\n  pinned: {prior: [-9, 9], ref: 1}");

        var run = bench.Run("out", "--seed", "1", "--method", "recipe").Expect(5);

        Assert.Equal("stalled", (string)bench.Summary("out")["status"]!);
        Assert.Matches("slowest parameters are .*pinned.*Change variables", run.Output);
    }

    [SkippableFact]
    public void A_likelihood_that_always_fails_shows_its_error_and_the_mended_one_begins_cleanly()
    {
        using var bench = Bench.Python("raise KeyError('no such <column>')");
        Assert.Contains("no such <column>", bench.Run("out", "--seed", "1").Expect(1).Error);
        Assert.Equal("failed", (string)bench.Summary("out")["status"]!);

        bench.WriteModel("return -(x[0] ** 2 + x[1] ** 2) / 2");
        bench.Run("out", "--seed", "1").Expect(0);

        bench.Run("clean", "--seed", "1").Expect(0);
        bench.AssertSameResult("clean", "out");
    }

    [SkippableFact]
    public void Failing_points_cut_the_posterior_and_are_listed_with_a_warning()
    {
        using var bench = Bench.Python("return math.nan if x[1] > 1.5 else math.log(1.5 - x[0]) - (x[0] ** 2 + x[1] ** 2) / 2");

        var run = bench.Run("out", "--seed", "1", "--method", "recipe").Expect(0);

        var failures = bench.Read("out", "failures.txt").Split('\n', StringSplitOptions.RemoveEmptyEntries)[1..];
        Assert.Equal((int)bench.Summary("out")["failed_calls"]!, failures.Length);
        Assert.Contains(failures, line => line.Contains("NaN"));
        Assert.Contains(failures, line => line.Contains("ValueError"));
        Assert.All(bench.Rows("out").SelectMany(chain => chain), row => Assert.True(row[2] < 1.5 && row[3] <= 1.5));
        Assert.Contains("the posterior is cut there", run.Output);
    }

    [SkippableFact]
    public void Running_out_of_time_exits_with_three_and_forecasts_nothing_before_sampling()
    {
        using var bench = Bench.Python();
        bench.Sleep(0.2);

        var run = bench.Run("out", "--max-time", "3s", "--method", "recipe").Expect(3);

        Assert.Matches("max_time ran out.*It is still .*no forecast", run.Output);
        Assert.Null(bench.Summary("out")["steps_to_go"]);
    }
}
