using System.Text.RegularExpressions;

namespace Plateau.Cli.Tests;

/// <summary>Runs the commands of a page of the manual, in a scratch folder that is also the home folder.</summary>
internal sealed partial class Manual : IDisposable
{
    public Manual() => Program("bin/plateau", $"exec '{Child.Plateau}' \"$@\"");

    public Scratch Files { get; } = new();

    public static string[] Blocks(string page) =>
        [.. Block().Matches(File.ReadAllText(Path.Combine(Outside.Repository, "docs", page))).Select(m => m.Groups[1].Value)];

    public void Program(string name, string script) =>
        Child.Run("chmod", "+x", Files.Write(name, $"#!/usr/bin/env bash\n{script}\n")).Expect(0);

    public Finished Run(string script)
    {
        var python = Path.GetDirectoryName(Outside.Python("numpy"));
        var environment = new Dictionary<string, string>
        {
            ["HOME"] = Files.Folder,
            ["PATH"] = $"{Files.PathOf("bin")}:{python}:{Environment.GetEnvironmentVariable("PATH")}",
        };
        using var shell = new Child(Outside.Program("bash"), ["-ec", $"cd\n{script}"], environment);
        return shell.Wait();
    }

    public void Dispose() => Files.Dispose();

    [GeneratedRegex("```sh\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex Block();
}
