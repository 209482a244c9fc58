using Microsoft.Data.Sqlite;
using Plateau.Cli.Tests.Running;

namespace Plateau.Cli.Tests.Cluster;

/// <summary>The SQLite journal on file systems as clusters have them. A preloaded library takes their locks away.</summary>
public class FileSystemTests
{
    private const string NoFlock = "#include <errno.h>\nint flock(int file, int how) { errno = 524; return -1; }\n";

    private const string NoRecordLocks = """
        #include <dlfcn.h>
        #define REFUSING(name) int name(int file, int what, void *argument) { \
            if (what >= 5 && what <= 7) { errno = ENOLCK; return -1; } \
            return ((int (*)(int, int, ...))dlsym(RTLD_NEXT, #name))(file, what, argument); }
        REFUSING(fcntl) REFUSING(fcntl64)
        """;

    [SkippableFact]
    public void A_reader_that_holds_the_journal_is_waited_for()
    {
        using var bench = Bench.Python(more: "seed: 1\nmethod: recipe");
        bench.Sleep(0.05);
        var run = bench.Start("out");
        bench.AwaitCalls(20, run);

        using (var reader = new SqliteConnection($"Data Source={bench.Files.PathOf("out/journal.sqlite")};Pooling=false"))
        {
            reader.Open();
            new SqliteCommand("BEGIN; SELECT count(*) FROM plateau_journal", reader).ExecuteNonQuery();
            run.Says("database is locked");
        }

        bench.Sleep(0);
        Assert.Contains("The store is back", run.Wait().Expect(0).Error);
    }

    [SkippableFact]
    public void A_resume_waits_for_a_locked_journal_and_can_be_interrupted_meanwhile()
    {
        using var bench = Bench.Python(more: "seed: 1\nmethod: recipe");
        bench.Run("out", "--max-calls", "100").Expect(3);
        using var writer = new SqliteConnection($"Data Source={bench.Files.PathOf("out/journal.sqlite")};Pooling=false");
        writer.Open();
        new SqliteCommand("BEGIN EXCLUSIVE", writer).ExecuteNonQuery();

        var run = bench.Start("out");
        run.Says("database is locked");
        run.Signal("TERM");
        run.Wait().Expect(130);
        run = bench.Start("out");
        run.Says("database is locked");
        writer.Close();

        Assert.Contains("Resuming", run.Wait().Expect(0).Error);
    }

    [SkippableFact]
    public void Without_flock_a_second_run_is_still_refused()
    {
        using var bench = Bench.Python();
        var environment = Preloading(bench, NoFlock);
        bench.Sleep(600);
        bench.AwaitCalls(1, bench.Start(environment, "out"));

        Assert.Contains("in use by another plateau run", bench.Start(environment, "out").Wait().Expect(2).Error);
    }

    [SkippableFact]
    public void Without_any_locks_the_cause_and_the_ways_out_are_named()
    {
        using var bench = new Bench();

        var error = bench.Start(Preloading(bench, NoFlock + NoRecordLocks), "out").Wait().Expect(1).Error;

        Assert.Matches("has no file locks.*--store", error);
    }

    private static Dictionary<string, string> Preloading(Bench bench, string source)
    {
        var (code, library) = (bench.Files.Write("locks.c", source), bench.Files.PathOf("locks.so"));
        Child.Run(Outside.Program("gcc"), "-D_GNU_SOURCE", "-shared", "-fPIC", code, "-o", library, "-ldl").Expect(0);
        return new() { ["LD_PRELOAD"] = library };
    }
}
