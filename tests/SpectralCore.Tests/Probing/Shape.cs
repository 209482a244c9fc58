using MathNet.Numerics.Distributions;
using Plateau.SpectralCore.Methods;
using Plateau.SpectralCore.Priors;

namespace Plateau.SpectralCore.Tests.Probing;

/// <summary>A small posterior that hides mass, with one quantity whose distribution is known exactly.</summary>
/// <param name="Quantity">Of a point.</param>
/// <param name="Below">The share of the posterior in which the quantity is below a value.</param>
internal sealed record Shape(
    Parameter[] Parameters, Func<double[], double> LogLikelihood, Func<double[], double> Quantity, Func<double, double> Below)
{
    public const double R = 0.001;

    private static readonly double[] Levels = [0.025, 0.16, 0.5, 0.84, 0.975];

    public static Dictionary<string, Shape> All { get; } = new()
    {
        ["funnel"] = new(
            [Flat("x", -500, 500, 0, 1), Flat("y", -500, 500, 0, 1), Flat("v", -15, 15, 0, 1)], Funnel, x => x[2],
            v => Normal.CDF(0, 2.5, v)),
        ["oblique funnel"] = new(
            [Flat("a", -500, 500, 0, 1), Flat("b", -500, 500, 0, 1), Flat("c", -500, 500, 0, 1)], x => Funnel(Turned(x)),
            x => Turned(x)[2], v => Normal.CDF(0, 2.5, v)),
        ["hierarchy"] = new(
            [Flat("x", -20, 20, 0, 1), Flat("y", -20, 20, 0, 1), Flat("z", -20, 20, 0, 1), Flat("scatter", 0, 8, 1, 0.3)],
            x => Targets.Gaussian(x[..3], 0, x[3]) - x[3] * x[3] / 2, x => x[3], scatter => 2 * Normal.CDF(0, 1, scatter) - 1),
        ["ridge"] = new(
            [Flat("x", -5, 30, 0, 0.1), Flat("t", -5, 5, 0, 0.1)],
            x => Targets.Gaussian([x[0] - Math.Cosh(x[1])], 0, 1e-3) - x[1] * x[1] / 2, x => x[1], t => Normal.CDF(0, 1, t)),
        ["valleys"] = new(
            [Flat("second", -5, 100, 1, 0.2), Flat("first", -5, 15, 1, 0.2), Flat("root", -5, 5, 1, 0.2)],
            x => Targets.Gaussian([x[0] - x[1] * x[1], x[1] - x[2] * x[2]], 0, 0.1) + Targets.Gaussian([x[2]], 1, 0.4), x => x[2],
            root => Normal.CDF(1, 0.4, root)),
        ["plateau"] = new(
            [Flat("place", 0, 1, 0.5, 0.003), Flat("x", -10, 10, 0, 1)],
            x => Math.Log(0.3 + 0.7 * Normal.PDF(0.5, 0.01, x[0])) - x[1] * x[1] / 2, x => x[0],
            place => 0.3 * place + 0.7 * Normal.CDF(0.5, 0.01, place)),
        ["ignored"] = new(
            [Flat("x", -10, 10, 0, 1), Flat("free", -1000, 1000, 0, 0.01)], x => -x[0] * x[0] / 2, x => x[1],
            free => (free + 1000) / 2000),
        ["heavy tails"] = new(
            [Flat("x", -500, 500, 1, 1), Flat("y", -500, 500, 1, 1)], x => -2.5 * Math.Log(1 + (x[0] * x[0] + x[1] * x[1]) / 3),
            x => x[0], x => StudentT.CDF(0, 1, 3, x)),
        ["wall"] = new(
            [Flat("x", -5, 5, 0, 0.1) with { ProposalWidth = 1 }], x => x[0] <= 0.5 ? -x[0] * x[0] / 2 : double.NegativeInfinity,
            x => x[0], x => Normal.CDF(0, 1, x) / Normal.CDF(0, 1, 0.5)),
    };

    public static Parameter Flat(string name, double min, double max, double guess, double scatter) =>
        new(name, Distribution.Uniform(min, max), Distribution.Normal(guess, scatter));

    public Problem Problem(Method method, int seed, double r = R) =>
        new(new ParameterSpace(Parameters), (ulong)seed) { Method = method, Stop = new(r) };

    /// <summary>For each kept step, the share of the posterior below it: uniform, if the chains are right.</summary>
    public double[] Ranks(SamplerRun run)
    {
        var columns = Parameters.Select((_, i) => run.Chains(i).SelectMany(chain => chain).ToArray()).ToArray();
        return [.. columns[0].Select((_, step) => Below(Quantity(Array.ConvertAll(columns, column => column[step]))))];
    }

    /// <summary>The largest error of five quantiles, in standard errors of 1/r independent points.</summary>
    public static double Error(double[] ranks, double r = R) => Levels.Max(level =>
        2 * Math.Abs(Math.Asin(Math.Sqrt(ranks.Average(rank => rank < level ? 1 : 0))) - Math.Asin(Math.Sqrt(level))) / Math.Sqrt(
            r));

    private static double Funnel(double[] x) =>
        Targets.Gaussian(x[..2], 0, Math.Exp(x[2] / 2)) + Targets.Gaussian([x[2]], 0, 2.5);

    private static double[] Turned(double[] x) => [.. x.Select(value => value - 2 * x.Sum() / 3)];
}
