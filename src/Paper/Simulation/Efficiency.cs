using Plateau.SpectralCore.Chains;

namespace Plateau.Paper.Simulation;

/// <summary>
/// The true 1/E, as the paper defines it: from the scatter of the means of many stretches of chain, with no spectrum or fit.
/// </summary>
/// <param name="Step">σ_T, in units of the target's widths.</param>
/// <param name="P0">1/E, the steps per independent sample.</param>
internal sealed record Efficiency(double Step, Estimate P0, double Acceptance, int Batches, long BatchSteps)
{
    // In units of P0.
    private const int BatchLength = 32;
    private const int FewestBatches = 64;

    /// <param name="means">How many means to take for each unit of effort, over all the parameters that are alike.</param>
    public static Efficiency Of(Bench bench, Target target, double step, int means)
    {
        var batches = 2 * (Math.Max(means * bench.Effort / target.Alike, FewestBatches) / 2);
        var (walk, digest) = (bench.Walk(target, step), new ChainDigest(target.Dimension, batches));
        for (var length = 128L; ; length *= 2)
        {
            walk.Run(batches * length - digest.Steps, digest.Add);
            var alike = Enumerable.Range(0, target.Alike).ToArray();
            var p0 = FromBatches(
                [.. alike.Select(i => digest.BlockMeans(i, digest.Mean(i)))], length, alike.Average(digest.Variance));
            if (length >= BatchLength * p0.Value)
                return new Efficiency(step, p0, (double)digest.Moves / digest.Steps, batches, length);
        }
    }

    /// <summary>The efficiency at 2.4/√D times each factor.</summary>
    public static Efficiency[] Scan(Bench bench, Target target, IEnumerable<double> factors, int means) =>
        [.. factors.Select(factor => Of(bench, target, factor * 2.4 / Math.Sqrt(target.Dimension), means))];

    /// <summary>Measures the scan's best step afresh, since the lowest of several noisy values is too low.</summary>
    public static Efficiency AtBest(Bench bench, Target target, Efficiency[] scan, int means) =>
        Of(bench, target, scan.MinBy(point => point.P0.Value)!.Step, means);

    /// <param name="deviations">For each parameter, the batches' means about their own mean.</param>
    public static Estimate FromBatches(double[][] deviations, long length, double variance)
    {
        var batches = deviations[0].Length;
        var squares = Enumerable.Range(0, batches).Select(batch => deviations.Average(each => each[batch] * each[batch]));
        var p0 = Estimate.Mean(squares) / (variance / length * (batches - 1) / batches);
        // A batch lacks the correlations across its ends, a share of about P0 / 2L.
        return p0 / (1 - Math.Min(p0.Value / (2 * length), 0.5));
    }
}
