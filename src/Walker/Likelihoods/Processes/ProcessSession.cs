using System.Collections;
using System.ComponentModel;
using System.Diagnostics;
using Plateau.Messages.Campaigns;

namespace Plateau.Walker.Likelihoods.Processes;

/// <summary>A model in a child process.</summary>
internal abstract class ProcessSession : ISession
{
    /// <param name="key">The campaign's key that names the program.</param>
    protected ProcessSession(LikelihoodSpec spec, HostOptions options, string key, string[] command)
    {
        Spec = spec;
        var program = Find(command[0], spec.Folder) ?? throw new LikelihoodStartException(key, Missing(command[0], spec.Folder));
        try
        {
            var place = new WalkerPlace(options.Walker);
            Child = new ChildProcess(
                [program, .. command[1..]], spec.Folder, place.Scratch, Variables(spec, options, place), options.Log);
        }
        catch (Win32Exception error) when (error.NativeErrorCode == Libc.TooLong)
        {
            throw new LikelihoodStartException(
                SpecExtensions.ArgsKey, $"'args' take {spec.ArgsJson.Length:N0} characters, and with the command they are more "
                + "than a program's environment holds: 128 KiB a value on Linux. Put the data in a file, and give its name.");
        }
        catch (Win32Exception error)
        {
            throw new LikelihoodStartException(
                key, $"Cannot run {program}: {error.Message}. It must be executable (chmod +x); a script needs a #! line.");
        }
    }

    protected LikelihoodSpec Spec { get; }

    protected ChildProcess Child { get; }

    public abstract void Load(TimeSpan? limit);

    public abstract double Call(ReadOnlySpan<double> position, Span<double> derived);

    public long ResidentBytes() => ResidentBytes(Child.Id);

    public void Abort() => Child.Kill();

    public void Dispose() => Child.Dispose();

    // With descendants, since the program that a campaign names is often a wrapper.
    private static long ResidentBytes(int id)
    {
        try
        {
            if (!OperatingSystem.IsLinux())
            {
                using var process = Process.GetProcessById(id);
                return process.WorkingSet64;
            }
            var own = Numbers($"/proc/{id}/statm").ElementAt(1) * Environment.SystemPageSize;
            var children = $"/proc/{id}/task/{id}/children";
            return own + (File.Exists(children) ? Numbers(children).Sum(child => ResidentBytes((int)child)) : 0);
        }
        catch (Exception error) when (error is IOException or ArgumentException or InvalidOperationException)
        {
            return 0;
        }

        static IEnumerable<long> Numbers(string path) =>
            File.ReadAllText(path).Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(long.Parse);
    }

    private static string? Find(string program, string folder)
    {
        var folders = program.Contains('/') ? [] : (Environment.GetEnvironmentVariable("PATH") ?? "").Split(':');
        var onPath = folders.Select(each => Path.GetFullPath(Path.Combine(each, program))).Where(IsExecutable);
        return onPath.Append(Path.GetFullPath(program, folder)).FirstOrDefault(File.Exists);
    }

    private static bool IsExecutable(string path) =>
        !OperatingSystem.IsWindows() && File.Exists(path) && File.GetUnixFileMode(path).HasFlag(UnixFileMode.UserExecute);

    private static string Missing(string program, string folder) => program.Contains('/')
        ? $"There is no program {Path.GetFullPath(program, folder)}. Paths are relative to the campaign file."
        : $"There is no program {program} on PATH or beside the campaign file. Install it, or give its path.";

    private static IEnumerable<string> Variables(LikelihoodSpec spec, HostOptions options, WalkerPlace place)
    {
        var variables = Environment.GetEnvironmentVariables().Cast<DictionaryEntry>()
            .ToDictionary(variable => (string)variable.Key, variable => (string?)variable.Value);
        if (string.IsNullOrEmpty(variables.GetValueOrDefault("OMP_NUM_THREADS")))
            variables["OMP_NUM_THREADS"] = $"{Math.Max(options.Threads, 1)}";
        // Each walker's OpenMP would bind its first thread to the same core.
        if (options.SharesNode)
            Array.ForEach(["OMP_PROC_BIND", "OMP_PLACES", "GOMP_CPU_AFFINITY", "KMP_AFFINITY"], name => variables.Remove(name));
        variables["PWD"] = spec.Folder;
        foreach (var (name, value) in place.Variables)
            variables[name] = value;
        if (spec.Kind is LikelihoodKind.Command or LikelihoodKind.Native)
        {
            (variables["PLATEAU_ARGS"], variables["PLATEAU_FIXED"]) = (spec.ArgsJson, spec.FixedJson());
            // An answer that waits in a buffer hangs the call; these runtimes can be told not to keep one.
            variables.TryAdd("PYTHONUNBUFFERED", "1");
            variables.TryAdd("GFORTRAN_UNBUFFERED_PRECONNECTED", "y");
        }
        if (spec.Kind is LikelihoodKind.Native)
            variables["DOTNET_EnableDiagnostics"] = "0"; // A killed runtime would leave its sockets in the temporary folder.
        return variables.Select(variable => $"{variable.Key}={variable.Value}");
    }
}
