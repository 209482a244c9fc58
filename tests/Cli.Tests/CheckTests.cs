using Plateau.Formats.Summaries;

namespace Plateau.Cli.Tests;

public sealed class CheckTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void The_exit_code_is_the_verdict()
    {
        var random = new Random(1);
        string Chain(string name, double centre) =>
            _scratch.Write(
                name, "[red]x\n" + string.Concat(Enumerable.Range(0, 1000).Select(_ => $"{centre + random.NextDouble()}\n")));
        var (here, there) = (Chain("here.txt", 0), Chain("there.txt", 5));

        var table = Check(here, "--report", _scratch.PathOf("page.html")).Expect(0).Output;
        Assert.Matches(@"P0 +alpha +j\* +r +R-hat\s+\[red\]x ", table);
        Assert.Contains("summary-data", File.ReadAllText(_scratch.PathOf("page.html")));
        Assert.Contains("more steps", Check(here, "--r", "1e-5", "--burn-in", "0.3").Expect(3).Output);
        Assert.Contains("2 peaks", Check(here, there).Expect(4).Output);
        Assert.Contains("--burn-in", Check(here, "--burn-in", "30").Expect(2).Error);
        Assert.Contains("would replace", Check("--report", here, there).Expect(2).Error);
    }

    [Fact]
    public void A_converged_campaign_passes_with_its_own_figures()
    {
        var campaign = _scratch.Write("campaign.yaml", """
            likelihood: {builtin: gaussian}
            params: {x: [-9, 9, 0, 1], y: [-9, 9, 0, 1]}
            stop: {r: 0.02}
            """);
        var folder = _scratch.PathOf("out");
        Child.Run(Child.Plateau, "run", campaign, "--out", folder, "--seed", "1", "--method", "recipe").Expect(0);
        _scratch.Write("checked/summary.json", Check(folder, "--json").Expect(0).Output);
        var (own, found) = (SummaryJson.Read(folder), SummaryJson.Read(_scratch.PathOf("checked")));

        Assert.Equal((own.Steps, own.Chains, 0.02), (found.Steps, found.Chains, found.TargetR));
        Assert.Equal(own.Params.Select(p => (p.Key, p.Value.Mean, p.Value.P0)),
            found.Params.Select(p => (p.Key, p.Value.Mean, p.Value.P0)));
    }

    private static Finished Check(params string[] arguments) => Child.Run(Child.Plateau, ["check", .. arguments]);
}
