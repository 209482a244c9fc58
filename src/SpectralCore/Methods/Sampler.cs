using Plateau.SpectralCore.Chains;

namespace Plateau.SpectralCore.Methods;

/// <summary>Runs stages on the calling thread. A campaign on any number of nodes gives exactly these chains.</summary>
public static class Sampler
{
    /// <summary>Samples a function that gives ln L, until the chains converge or a check finds the calls used up.</summary>
    public static SamplerRun Run(
        Problem problem, Func<ReadOnlySpan<double>, double> logLikelihood, long maxCalls = long.MaxValue) =>
        Run(problem, new Function(logLikelihood), Opening.Begin(problem), maxCalls);

    /// <summary>Runs from a stage until a judge finishes, or until a check finds the calls used up.</summary>
    /// <param name="watch">Sees each decision, with the record that it was made on.</param>
    public static SamplerRun Run(
        Problem problem, ILikelihood likelihood, Stage first, long maxCalls = long.MaxValue,
        Action<StageRecord, Decision>? watch = null)
    {
        var (record, check, spent) = (new StageRecord(first), first.FirstCheck, default(Tally));
        var segments = ImmutableArray.CreateBuilder<Segment>();
        while (true)
        {
            for (var (chain, from) = (0, record.Steps); chain < record.Chains.Length; chain++)
            {
                var runner = new ChainRunner(record.Stage.Kernel(problem, chain), record.Chains[chain].Head, from);
                while (runner.Step < check)
                    runner.Advance(likelihood);
                segments.Add(runner.Cut());
                record.Add(segments[^1]);
            }
            var decision = record.Decide(problem);
            watch?.Invoke(record, decision);
            var tally = spent + record.Tally;
            if (decision is Decision.Finish || tally.Calls >= maxCalls)
                return new SamplerRun((decision as Decision.Finish)?.Verdict, record, segments.ToImmutable(), tally);
            if (decision is Decision.Advance { Next: var next })
            {
                (record, check, spent) = (new StageRecord(next), next.FirstCheck, tally);
                segments.Clear();
            }
            else
            {
                check = ((Decision.GoOn)decision).NextCheck;
            }
        }
    }

    private sealed class Function(Func<ReadOnlySpan<double>, double> logLikelihood) : ILikelihood
    {
        public double LogLikelihood(ReadOnlySpan<double> position, Span<double> derived) => logLikelihood(position);
    }
}
