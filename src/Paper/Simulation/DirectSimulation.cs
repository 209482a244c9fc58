using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;

namespace Plateau.Paper.Simulation;

/// <summary>
/// A textbook Metropolis loop on MathNet's random numbers. It shares nothing with Plateau's sampler, so it can judge it.
/// </summary>
internal static class DirectSimulation
{
    public const string Name = "direct simulation";

    /// <summary>1/E at the step, and with the batches, of a measurement by Plateau's sampler.</summary>
    public static Estimate Repeat(Bench bench, Target target, Efficiency measured)
    {
        var random = new Xoshiro256StarStar((int)bench.NextKey().At(0).NextBits(), threadSafe: false);
        var (x, trial, logDensity) = (target.Centre.ToArray(), new double[target.Dimension], target.Density(target.Centre));
        var (means, squares) = (Enumerable.Range(0, target.Alike).Select(_ => new double[measured.Batches]).ToArray(), 0.0);
        for (var step = 0L; step < measured.Batches * measured.BatchSteps; step++)
        {
            for (var i = 0; i < x.Length; i++)
                trial[i] = Normal.Sample(random, x[i], measured.Step * target.Widths[i]);
            if (target.Density(trial) is var trialLogDensity && random.NextDouble() < Math.Exp(trialLogDensity - logDensity))
                (x, trial, logDensity) = (trial, x, trialLogDensity);
            for (var (i, batch) = (0, step / measured.BatchSteps); i < means.Length; i++)
            {
                means[i][batch] += x[i] / measured.BatchSteps;
                squares += x[i] * x[i];
            }
        }
        var centres = means.Select(each => each.Average()).ToArray();
        var variance = squares / (means.Length * measured.Batches * measured.BatchSteps) - centres.Average(c => c * c);
        return Efficiency.FromBatches(
            [.. means.Zip(centres, (each, centre) => Array.ConvertAll(each, mean => mean - centre))], measured.BatchSteps,
            variance);
    }
}
