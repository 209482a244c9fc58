using System.Runtime.InteropServices;
using MathNet.Numerics.LinearAlgebra;
using Plateau.Messages.Campaigns;
using Plateau.SpectralCore.Chains;
using Plateau.SpectralCore.Priors;
using Plateau.SpectralCore.Proposals;
using Plateau.SpectralCore.Randomness;
using Plateau.Walker.Likelihoods;

namespace Plateau.Micro;

/// <summary>The in-process Metropolis step against step.cpp, which must walk the very same chain.</summary>
internal static class StepBenchmark
{
    private const int Dimension = 16;
    private const int Steps = 4000;
    private const ulong Seed = 1;
    private const double Bound = 20;

    private delegate int Loop(
        int dimension, double[] factor, double bound, ulong seed, long from, int steps, [In, Out] double[] row);

    public static bool Run(string scratch)
    {
        var names = Enumerable.Range(0, Dimension).Select(i => $"x{i}").ToImmutableArray();
        var space = new ParameterSpace(names.Select(name => new Parameter(name, Distribution.Uniform(-Bound, Bound))));
        var covariance = Matrix<double>.Build.Dense(Dimension, Dimension, (i, j) => i == j ? 1 : 0.05);
        var walk = GaussianWalk.Of(covariance, GaussianWalk.BestScale(Dimension));
        double[] factor = [.. walk.Factor], row = [space.LogPrior(new double[Dimension]), .. new double[Dimension]];
        var start = new ChainPoint([.. row], Dimension);
        var runner = new ChainRunner(
            new Metropolis(space, new ChainPlan(start, new Proposal(walk)), new StreamKey(Seed, 0, 0)), start, 0);
        using var likelihood = LikelihoodHost.Start(
            new LikelihoodSpec(LikelihoodKind.Builtin, ["gaussian"], scratch) { Sampled = names },
            new HostOptions(1, Console.WriteLine));
        var library = NativeLibrary.Load(Race.Compile("g++", "step.cpp", scratch, "-ffp-contract=off", "-shared", "-fPIC"));
        var loop = Marshal.GetDelegateForFunctionPointer<Loop>(NativeLibrary.GetExport(library, "walk"));

        var (head, allocated, next) = (start, 0L, 0L);
        // Both record their accepted points. Neither is timed on handing that record over, which happens once a segment.
        var fast = Race.Run(
            ($"step at D = {Dimension}", Ours), ("g++ -O3", Rival), Steps, limit: 1.5, () => head = runner.Cut().End(head));
        var same = head.Position.SequenceEqual(row.AsSpan(1));
        Console.WriteLine(
            $"  {allocated} bytes allocated in the last {Steps} steps; "
            + $"after {next} steps the chains {(same ? "agree" : "DIFFER")}");
        return fast && same && allocated == 0;

        void Ours()
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            for (var i = 0; i < Steps; i++)
                runner.Advance(likelihood);
            allocated = GC.GetAllocatedBytesForCurrentThread() - before;
        }

        void Rival() => loop(Dimension, factor, Bound, Seed, (next += Steps) - Steps, Steps, row);
    }
}
