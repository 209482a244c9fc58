using Plateau.SpectralCore;
using Plateau.SpectralCore.Methods;
using Plateau.SpectralCore.Priors;
using Plateau.SpectralCore.Randomness;

namespace Plateau.Benchmarks.Auto;

internal delegate double[] ExactDraw(ref RandomStream random);

internal sealed record Truth(double[] Means, double[] Widths)
{
    public static Truth Of(IReadOnlyCollection<double[]> points)
    {
        double[] means = [.. points.First().Select((_, i) => points.Average(point => point[i]))];
        return new Truth(means, [.. means.Select((mean, i) => Math.Sqrt(points.Average(point => Math.Pow(point[i] - mean, 2))))]);
    }
}

/// <summary>A benchmark problem.</summary>
/// <param name="Exact">Draws from the posterior directly. Without it, a long run of the recipe gives the truth.</param>
internal sealed record Posterior(
    string Name, Parameter[] Parameters, Func<double[], double> LogL, ExactDraw? Exact = null) : ILikelihood
{
    public FastParameters? Fast { get; init; }

    public double LogLikelihood(ReadOnlySpan<double> position, Span<double> derived) => LogL(position.ToArray());

    public Problem Problem(Method method, int seed, double r) =>
        new(new ParameterSpace(Parameters), (ulong)seed) { Method = method, Stop = new(r), Fast = Fast };

    public Truth FindTruth() => Truth.Of(TruePoints());

    public double[][] TruePoints()
    {
        if (Exact is null)
            return [.. Run.Of(this, Problem(Method.Recipe, 0, 5e-5)).Chains.SelectMany(chain => chain)];
        var random = new RandomStream(1);
        return [.. Enumerable.Range(0, Math.Min(400_000, 4_000_000 / Parameters.Length)).Select(_ => Exact(ref random))];
    }
}
