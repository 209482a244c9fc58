namespace Plateau.Cli.Tests;

public sealed class LikelihoodFaultTests : LikelihoodTest
{
    private const string Hang = """
        import os, subprocess, sys, time
        def f(a, b):
            children = [subprocess.Popen(["sleep", "1000"], start_new_session=apart) for apart in (False, True)]
            print("hanging", os.getpid(), *(child.pid for child in children), file=sys.stderr)
            time.sleep(1000)
        if __name__ == "__main__":
            f(*input().split())
        """;

    [SkippableFact]
    public void A_model_that_segfaults_hangs_leaks_and_prints_gives_the_chains_of_its_clean_twin()
    {
        const string clean = "def f(a, b): return -(a * a + (b - a) ** 2) / 2, {'c': a * b}\n";
        const string unruly = """
            import ctypes, os, time
            clean, leak, tally = f, [], os.open("tally", os.O_WRONLY | os.O_APPEND | os.O_CREAT)
            def f(a, b):
                os.write(tally, b".")
                call = os.lseek(tally, 0, os.SEEK_CUR)
                os.write(1, b"logl 0\n")
                leak.append(b"x" * 200000)
                if call % 500 == 0: ctypes.string_at(0)
                if call in (333, 1111): time.sleep(1000)
                return clean(a, b)
            """;
        Run(Python(clean, "  c: {derived: true}"), "--method", "recipe").Expect(0);
        var twin = Python(clean + unruly, "  c: {derived: true}", "timeout: 1s\nmax_memory: 60MB");
        Child.Run(Child.Plateau, [.. RunArguments(twin, "twin"), "--method", "recipe"]).Expect(0);
        var log = File.ReadAllText(Scratch.PathOf("twin/likelihood.log"));
        Assert.Contains("SIGSEGV", log);
        Assert.Contains("no answer within 1 s", log);
        Assert.Equal(0, Summary("twin").GetProperty("failed_calls").GetInt64());
        for (var chain = 1; chain <= 4; chain++)
            Assert.Equal(Bytes($"out/chain_{chain}.txt"), Bytes($"twin/chain_{chain}.txt"));

        byte[] Bytes(string name) => File.ReadAllBytes(Scratch.PathOf(name));
    }

    [SkippableFact]
    public void A_native_function_may_crash_and_print()
    {
        Compile("gcc", Scratch.Write("model.c", """
            #include <stdio.h>
            double f(const double *x, int n, double *derived) {
                static int calls;
                if (++calls == 1) printf("hello from C\n");
                if (calls == 400) *(volatile int *)0 = 0;
                return -(x[0] * x[0] + x[1] * x[1]) / 2;
            }
            """));
        var log = Run(Campaign("native: libline.so:f"), "--method", "recipe").Expect(0).Error;
        Assert.Contains("hello from C", log);
        Assert.Contains("SIGSEGV", log);
        Assert.Equal(0, Summary().GetProperty("failed_calls").GetInt64());
        AssertMoments("a", 0, 1);
    }

    [SkippableTheory]
    [InlineData("python: model.py:f", "KILL")]
    [InlineData("command: [python3, model.py]", "KILL")]
    [InlineData("python: model.py:f", "TERM")]
    public void No_process_outlives_the_run(string likelihood, string signal)
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "Only Linux lists a process's children.");
        Python(Hang);
        using var run = new Child(Child.Plateau, RunArguments(Campaign(likelihood)));
        List<string> Started() =>
            [.. run.Error.Split('\n').SelectMany(line => line.Split("hanging ").Skip(1)).SelectMany(ids => ids.Split(' '))];
        Child.Until(() => Started().Count >= 6 || run.HasExited, "both walkers' calls");
        Assert.Equal(6, Started().Count(Liveness.IsRunning));
        run.Signal(signal);
        run.Wait().Expect(signal == "TERM" ? 130 : 128 + 9);
        Child.Until(() => !Started().Any(Liveness.IsRunning), "the model's processes to end");
    }
}
