using System.Runtime.CompilerServices;

namespace Plateau.SpectralCore.Randomness;

/// <summary>Unit normal draws by the ziggurat of Marsaglia and Tsang (2000): 99% cost one hash and one product.</summary>
internal static class Ziggurat
{
    private const int Layers = 256;
    private const double TailStart = 3.6541528853610088;
    private const double LayerArea = 0.00492867323399;

    private static readonly double[] Edges = BuildEdges();
    private static readonly double[] Heights = [.. Edges.Select(Density)];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Draw(ref RandomStream random)
    {
        var bits = random.NextBits();
        var layer = (int)(bits & (Layers - 1));
        var x = ((long)bits >> 11) * (1.0 / (1L << 52)) * Edges[layer];
        return Math.Abs(x) < Edges[layer + 1] ? x : DrawAtEdge(ref random, layer, x);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static double DrawAtEdge(ref RandomStream random, int layer, double x)
    {
        if (layer > 0)
        {
            var height = Heights[layer] + random.NextUniform() * (Heights[layer + 1] - Heights[layer]);
            return height < Density(x) ? x : Draw(ref random);
        }
        while (true)
        {
            var beyond = Portable(-Math.Log(random.NextUniform()) / Edges[1]);
            if (-2 * Math.Log(random.NextUniform()) > beyond * beyond)
                return Math.CopySign(Edges[1] + beyond, x);
        }
    }

    private static double[] BuildEdges()
    {
        var edges = new double[Layers + 1];
        (edges[0], edges[1]) = (LayerArea / Density(TailStart), TailStart);
        for (var i = 2; i < Layers; i++)
            edges[i] = Math.Sqrt(-2 * Math.Log(LayerArea / edges[i - 1] + Density(edges[i - 1])));
        return [.. edges.Select(Portable)];
    }

    private static double Density(double x) => Math.Exp(-x * x / 2);

    // Nodes' C libraries may differ in the last bit of exp and log; single precision hides that from the chains.
    private static double Portable(double value) => (float)value;
}
