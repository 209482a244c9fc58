using System.Text.Json;

namespace Plateau.Cli.Tests;

/// <summary>A scratch folder for a campaign of the parameters a and b, and its output.</summary>
public abstract class LikelihoodTest : IDisposable
{
    protected Scratch Scratch { get; } = new();

    public void Dispose()
    {
        Scratch.Dispose();
        GC.SuppressFinalize(this);
    }

    protected static string Example(string path) => Path.Combine(Outside.Repository, "examples", path);

    /// <summary>Writes a campaign whose likelihood block begins at line 2.</summary>
    protected string Campaign(string likelihood, string moreParams = "") => Scratch.Write("campaign.yaml", $$$"""
        likelihood:
          {{{likelihood.Replace("\n", "\n  ")}}}
        params:
          a: {prior: {min: -5, max: 5}, ref: {min: -5, max: 5}}
          b: {prior: {min: -5, max: 5}, ref: {min: -1, max: 1}}
        {{{moreParams}}}
        """);

    /// <summary>Writes a campaign for the function f of this source.</summary>
    protected string Python(string source, string moreParams = "", string options = "")
    {
        Outside.Program("python3");
        Scratch.Write("model.py", source);
        return Campaign($"python: model.py:f\n{options}", moreParams);
    }

    protected string[] RunArguments(string campaign, string output = "out") =>
        ["run", campaign, "--out", Scratch.PathOf(output), "--seed", "1", "--walkers", "2"];

    protected Finished Run(string campaign, params string[] flags) =>
        Child.Run(Child.Plateau, [.. RunArguments(campaign), .. flags]);

    protected JsonElement Summary(string output = "out") =>
        JsonElement.Parse(File.ReadAllText(Scratch.PathOf($"{output}/summary.json")));

    /// <summary>Allows four Monte Carlo errors at the default stop, which is 100 independent samples or more.</summary>
    protected void AssertMoments(string name, double mean, double sd)
    {
        var parameter = Summary().GetProperty("params").GetProperty(name);
        Assert.Equal(mean, parameter.GetProperty("mean").GetDouble(), 4 * sd / Math.Sqrt(100));
        Assert.Equal(sd, parameter.GetProperty("sd").GetDouble(), 4 * sd / Math.Sqrt(200));
    }

    /// <summary>Builds libline.so in the scratch folder.</summary>
    protected void Compile(string compiler, string source) =>
        Child.Run(
            Outside.Program(compiler), "-O2", "-Wall", "-Werror", "-shared", "-fPIC", source, "-o", Scratch.PathOf("libline.so"))
            .Expect(0);
}
