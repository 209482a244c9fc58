using Plateau.Cli.Tests.Running;

namespace Plateau.Cli.Tests.Cluster;

public class DeploymentTests
{
    // Runs the script at once, as a job of one task would.
    private const string Sbatch = """
        while [[ $1 == --* ]]; do [[ $1 == --cpus-per-task=* ]] && export SLURM_CPUS_PER_TASK=${1#*=}; shift; done
        { SLURM_JOB_ID=$$ bash "$@"; echo "exit $?" >>codes; } >>jobs.log 2>&1 &
        """;

    [SkippableFact]
    public void The_lines_of_the_SLURM_page_run_a_campaign_and_then_resume_it()
    {
        using var manual = new Manual();
        manual.Program("bin/sbatch", Sbatch);
        manual.Program("bin/squeue", "date -d '2 seconds' +%FT%T");
        // The first block builds this archive.
        var blocks = Manual.Blocks("slurm.md");
        Assert.Equal("deploy/build-linux.sh\n", blocks[0]);
        manual.Run($"mkdir -p made/plateau-linux-x64 && cp -r bin/plateau '{Outside.Repository}/deploy/slurm' made/*/\n"
            + "tar -C made -czf plateau-linux-x64.tar.gz plateau-linux-x64").Expect(0);

        var output = manual.Run(string.Concat(blocks[1..].Select(block => block.Contains("sbatch")
            // A campaign this small may end before its workers have come, and they would wait for the next.
            ? $"{block.Replace("workers.sbatch out", "workers.sbatch out --patience 1m")}"
                + $"until [ \"$(cat codes | wc -l)\" = {2 * blocks.TakeWhile(each => each != block).Count(IsJob) + 2} ]; "
                + "do sleep 0.2; done\n"
            : block))).Expect(0).Output;

        var log = File.ReadAllText(manual.Files.PathOf("jobs.log"));
        Assert.True(File.ReadAllLines(manual.Files.PathOf("codes")) is ["exit 0", "exit 0", "exit 0", "exit 0"], log);
        Assert.Contains("status: converged", output);
        Assert.Contains("Resuming", log);

        static bool IsJob(string block) => block.Contains("sbatch");
    }

    [SkippableFact]
    public void A_worker_waits_for_the_run_that_resumes_a_paused_campaign()
    {
        using var bench = new Bench();
        bench.Start("out", "--walkers", "1", "--listen", "127.0.0.1:0", "--max-calls", "20").Wait().Expect(3);
        Assert.True(Network.Ticket.Read(bench.Files.PathOf("out/join.ticket")) is { Finished: true, Paused: true });
        var worker = bench.Worker("out", "--walkers", "9", "--walkers=1").Says("Waiting up to 30 min");

        Assert.Contains("joined with 1 walker", bench.Coordinator("out").Wait().Expect(0).Error);

        worker.Wait().Expect(0);
    }

    [SkippableFact]
    public void Walkers_that_share_a_node_are_not_bound_to_one_core()
    {
        using var bench = Bench.Python("return print(os.environ.get('OMP_PLACES', 'unbound')) or 0");
        string Places(string walkers) => bench.Start(
            new Dictionary<string, string> { ["OMP_PROC_BIND"] = "spread", ["OMP_PLACES"] = "threads" },
            walkers, "--walkers", walkers, "--max-calls", "40").Wait().Error;

        Assert.Contains("likelihood: threads", Places("1"));
        Assert.Contains("likelihood: unbound", Places("2"));
    }

    [SkippableTheory]
    [InlineData(1, 6)]
    [InlineData(3, 1)]
    public void A_container_tries_again_after_a_failure_and_not_after_a_verdict(int code, int runs)
    {
        using var manual = new Manual();
        manual.Program("bin/plateau", $"echo \"$1\"; exit {code}");

        var output = manual.Run($"'{Outside.Repository}/deploy/container/until-verdict.sh' 'a b'").Expect(code).Output;

        Assert.Equal(string.Concat(Enumerable.Repeat("a b\n", runs)), output);
    }
}
