using System.Text;
using Plateau.Messages.Campaigns;
using Plateau.Walker.Likelihoods.Processes;

namespace Plateau.Walker.Likelihoods.Python;

/// <summary>Starts an interpreter on the embedded scripts, so that nothing need be installed in it.</summary>
internal static class PythonSession
{
    // The campaign's folder leaves the path until our imports are done: it may well hold a "random.py".
    private const string Bootstrap = """
        import sys
        sys.version_info < (3, 7) and sys.exit("Plateau needs Python 3.7 or later; name one under interpreter.")
        sys.path[:] = filter(None, sys.path)
        for name in sys.argv[1:]:
            module = sys.modules[name] = type(sys)(name)
            exec(compile(sys.stdin.buffer.read(int(sys.stdin.buffer.readline())), "<plateau>", "exec"), vars(module))
        module.main()
        """;

    public static FramedSession Launch(LikelihoodSpec spec, HostOptions options)
    {
        string[] modules = spec.Kind == LikelihoodKind.Cobaya
            ? ["plateau_values", "plateau_host", "plateau_input", "plateau_settings", "plateau_description", "plateau_cobaya"]
            : ["plateau_values", "plateau_host", "plateau_function"];
        var beside = Path.GetFullPath(spec.Target[0], spec.Folder);
        var isModule = spec.Kind == LikelihoodKind.Python && LikelihoodSpec.IsModuleName(spec.Target[0]) && !File.Exists(beside);
        var setup = $$"""
            {"key": "{{spec.Key()}}", "file": {{SpecExtensions.Quote(isModule ? beside : spec.ModelFile())}},
            "module": {{(isModule ? SpecExtensions.Quote(spec.Target[0]) : "null")}},
            "name": {{SpecExtensions.Quote(spec.Target[^1])}},
            "working_folder": {{SpecExtensions.Quote(Path.GetFullPath(spec.WorkingFolder, spec.Folder))}},
            "sampled": {{List(spec.Sampled)}}, "derived": {{List(spec.Derived)}},
            "fixed": {{spec.FixedJson()}}, "args": {{spec.ArgsJson}}}
            """;
        var key = spec.Interpreter is null ? spec.Key() : "likelihood.interpreter";
        // The command that pip installs names its own Python there.
        var python = spec.Interpreter
            ?? (Environment.GetEnvironmentVariable("PLATEAU_PYTHON") is { Length: > 0 } own ? own : "python3");
        return new FramedSession(
            spec, options, key, [python, "-u", "-B", "-c", Bootstrap, .. modules],
            Encoding.UTF8.GetBytes($"{string.Concat(modules.Select(Source))}{setup.Replace('\n', ' ')}\n"));
    }

    private static string List(IEnumerable<string> names) => $"[{string.Join(", ", names.Select(SpecExtensions.Quote))}]";

    private static string Source(string module)
    {
        using var reader = new StreamReader(typeof(PythonSession).Assembly.GetManifestResourceStream($"{module}.py")!);
        return $"{reader.BaseStream.Length}\n{reader.ReadToEnd()}";
    }
}
