using Plateau.SpectralCore.Methods;
using static Plateau.Benchmarks.Auto.Shapes;

namespace Plateau.Benchmarks.Auto;

/// <summary>Posteriors of many parameters, each of which follows the one before, with a bend in the first few.</summary>
internal static class ManyParameters
{
    private const double Link = 0.8;
    private const int Bent = 4;

    public static IEnumerable<Posterior> All =>
    [
        Linked("linked-100", 100), Linked("linked-fast-100", 100) with { Fast = new FastParameters([0, 1, 2, 3, 4, 5], 0.003) },
        Linked("linked-fast-256", 256) with { Fast = new FastParameters([0, 1, 2, 3, 4, 5], 0.003) },
    ];

    private static double Expected(double[] x, int i) =>
        (i > 0 ? Link * x[i - 1] : 0) + (i >= x.Length - Bent ? 0.08 * Square(x[x.Length - 1 - i]) : 0);

    private static Posterior Linked(string name, int dimension) => new(
        name, Alike(dimension, Between(-30, 30, 1, 0.5)), x => -x.Select((value, i) => Square(value - Expected(x, i))).Sum() / 2,
        (ref random) =>
        {
            var x = Normals(ref random, dimension);
            for (var i = 0; i < dimension; i++)
                x[i] += Expected(x, i);
            return x;
        });
}
