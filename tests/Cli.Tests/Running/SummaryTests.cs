using System.Globalization;
using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Plateau.Cli.Tests.Running;

public class SummaryTests
{
    private const string Angle = """
          phi: {prior: {min: 0, max: 6.283185307179586}, ref: [0.2, 0.05], periodic: true}
          a: {prior: {min: 0, max: 5}, ref: [1, 0.1]}
        """;

    [SkippableTheory]
    [InlineData("auto", 0.002)]
    [InlineData("recipe", 0.002)]
    // Past the capacity of the one chain's digest.
    [InlineData("recipe", 0.00015)]
    public void An_angle_on_the_seam_gets_circular_figures_everywhere_and_stays_wrapped_in_the_files(string method, double r)
    {
        using var bench = Bench.Python(
            "return 100 * math.cos(x[0]) - ((x[1] - 1 - math.sin(x[0])) / 0.1) ** 2 / 2", Angle,
            $"seed: 1\nmethod: {method}\nchains: 1\nstop: {{r: {r}}}");
        var error = 4 * 0.1 * Math.Sqrt(r);

        var run = bench.Run("out").Expect(0);

        Assert.Equal(r < 0.001, (long)bench.Summary("out")["steps"]! > 1 << 15);
        var check = JsonNode.Parse(bench.Plateau(["check", bench.Files.PathOf("out"), "--json"]).Wait().Output)!;
        Assert.All([bench.Summary("out"), check], summary =>
        {
            var phi = summary["params"]!["phi"]!;
            var mean = (double)phi["mean"]!;
            Assert.InRange(mean, 0, Math.Tau);
            Assert.Equal(0, Math.IEEERemainder(mean, Math.Tau), error);
            Assert.Equal(0.1, (double)phi["sd"]!, error);
            Assert.Equal(mean - 0.1, (double)phi["interval_68"]![0]!, 2 * error);
            Assert.Equal(mean + 0.1, (double)phi["interval_68"]![1]!, 2 * error);
        });
        Assert.Matches(@"phi +(0\.0|6\.[23])\d* +0\.(09|1)", run.Output);
        Assert.Contains("note: Periodic", run.Output);
        var covariances = bench.Read("out", "chain.covmat").Split('\n')[1].Split(' ');
        Assert.All(covariances, cell => Assert.Equal(0.01, double.Parse(cell, CultureInfo.InvariantCulture), 0.2 * error));
        var angles = bench.Rows("out")[0].Select(row => row[2]).ToArray();
        Assert.Equal((0, 6), (Math.Floor(angles.Min()), Math.Floor(angles.Max())));

        var drawn = Drawn(bench);
        Assert.InRange(drawn.Range, 0.3, 1.2);
        bench.Plateau(["report", bench.Files.PathOf("out")]).Wait().Expect(0);
        Assert.Equal(drawn.Range, Drawn(bench).Range, 1e-5);
        var tested = (double)bench.Summary("out")["params"]!["phi"]!["p0"]!;
        Assert.All([drawn.P0, Drawn(bench).P0], p0 => Assert.Equal(tested, p0, 1e-3));
    }

    [Fact]
    public void A_budget_names_the_parameter_that_holds_the_run_back()
    {
        using var bench = new Bench(more: "seed: 1\nmethod: recipe\nstop: {r: 1e-4, max_calls: 8000}");

        var run = bench.Run("out").Expect(3);

        var worst = bench.Summary("out")["params"]!.AsObject().MaxBy(p => (double)p.Value!["r"]!).Key;
        Assert.Matches($@"needs about \d+ more steps\. The parameter that holds it back is {worst} \(r = ", run.Output);
    }

    [Theory]
    [InlineData("3", "searching")]
    [InlineData("0", "tuning")]
    public void A_budget_forecasts_nothing_before_sampling(string starts, string doing)
    {
        using var bench = new Bench(more: "seed: 1\nmethod: recipe\nstop: {max_calls: 60}");

        var run = bench.Run("out", "--starts", starts).Expect(3);

        Assert.Contains($"It is still {doing}", run.Output);
        Assert.DoesNotContain("more steps", run.Output);
        Assert.Null(bench.Summary("out")["steps_to_go"]);
    }

    [SkippableFact]
    public void The_calls_in_the_log_never_go_backwards()
    {
        using var bench = Bench.Python(more: "seed: 1\nmethod: recipe\nstarts: 3");
        bench.Sleep(0.002);

        var log = bench.Run("out", "--walkers", "1").Expect(0).Error;

        var counts = Regex.Matches(log, @"(\d+) calls").Select(m => long.Parse(m.Groups[1].Value, CultureInfo.InvariantCulture));
        Assert.True(Regex.Count(log, "calls so far") > 3, log);
        Assert.Equal(counts.Order(), counts);
    }

    // The range of the report's samples of the first parameter, and the level of its spectrum.
    private static (double Range, double P0) Drawn(Bench bench)
    {
        var data = Regex.Match(bench.Read("out", "report.html"), "id=\"chains-data\"[^>]*>([^<]*)").Groups[1].Value;
        var column = JsonNode.Parse(data)!["columns"]![0]!;
        var values = MemoryMarshal.Cast<byte, float>(Convert.FromBase64String((string)column["values"]!)).ToArray();
        return ((double)column["unit"]! * (values.Max() - values.Min()), (double)column["spectrum"]!["p0"]!);
    }
}
