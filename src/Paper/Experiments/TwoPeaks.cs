using MathNet.Numerics.LinearAlgebra;
using Plateau.Paper.Simulation;
using Plateau.SpectralCore.Diagnostics;
using Plateau.SpectralCore.Methods;

namespace Plateau.Paper.Experiments;

/// <summary>Section 6.3: unit Gaussians at ±a, sampled with the step that suits one of them.</summary>
internal static class TwoPeaks
{
    private const double Step = 2.4;
    private const double Far = 8;
    // About twice, and ten times, the length at which a chain in one peak passes.
    private const int LocalSteps = 1024;
    private const int FalseSteps = 4608;
    private const int StepsAfterJump = 100;
    private const int Blocks = 1 << 12;
    private const double PriorBound = 30;

    public static Section Run(Bench bench)
    {
        var local = bench.Repeat(100, () => bench.Walk(Target.TwoPeaks(6), Step).Series(LocalSteps)).Where(InOnePeak);
        var alone = bench.Repeat(100, () => bench.Walk(Target.TwoPeaks(Far), Step).Series(FalseSteps));
        var jumped = bench.Repeat(10, () => UntilJustAfterAJump(bench));
        var spectra = Chart.OfSpectra("Two peaks at a = 6: the spectrum around the first jump")
            .Spectrum("before", 0, SpectralTest.Fit(jumped[0][..^StepsAfterJump]), jumped[0].Length - StepsAfterJump)
            .Spectrum($"{StepsAfterJump} steps after", 1, SpectralTest.Fit(jumped[0]), jumped[0].Length);
        return new Section(
            "Two peaks",
            [
                .. Globally(bench, 4, chains: 20),
                Comparison.Share($"a = 6: pass at {LocalSteps} steps, before any jump", "passes", local.Select(Passes), 0.9, 1),
                Comparison.Share(
                    $"a = 6: pass {StepsAfterJump} steps after the first jump", "fails", jumped.Select(Passes), 0, 0),
                .. Globally(bench, 6, chains: 1),
                Comparison.Share(
                    $"a = 8: pass falsely at {FalseSteps} steps", "passes",
                    alone.Select(chain => InOnePeak(chain) && Passes(chain)), 0.95, 1),
                MultiStart(bench, width: 1),
                MultiStart(bench, width: Far),
            ],
            [Trace(bench, 4, 4000), Trace(bench, 6, 100_000), Trace(bench, Far, FalseSteps), spectra.Draw("two-peaks-spectra")]);
    }

    private static Comparison[] Globally(Bench bench, double a, int chains)
    {
        var exact = ExactChain.P0(Target.TwoPeaks(a).Density, Step, a + 6);
        var steps = CheckSchedule.After((long)(250 * exact));
        var runs = bench.Repeat(chains, () => ConvergenceTest.Run(
            [bench.Walk(Target.TwoPeaks(a), Step).Digest(steps, Blocks)], [ColumnRole.Sampled], new StopRule()));
        // One fit scatters by 2 √r, and the paper calls it good within 20%.
        var p0 = new Estimate(runs.Average(run => run.Columns[0].P0), 2 * exact * Math.Sqrt(exact / steps / runs.Length));
        return
        [
            Comparison.Between(
                $"a = {a}: fitted P0 of a long chain", "-", p0, 0.8 * exact, 1.2 * exact, $"calculation: {exact:F0}"),
            Comparison.Share(
                $"a = {a}: pass with both peaks at {steps} steps", "passes",
                runs.Select(run => run.Passed && Math.Abs(run.Columns[0].Mean) < 0.3 * a), 0.95, 1),
        ];
    }

    // A long stay in one peak, and the first steps in the other. A chain that turns back in the gap has not changed peak.
    private static double[] UntilJustAfterAJump(Bench bench)
    {
        while (true)
        {
            var (walk, chain) = (bench.Walk(Target.TwoPeaks(6), Step), new List<double>());
            int jump;
            do
                chain.AddRange(walk.Series(FalseSteps));
            while ((jump = chain.FindIndex(chain.Count - FalseSteps, x => x < 0)) < 0);
            chain.AddRange(walk.Series(StepsAfterJump));
            if (jump >= FalseSteps && chain[jump + StepsAfterJump / 2] < 0)
                return [.. chain[(jump - FalseSteps)..(jump + StepsAfterJump)]];
        }
    }

    private static Comparison MultiStart(Bench bench, double width)
    {
        var runs = bench.Repeat(
            20, () => Campaign(bench, width) is var run ? (Caught: IsCaught(run), Named: NamesBoth(run)) : default);
        var share = Comparison.Share(
            $"a = 8: multi-start catches it, first width {width}", "can catch", runs.Select(run => run.Caught), 1, 1);
        return share with { Shown = $"{share.Shown} ({runs.Count(run => run.Named)} name both)" };
    }

    // A whole campaign, from the multi-start search on, with this first guess of the width.
    private static SamplerRun Campaign(Bench bench, double width)
    {
        var target = Target.TwoPeaks(Far);
        var problem = new Problem(target.Space(PriorBound), bench.NextKey().At(0).NextBits())
        {
            Method = Method.Recipe,
            Covariance = Matrix<double>.Build.Dense(1, 1, width * width),
        };
        return Sampler.Run(problem, target, Opening.Begin(problem), maxCalls: 1_000_000);
    }

    private static bool NamesBoth(SamplerRun run) =>
        run.Verdict?.Findings.Peaks.Select(peak => peak.Best.Position[0]).Order().ToArray() is [var lower, var upper]
        && Math.Abs(lower + Far) < 1 && Math.Abs(upper - Far) < 1;

    // In one dimension the tuned step can grow until chains cross. The mean is then within four of its standard errors of zero.
    private static bool IsCaught(SamplerRun run) => run.Verdict?.Outcome switch
    {
        Outcome.MultiplePeaks => true,
        Outcome.Converged => Math.Abs(run.Record.Digests.Average(chain => chain.Mean(1))) < 0.4 * Far,
        _ => false,
    };

    private static Figure Trace(Bench bench, double a, int steps)
    {
        var chain = bench.Walk(Target.TwoPeaks(a), Step).Digest(steps, 2048);
        return new Chart($"A chain between peaks at ±{a}", "step", "x", logX: false, logY: false)
            .Line("chain", 0, chain.Thinned(0).Select((x, block) => ((double)block * chain.BlockSize, x)))
            .Line("peaks", 1, [(0, a), (steps, a), (double.NaN, double.NaN), (0, -a), (steps, -a)], dashed: true)
            .Draw($"two-peaks-{a}");
    }

    private static bool InOnePeak(double[] chain) => Array.TrueForAll(chain, x => x > 0);

    private static bool Passes(double[] chain) => ConvergenceTest.Run([chain]).Passed;
}
