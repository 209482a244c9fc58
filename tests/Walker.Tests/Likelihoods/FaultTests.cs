using Plateau.SpectralCore;
using Plateau.Walker.Likelihoods;

namespace Plateau.Walker.Tests.Likelihoods;

public sealed class FaultTests : HostTest
{
    /// <summary>Gives a model first(N), which is true the first N times that any of its processes asks.</summary>
    internal const string Prelude = """
        import ctypes, os, signal, subprocess, time
        def first(count=1):
            with open("tries", "a") as tries:
                tries.write(".")
            return os.path.getsize("tries") <= count

        """;

    [SkippableTheory]
    [InlineData("first() and ctypes.string_at(0)", 1)]
    [InlineData("first() and os._exit(0)", 1)]
    [InlineData("first() and bytearray(1 << 60)", 1)]
    [InlineData("first() and (os.fork() and os.abort() or os.setsid() or time.sleep(3) or os._exit(0))", 1)]
    [InlineData("first() and subprocess.run('kill -s TERM $$', shell=True, check=True)", 1)]
    [InlineData("first(6) and os.killpg(0, signal.SIGTERM)", 6)]
    public void A_passing_fault_changes_nothing(string fault, long retries)
    {
        using var host = Start(Python($"{Prelude}def f(a, b):\n  {fault}\n  return a + b"));
        Assert.Equal((3, retries), (host.LogLikelihood([1, 2], []), host.Retries));
        Assert.Contains(Log, line => line.StartsWith("Restarting", StringComparison.Ordinal));
    }

    [SkippableFact]
    public void A_model_that_catches_everything_cannot_turn_an_interrupt_into_a_value()
    {
        var source = """
            def f(a, b):
              try: first() and os.kill(os.getpid(), signal.SIGINT); time.sleep(0.01)
              except: return 0
              return a
            """;
        Assert.Equal(4, CallOnce(Python(Prelude + source), 4, 0));
    }

    [SkippableFact]
    public void A_hang_is_cut_short_and_tried_again()
    {
        var spec = Python($"{Prelude}def f(a, b):\n  first() and time.sleep(1000)\n  return a");
        Assert.Equal(4, CallOnce(spec with { Timeout = TimeSpan.FromSeconds(1) }, 4, 0));
        Assert.Contains(Log, line => line.EndsWith("gave no answer within 1 s", StringComparison.Ordinal));
    }

    [SkippableFact]
    public void A_point_that_keeps_crashing_fails_alone()
    {
        using var host = Start(Python($"{Prelude}def f(a, b):\n  a and os.abort()\n  return b"));
        var error = Assert.Throws<PointFailedException>(() => host.LogLikelihood([1, 2], []));
        Assert.True(error.Crashed);
        Assert.Matches("SIGABRT.*model.py\", line 7 in f", error.Message);
        Assert.Equal(2, host.LogLikelihood([0, 2], []));
    }

    [SkippableTheory]
    [InlineData("SHIFT, SCALE = 0, 1  # Only a comment is new.", null)]
    [InlineData("SHIFT, SCALE = 1, 1", "where ln L was 1, a new start of it gives 2")]
    [InlineData("SHIFT, SCALE = 0, 2", "where d was 1E-09, a new start of it gives 2E-09")]
    public void An_edit_to_an_imported_module_slips_in_neither_at_a_restart_nor_with_a_late_walker(string edit, string? words)
    {
        Scratch.Write("helper.py", "SHIFT, SCALE = 0, 1");
        var spec = Python($"{Prelude}from helper import *\ndef f(a, b):\n  b and first() and os.abort()\n"
            + "  return a + SHIFT, a * SCALE / 1e9");
        using var supply = LikelihoodSupply.Of(spec with { Derived = ["d"] }, 2, inCluster: false, Log.Enqueue);
        var (early, derived) = (supply.Take(), new double[1]);
        early.LogLikelihood([1, 0], derived);

        Scratch.Write("helper.py", edit);

        foreach (var walker in new[] { early, supply.Take() })
        {
            if (words is null)
                Assert.Equal(2, walker.LogLikelihood([2, 1], derived));
            else
                Assert.Contains(words, Record.Exception(() => walker.LogLikelihood([2, 1], derived))!.Message);
        }
    }

    [SkippableFact]
    public void A_leaking_process_is_replaced_between_calls()
    {
        var spec = Python("import os\nleak = []\ndef f(a, b):\n  leak.append(b'x' * int(a))\n  return os.getpid()");
        using var host = Start(spec with { MaxMemory = 60_000_000, Tolerance = 1e9 });
        var first = host.LogLikelihood([0, 1], []);
        Assert.Equal(first, host.LogLikelihood([80e6, 1], []));
        Child.Until(() => host.LogLikelihood([0, 1], []) != first, "a new process");
        Assert.Contains("max_memory is 60 MB", Assert.Single(Log));
    }

    [SkippableFact]
    public async Task Dispose_aborts_a_call_and_leaves_no_descendant()
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "Only Linux lists a process's children.");
        var host = Start(Python(Prelude + """
            def f(x):
                children = [subprocess.Popen(["sleep", "1000"], start_new_session=apart) for apart in (False, True)]
                print(os.getpid(), *(child.pid for child in children), sep="\n")
                time.sleep(1000)
            """));
        var call = Task.Factory.StartNew(() => host.LogLikelihood([0, 0], []), TaskCreationOptions.LongRunning);
        Child.Until(() => Log.Count == 3, "the call");
        Assert.All(Log, id => Assert.True(Liveness.IsRunning(id)));
        host.Dispose();
        await Assert.ThrowsAsync<OperationCanceledException>(() => call);
        Child.Until(() => !Log.Any(Liveness.IsRunning), "the processes to end");
    }

    [SkippableFact]
    public void Cancellation_aborts_a_start()
    {
        using var cancellation = new CancellationTokenSource();
        var options = new HostOptions(1, _ => Task.Run(cancellation.Cancel)) { Cancellation = cancellation.Token };
        Assert.Throws<OperationCanceledException>(
            () => LikelihoodHost.Start(Python($"{Prelude}print(); time.sleep(1000)"), options));
    }

    [SkippableFact]
    public void An_idle_model_ends_in_its_own_way()
    {
        CallOnce(Python("import atexit\natexit.register(print, 'goodbye')\nf = sum"), 0, 0);
        Assert.Equal(["goodbye"], Log);
    }
}
