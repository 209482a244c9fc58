using Plateau.SpectralCore.Randomness;

namespace Plateau.SpectralCore.Learning.Networks;

/// <summary>
/// Fits a sum of terms to values of ln p, on random minibatches at a falling rate. Below a level only the log of the depth
/// counts, and the loss of a large residual grows only linearly.
/// </summary>
internal static class StochasticDescent
{
    private const int WarmUpSteps = 100;
    private const int FewestSteps = 3000;
    private const int MostEpochs = 400;

    private const double Knee = 3;
    private const double Outlying = 0.5;

    /// <summary>Returns the typical residual at the end, or NaN if the numbers have overflowed.</summary>
    /// <param name="work">The multiplications that it may take.</param>
    public static double Run(ITerm[] terms, double[] values, double level, double work, double firstRate, RandomStream random)
    {
        var affordable = work / (3.0 * Batch.Size * terms.Sum(term => term.Weights));
        var steps = (int)Math.Max(Math.Min(affordable, MostEpochs * values.Length / Batch.Size), FewestSteps);
        var targets = Array.ConvertAll(values, value => Squeezed(level - value));
        var (calls, errors, typical) = (new int[Batch.Size], new float[Batch.Size], 0.0);
        for (var step = 1; step <= steps; step++)
        {
            foreach (ref var call in calls.AsSpan())
                call = random.NextIndex(values.Length);
            Array.Clear(errors);
            foreach (var term in terms)
                term.Forward(calls, errors);
            for (var point = 0; point < errors.Length; point++)
            {
                var depth = level - errors[point];
                var residual = targets[calls[point]] - Squeezed(depth);
                var pull = residual / Math.Sqrt(1 + residual * residual / (Outlying * Outlying));
                errors[point] = (float)(pull * Knee / (Knee + Math.Max(depth, 0)));
                typical += (Math.Abs(residual) - typical) / (16 * Batch.Size);
            }
            var rate = firstRate * Math.Min(1, step / (double)WarmUpSteps) * (1.01 - step / (double)steps);
            foreach (var term in terms)
                term.Step(errors, (float)rate);
        }
        return typical;
    }

    private static double Squeezed(double depth) => depth > 0 ? Knee * Math.Log(1 + depth / Knee) : depth;
}
