using Plateau.SpectralCore.Chains;

namespace Plateau.SpectralCore.Methods;

/// <summary>How a run of the <see cref="Sampler"/> ended.</summary>
/// <param name="Verdict">Null if the calls ran out first.</param>
/// <param name="Record">The last stage, or the one that waits for it; the kept chains if its kind is Sampling.</param>
/// <param name="Segments">That stage's segments, in order for each chain.</param>
/// <param name="Tally">The calls of all stages.</param>
public sealed record SamplerRun(Verdict? Verdict, StageRecord Record, ImmutableArray<Segment> Segments, Tally Tally)
{
    public bool Converged => Verdict?.Outcome == Outcome.Converged;

    /// <summary>
    /// The kept chains of a sampled parameter as [chain][step], with repeats written out; none if sampling never began.
    /// </summary>
    public double[][] Chains(int parameter) => Record.Stage.Kind != StageKind.Sampling
        ? []
        : [.. Record.Stage.Chains.Select((plan, chain) => Series(plan.Start, chain, 1 + parameter).ToArray())];

    private IEnumerable<double> Series(ChainPoint start, int chain, int column)
    {
        var value = start.Row[column];
        foreach (var segment in Segments.Where(segment => segment.Chain == chain))
        {
            for (int step = 0, moves = 0; step < segment.Steps; step++)
            {
                if (moves < segment.MovedAt.Length && segment.MovedAt[moves] == step)
                    value = segment.Rows[moves++ * start.Row.Length + column];
                yield return value;
            }
        }
    }
}
