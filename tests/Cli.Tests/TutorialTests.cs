using System.Text.Json.Nodes;

namespace Plateau.Cli.Tests;

public sealed class TutorialTests
{
    // By quadrature on a grid, over the tutorial's data.
    private const double UpperLimit = 0.3593;
    private const double LogBayesFactor = -2.7358;

    [SkippableFact]
    public void Its_commands_give_the_figure_the_limit_and_the_comparison()
    {
        using var manual = new Manual();
        JsonNode Evidence(string run) =>
            JsonNode.Parse(File.ReadAllText(manual.Files.PathOf($"out/{run}/summary.json")))!["log_evidence"]!;
        var python = $"PYTHONPATH='{Outside.Repository}/python' PYTHONDONTWRITEBYTECODE=1 PLATEAU_EXECUTABLE='{Child.Plateau}'";
        Outside.Python("numpy", "cloudpickle");

        var output = manual.Run($"export {python}\n{string.Concat(Manual.Blocks("tutorial.md"))}").Expect(0).Output;

        double Printed(string label) => double.Parse(output.Split(label)[1].Split(' ', '\n')[0], null);
        // The 95% point of 1,000 draws, where the density is 0.59.
        Assert.Equal(UpperLimit, Printed("amplitude < "), 4 * Math.Sqrt(0.05 * 0.95 / 1000) / 0.59);
        var error = double.Hypot((double)Evidence("bump")["error"]!, (double)Evidence("line")["error"]!);
        Assert.Equal(LogBayesFactor, Printed("ln B = "), 4 * error + 0.005);
        Assert.All(
            ["report.html", "profile_amplitude.json"], name => Assert.True(File.Exists(manual.Files.PathOf($"out/bump/{name}"))));
    }
}
