using Plateau.SpectralCore;
using Plateau.SpectralCore.Methods;
using Plateau.SpectralCore.Priors;

namespace Plateau.Support;

/// <summary>A likelihood from a function. Each derived value is the sum of the sampled ones.</summary>
public sealed class Formula(Func<double[], double> logLikelihood) : ILikelihood
{
    public long Calls { get; private set; }

    public double LogLikelihood(ReadOnlySpan<double> position, Span<double> derived)
    {
        Calls++;
        var values = position.ToArray();
        derived.Fill(values.Sum());
        return logLikelihood(values);
    }
}

/// <summary>Posteriors and problems that several test projects share.</summary>
public static class Targets
{
    /// <summary>ln of a Gaussian with this centre and width in every dimension, normalised up to (2π)^(D/2).</summary>
    public static double Gaussian(double[] x, double centre = 0, double width = 1) =>
        -x.Sum(value => (value - centre) * (value - centre)) / (2 * width * width) - x.Length * Math.Log(width);

    public static double LogSum(double a, double b) => Math.Max(a, b) + Math.Log(1 + Math.Exp(-Math.Abs(a - b)));

    /// <summary>Parameters x1, x2, … with flat priors from −20 to 20, starting near one unless they are to be searched.</summary>
    public static IEnumerable<Parameter> Box(int dimension, bool search = false) => Enumerable.Range(1, dimension)
        .Select(i => new Parameter(
            $"x{i}", Distribution.Uniform(-20, 20), search ? null : Distribution.Normal(1, 1), ProposalWidth: 1));

    public static Problem Recipe(IEnumerable<Parameter> parameters, int seed, int derived = 0) =>
        new(new ParameterSpace(parameters, derived), (ulong)seed) { Method = Method.Recipe };

    public static SamplerRun Run(this Problem problem, Func<double[], double> logLikelihood) =>
        Sampler.Run(problem, new Formula(logLikelihood), Opening.Begin(problem), maxCalls: 5_000_000);

    /// <summary>The mean and the standard deviation of a sampled parameter over all kept chains.</summary>
    public static (double Mean, double Sd) Moments(this SamplerRun run, int parameter)
    {
        var chains = run.Record.Digests;
        var mean = chains.Average(chain => chain.Mean(1 + parameter));
        return (mean, Math.Sqrt(chains.Average(chain =>
            chain.Variance(1 + parameter) + Math.Pow(chain.Mean(1 + parameter) - mean, 2))));
    }
}
