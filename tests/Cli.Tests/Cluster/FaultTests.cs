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
    public void A_worker_that_hangs_while_loading_keeps_nobody_out_and_a_late_one_is_checked()
    {
        using var bench = Bench.Python(more: "seed: 1\nmethod: recipe");
        bench.Sleep(0.2);
        var coordinator = bench.Coordinator("out");
        string Model(string name, string top, string body)
        {
            var path = bench.WriteModel(body, $"{name}/model.py");
            File.WriteAllText(path, $"import os, time\nprint('loading')\n{top}\n{File.ReadAllText(path)}");
            return Path.GetDirectoryName(path)!;
        }

        bench.Worker("out", "--dir", Model("hung", "time.sleep(1e4)", "return 0")).Says("loading");
        var other = bench.Worker("out", "--dir", Model("other", "while not os.path.exists('go'): time.sleep(0.1)", "return 1"));
        other.Says("loading");
        bench.Worker("out").Says("Joined");
        bench.Files.Write("other/go", "");

        Assert.Contains("at a check point", other.Wait().Expect(2).Error);
        bench.Sleep(0);
        coordinator.Wait().Expect(0);
    }
}
