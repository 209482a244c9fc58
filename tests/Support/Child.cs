using System.Diagnostics;
using System.Globalization;
using System.Text;

namespace Plateau.Support;

public sealed record Finished(int ExitCode, string Output, string Error)
{
    /// <summary>Asserts the exit code, showing what the process said if it is another.</summary>
    public Finished Expect(int exitCode)
    {
        Assert.True(ExitCode == exitCode, $"Exit code {ExitCode}, not {exitCode}.\n{Output}\n{Error}");
        return this;
    }
}

/// <summary>A real child process. Disposing it kills it.</summary>
public sealed class Child : IDisposable
{
    // Only a guard against hangs: no test is judged by how long it takes.
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(5);

    private readonly Process _process;
    private readonly StringBuilder _output = new();
    private readonly StringBuilder _error = new();
    private readonly Thread[] _readers;

    public Child(string program, IEnumerable<string> arguments, IReadOnlyDictionary<string, string>? environment = null)
    {
        var start = new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true };
        foreach (var (name, value) in environment ?? ImmutableDictionary<string, string>.Empty)
            start.Environment[name] = value;
        _process = Process.Start(start)!;
        _readers = [Drain(_process.StandardOutput, _output), Drain(_process.StandardError, _error)];
    }

    /// <summary>The plateau command: an installed one that PLATEAU_TEST_TOOL names, or that of the test project.</summary>
    public static string Plateau { get; } =
        Environment.GetEnvironmentVariable("PLATEAU_TEST_TOOL") ?? Path.Combine(AppContext.BaseDirectory, "plateau");

    public int Id => _process.Id;

    public bool HasExited => _process.HasExited;

    /// <summary>What the process has written to standard error so far.</summary>
    public string Error => Text(_error);

    public static Finished Run(string program, params IEnumerable<string> arguments)
    {
        using var child = new Child(program, arguments);
        return child.Wait();
    }

    /// <summary>Polls until the condition holds.</summary>
    public static void Until(Func<bool> condition, string what)
    {
        for (var clock = Stopwatch.StartNew(); !condition(); Thread.Sleep(10))
            Assert.True(clock.Elapsed < Patience, $"Gave up waiting for {what}.");
    }

    public Finished Wait()
    {
        Assert.True(_process.WaitForExit(Patience), $"The process did not end.\n{Error}");
        Assert.True(_readers.All(reader => reader.Join(Patience)), "Something that the process started outlived it.");
        return new Finished(_process.ExitCode, Text(_output), Error);
    }

    /// <summary>Sends a signal by name: TERM, INT, STOP, CONT or KILL.</summary>
    public void Signal(string name) => Run("sh", "-c", "kill -s \"$0\" \"$1\"", name, Id.ToString(CultureInfo.InvariantCulture));

    /// <summary>kill -9, of this process alone.</summary>
    public void Kill()
    {
        _process.Kill();
        _process.WaitForExit();
    }

    public void Dispose()
    {
        Kill();
        _process.Dispose();
    }

    private static string Text(StringBuilder text)
    {
        lock (text)
            return text.ToString();
    }

    private static Thread Drain(StreamReader reader, StringBuilder text)
    {
        var thread = new Thread(() =>
        {
            while (reader.ReadLine() is { } line)
            {
                lock (text)
                    text.Append(line).Append('\n');
            }
        })
        { IsBackground = true };
        thread.Start();
        return thread;
    }
}
