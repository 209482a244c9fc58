using Plateau.Walker.Likelihoods;

namespace Plateau.Walker.Tests.Likelihoods;

public sealed class InterferenceTests : HostTest
{
    private const string ThroughFile = """
        import os, random, time
        def through(folder, a):
            draft, path = f"draft{os.getpid()}", os.path.join(folder, "params.in")
            open(draft, "w").write(repr(a))
            os.replace(draft, path) if folder == "." else open(path, "w").write(repr(a))
            time.sleep(0.01)
            return float(open(path).read())

        """;

    [SkippableFact]
    public void Walkers_that_share_a_file_are_noticed()
    {
        var error = Record.Exception(() => Run("def f(a, b): return through('.', a)", calls: 1000));

        Assert.Contains("share a file", Assert.IsType<LikelihoodBrokenException>(error).Message);
    }

    [SkippableTheory]
    [InlineData("through(os.environ['PLATEAU_SCRATCH'], a)")]
    [InlineData("time.sleep(0.005) or a + random.random()")]
    [InlineData("time.sleep(0.005) or 0.0")]
    public void Own_files_noise_and_a_flat_likelihood_raise_no_alarm_and_cost_few_repeats(string value) =>
        Assert.InRange(Run($"def f(a, b): return {value}", calls: 60), 2, 35);

    // Returns the repeats.
    private long Run(string function, int calls)
    {
        using var supply = LikelihoodSupply.Of(Python(ThroughFile + function), 2, inCluster: false, Log.Enqueue);
        LikelihoodHost[] hosts = [(LikelihoodHost)supply.Take(), (LikelihoodHost)supply.Take()];
        using var start = new Barrier(hosts.Length);
        Task[] walkers = [.. hosts.Select((host, k) => Task.Factory.StartNew(
            () =>
            {
                start.SignalAndWait();
                for (var call = 0; call < calls; call++)
                    host.LogLikelihood([2 * call + k, 0], []);
            },
            TaskCreationOptions.LongRunning))];
        walkers[Task.WaitAny(walkers)].GetAwaiter().GetResult();
        Task.WaitAll(walkers);
        return hosts.Sum(host => host.Retries);
    }
}
