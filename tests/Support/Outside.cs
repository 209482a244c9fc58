namespace Plateau.Support;

/// <summary>
/// What tests need from outside their own process. A missing part skips the test, which must be a SkippableFact.
/// </summary>
public static class Outside
{
    /// <summary>The root of the checkout.</summary>
    public static string Repository { get; } = FindRepository(AppContext.BaseDirectory);

    /// <summary>The full path of a program on PATH.</summary>
    public static string Program(string name)
    {
        var path = OnPath(name).FirstOrDefault();
        Skip.If(path is null, $"{name} is not on PATH.");
        return path;
    }

    /// <summary>A python3 on PATH that can import these modules.</summary>
    public static string Python(params string[] modules)
    {
        var imports = string.Join(", ", modules.Prepend("sys"));
        var path = OnPath("python3").FirstOrDefault(python => Child.Run(python, "-c", $"import {imports}").ExitCode == 0);
        Skip.If(path is null, $"No python3 on PATH can import {imports}.");
        return path;
    }

    private static IEnumerable<string> OnPath(string name) =>
        (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, name)).Where(File.Exists);

    private static string FindRepository(string folder) =>
        File.Exists(Path.Combine(folder, "Cluster.sln")) ? folder : FindRepository(Path.GetDirectoryName(folder)!);
}
