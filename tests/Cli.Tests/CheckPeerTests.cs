using System.Globalization;
using Plateau.Formats.Summaries;
using Xunit.Abstractions;

namespace Plateau.Cli.Tests;

/// <summary>Chains from real samplers, judged by Plateau and by R's coda.</summary>
public sealed class CheckPeerTests(ITestOutputHelper output) : IDisposable
{
    private const double BurnIn = 0.125;

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [SkippableFact]
    public void Effective_sizes_of_an_emcee_ensemble_agree_with_coda()
    {
        var rscript = RWithCoda();
        Child.Run(Outside.Python("emcee"), "-c", """
            import sys, emcee, numpy as np
            np.random.seed(1)
            def logp(x): return -(x[:, 0]**2 + (x[:, 1] - 3 * x[:, 0])**2 + (x[:, 2] / 10)**2) / 2
            sampler = emcee.EnsembleSampler(12, 3, logp, vectorize=True)
            sampler.run_mcmc(1e-3 * np.random.randn(12, 3), 16000)
            np.save(sys.argv[1] + '/emcee.npy', sampler.get_chain())
            sampler.get_chain().tofile(sys.argv[1] + '/emcee.bin')
            """, _scratch.Folder).Expect(0);

        Compare("emcee.npy", scatter: 1, rscript, """
            all <- array(readBin(file.path(folder, 'emcee.bin'), 'double', 3 * 12 * 16000), c(3, 12, 16000))
            chains <- lapply(1:12, function(walker) t(all[, walker, ]))
            """);
    }

    [SkippableFact]
    public void Effective_sizes_of_a_Cobaya_chain_agree_with_coda()
    {
        var rscript = RWithCoda();
        Child.Run(Outside.Python("cobaya"), "-c", """
            import os, sys
            os.environ['COBAYA_NOMPI'] = '1'
            import cobaya
            box = {'prior': {'min': -20, 'max': 20}, 'ref': 0, 'proposal': 1}
            cobaya.run({
                'likelihood': {'tilted': 'lambda a, b: -(a**2 + (b - 2 * a)**2) / 2'},
                'params': {'a': box, 'b': box, 'total': {'derived': 'lambda a, b: a + b'}},
                'sampler': {'mcmc': {'seed': 1, 'max_samples': 8000, 'Rminus1_stop': 0, 'learn_every': 500,
                                     'measure_speeds': False}},
                'output': sys.argv[1] + '/cobaya'})
            """, _scratch.Folder).Expect(0);

        var summary = Compare("cobaya", scatter: 1.8, rscript, """
            rows <- as.matrix(read.table(file.path(folder, 'cobaya.1.txt')))
            chains <- list(rows[rep(seq_len(nrow(rows)), rows[, 1]), 3:5])
            """);
        Assert.Equal([("a", false), ("b", false), ("total", true)], summary.Params.Select(p => (p.Key, p.Value.Derived)));
    }

    private static string RWithCoda()
    {
        var rscript = Outside.Program("Rscript");
        Skip.If(Child.Run(rscript, "-e", "library(coda)").ExitCode != 0, "R has no coda.");
        return rscript;
    }

    /// <param name="scatter">The relative error of Plateau's P0, times √j*.</param>
    private Summary Compare(string target, double scatter, string rscript, string load)
    {
        var json = Child.Run(Child.Plateau, "check", _scratch.PathOf(target), "--burn-in", $"{BurnIn}", "--json").Expect(0)
            .Output;
        _scratch.Write(SummaryJson.FileName, json);
        var summary = SummaryJson.Read(_scratch.Folder);
        var script = _scratch.Write("sizes.R", $"""
            library(coda)
            folder <- commandArgs(TRUE)[1]
            {load}
            cat(effectiveSize(mcmc.list(lapply(chains, function(x) mcmc(x[-seq_len(floor({BurnIn} * nrow(x))), ])))))
            """);
        var sizes = Child.Run(rscript, script, _scratch.Folder).Expect(0).Output.Split(' ');

        Assert.Equal(summary.Params.Count, sizes.Length);
        foreach (var ((name, figures), coda) in summary.Params.Zip(
            sizes.Select(size => double.Parse(size, CultureInfo.InvariantCulture))))
        {
            // The level of coda's autoregression scatters by at least 2 / √size.
            var error = Math.Sqrt(scatter * scatter / figures.JStar!.Value + 4 / coda);
            output.WriteLine($"{target} {name}: Plateau {figures.Ess:F0}, coda {coda:F0}, joint error {error:P0}");
            Assert.Equal(0, Math.Log(figures.Ess!.Value / coda), 3 * error);
        }
        return summary;
    }
}
