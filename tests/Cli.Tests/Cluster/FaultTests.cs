using Plateau.Cli.Tests.Running;

namespace Plateau.Cli.Tests.Cluster;

public class FaultTests
{
    [SkippableTheory]
    [InlineData("recipe", false)]
    [InlineData("auto", false)]
    [InlineData("recipe", true)]
    [InlineData("auto", true)]
    public void Killed_and_paused_workers_and_a_killed_coordinator_change_no_byte(string method, bool postgres)
    {
        string[] store = postgres ? ["--store", Postgres.Server().ToString()] : [];
        using var bench = Bench.Python(more: $"seed: 7\nmethod: {method}\nstop: {{r: {(method == "auto" ? 0.0005 : 0.003)}}}");
        bench.Run("alone").Expect(0);
        bench.Sleep(0.3);

        // The workers start first, and wait for the ticket.
        Child[] workers = [.. Enumerable.Range(0, 3).Select(_ => bench.Worker("out", "--walkers", "2").Says("Waiting"))];
        var coordinator = bench.Coordinator("out", store).Says("joined with", 3);
        bench.Sleep(0.02);
        bench.AwaitCalls(100, coordinator);
        workers[0].Kill();
        workers[1].Kill();
        bench.AwaitCalls(60, coordinator);
        workers[2].Signal("STOP");
        coordinator.Kill();

        // It comes back at another address, as on another host.
        coordinator = bench.Start("out", ["--walkers", "0", "--listen", "127.0.0.2:0", .. store]).Says("Resuming");
        bench.Sleep(0.1);
        var added = bench.Worker("out", "--walkers", "3");
        bench.AwaitCalls(10, coordinator);
        workers[2].Signal("CONT");
        coordinator.Says("joined with", 2);
        bench.Sleep(0);

        coordinator.Wait().Expect(0);
        added.Wait().Expect(0);
        workers[2].Wait().Expect(0);
        bench.AssertSameResult("alone", "out");
    }

    [SkippableFact]
    public void The_coordinator_outlives_all_its_workers_and_a_paused_one_holds_nobody_back()
    {
        using var bench = Bench.Python(more: "seed: 1\nmethod: recipe");
        bench.Run("alone").Expect(0);
        bench.Sleep(0.05);
        var coordinator = bench.Coordinator("out");
        var (killed, ended) = (bench.Worker("out").Says("Joined"), bench.Worker("out").Says("Joined"));
        killed.Kill();
        ended.Signal("TERM");
        ended.Wait().Expect(130);

        var paused = bench.Worker("out", "--walkers", "4");
        bench.AwaitCalls(10, coordinator);
        paused.Signal("STOP");
        bench.Sleep(0);
        var last = bench.Worker("out");

        coordinator.Wait().Expect(0);
        last.Wait().Expect(0);
        bench.AssertSameResult("alone", "out");
        paused.Signal("CONT");
        paused.Wait().Expect(0);
    }

    [SkippableFact]
    public void Workers_wait_for_a_coordinator_that_was_told_to_end_and_give_up_in_the_stated_time()
    {
        using var bench = Bench.Python();
        bench.Sleep(0.2);
        var coordinator = bench.Coordinator("out").Says("Listening");
        var (patient, hasty) = (bench.Worker("out").Says("Joined"), bench.Worker("out", "--patience", "10s").Says("Joined"));

        coordinator.Signal("TERM");

        coordinator.Wait().Expect(130);
        Assert.Contains("No coordinator answered for 10 s", hasty.Wait().Expect(1).Error);
        bench.Sleep(0);
        bench.Coordinator("out").Wait().Expect(0);
        patient.Wait().Expect(0);
    }

    [SkippableFact]
    public void A_lost_database_gives_a_clear_error_without_the_password_and_the_campaign_resumes()
    {
        var server = Postgres.Server();
        using var bench = Bench.Python(more: "seed: 1\nmethod: recipe");
        bench.Run("alone").Expect(0);
        bench.Sleep(0.05);
        var (name, secret) = (server.ApplicationName = $"test-{Guid.NewGuid():N}", server.Password!);
        var run = bench.Start("out", "--store", server.ToString());
        bench.AwaitCalls(40, run);

        // A copy of the folder has a lock file of its own, so only the database can refuse it.
        bench.Files.Write("copy/journal.postgresql", bench.Read("out", "journal.postgresql"));
        var second = bench.Run("copy", "--store", server.ToString()).Expect(2);
        using (var source = Npgsql.NpgsqlDataSource.Create(Postgres.Server()))
            source.CreateCommand($"SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE application_name = '{name}'")
                .ExecuteNonQuery();
        var lost = run.Wait().Expect(1);
        var closed = bench.Run(
            "out", "--store", $"postgresql://{server.Username}:{secret}@127.0.0.1:{FreePort()}/{server.Database}")
                .Expect(1);
        var without = bench.Run("out").Expect(2);

        Assert.Contains("in use by another plateau run", second.Error);
        Assert.Matches("is unreachable|journal cannot be written", lost.Error);
        Assert.Contains("cannot be used", closed.Error);
        Assert.Contains("Give the same --store", without.Error);
        Assert.DoesNotContain(
            secret,
            string.Concat(second, lost, closed)
                + string.Concat(Directory.GetFiles(bench.Files.PathOf("out")).Select(File.ReadAllText)));
        bench.Sleep(0);
        // The database alone is enough.
        Directory.Delete(bench.Files.PathOf("out"), recursive: true);
        Assert.Contains("Resuming", bench.Run("out", "--store", server.ToString()).Expect(0).Error);
        bench.AssertSameResult("alone", "out");
    }

    private static int FreePort()
    {
        using var listener = new System.Net.Sockets.TcpListener(System.Net.IPAddress.Loopback, 0);
        listener.Start();
        return ((System.Net.IPEndPoint)listener.LocalEndpoint).Port;
    }
}
