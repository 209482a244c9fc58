using System.Text.Json.Nodes;
using Plateau.Cli.Tests.Running;

namespace Plateau.Cli.Tests;

/// <summary>Whole campaigns of models as people write them.</summary>
public sealed class ModelHabitTests
{
    private const string Chi2 = "-(x[0] ** 2 + (x[1] - x[0]) ** 2) / 2";

    [SkippableFact]
    public void A_derived_value_that_is_missing_in_places_is_counted_and_cuts_nothing()
    {
        const string Derived = "\n  root: {min: 0}\n  size: {min: 0, max: 20, latex: '\\ell\\!x'}\n  c: 3";
        using var bench = Bench.Python(
            $"return {Chi2}, {{'root': x[0] ** 0.5 if x[0] > 0 else None, 'size': abs(x[0])}}", Bench.TwoParameters + Derived);

        var output = bench.Run("out", "--seed", "1", "--walkers", "1").Expect(0).Output;

        var figures = bench.Summary("out")["params"]!;
        var error = Math.Sqrt((double)figures["a"]!["r"]!);
        Assert.Equal(0, (double)figures["a"]!["mean"]!, 4 * error);
        Assert.Equal(0.5, (double)figures["root"]!["not_finite"]!, 4 * 0.5 * error);
        Assert.Null(figures["size"]!["not_finite"]);
        Assert.Matches(@"warning: Derived values are missing .* root in \d+ \(\d+", output);
        Assert.EndsWith("root 0 N\nsize 0 20\nc 3 3\n", bench.Read("out", "chain.ranges"));
        Assert.EndsWith("size*\t\\ell{}x\n", bench.Read("out", "chain.paramnames"));
    }

    [SkippableFact]
    public void A_forgotten_return_ends_the_run_within_a_few_calls()
    {
        using var bench = Bench.Python(Chi2);

        Assert.Contains("returned None for ln L", bench.Run("out", "--walkers", "1").Expect(1).Output);

        Assert.InRange(bench.Calls, 1, 20);
    }

    [SkippableFact]
    public void A_resume_takes_the_settings_that_are_left_out_and_refuses_another_derived_value()
    {
        string Body(string derived) => $"return {Chi2}, {{'tiny': {derived}, 'clock': time.time() % 1e-3}}";
        using var bench = Bench.Python(Body("1e-9 * x[0]"), Bench.TwoParameters + "\n  tiny:\n  clock:");
        bench.Run("out", "--seed", "7", "--method", "recipe", "--chains", "3", "--max-calls", "100").Expect(3);

        bench.Run("out", "--max-calls", "200").Expect(3);

        var summary = bench.Summary("out");
        Assert.Equal((7, "recipe", 3), ((int)summary["seed"]!, (string?)summary["method"], (int)summary["chains"]!));
        Assert.InRange((int)summary["calls"]!, 150, 200);
        bench.WriteModel(Body("2e-9 * x[0]"));
        Assert.Matches("gives tiny = .* give another --out", bench.Run("out").Expect(2).Error);
    }

    [SkippableFact]
    public void Status_shows_the_stage_and_the_calls_in_flight()
    {
        using var bench = Bench.Python();
        bench.Sleep(600);
        var run = bench.Start("out", "--walkers", "3");
        bench.AwaitCalls(3, run);
        Child.Until(() => File.Exists(bench.Files.PathOf("out/summary.json")), "a summary");
        Child.Until(() => (double?)bench.Summary("out")["oldest_call_seconds"] > 1, "a call to age");
        string Status(params string[] flags) =>
            bench.Plateau(["status", bench.Files.PathOf("out"), .. flags]).Wait().Expect(0).Output;

        Assert.Matches(@"stage: start; 3 calls in flight, the oldest for [1-9]\d* s", Status());

        run.Kill();
        Assert.Null(JsonNode.Parse(Status("--json"))!["calls_in_flight"]);
        bench.Plateau(["status", bench.Files.PathOf("elsewhere")]).Wait().Expect(2);
    }
}
