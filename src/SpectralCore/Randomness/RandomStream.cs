using System.Runtime.CompilerServices;

namespace Plateau.SpectralCore.Randomness;

/// <summary>
/// A counter-based stream: draw i is a hash of the key and i (SplitMix64; Steele, Lea and Flood 2014). It is written by hand
/// because stored campaigns depend on every bit of it, so no library update may change it. Pass it by reference.
/// </summary>
public struct RandomStream(ulong key)
{
    internal const ulong Increment = 0x9E3779B97F4A7C15;

    private ulong _counter = key;

    /// <summary>64 uniform bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong NextBits() => Mix(_counter += Increment);

    /// <summary>Uniform on the open interval (0, 1), so that its logarithm is finite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double NextUniform() => ((long)(NextBits() >> 12) + 0.5) * (1.0 / (1L << 52));

    /// <summary>Uniform on 0 … count − 1.</summary>
    public int NextIndex(int count) => (int)Math.BigMul(NextBits(), (ulong)count, out _);

    /// <summary>Unit normal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double NextNormal() => Ziggurat.Draw(ref this);

    /// <summary>Fills the span with unit normals.</summary>
    public void FillNormal(Span<double> values)
    {
        foreach (ref var value in values)
            value = NextNormal();
    }

    /// <summary>Gamma with unit scale (Marsaglia and Tsang 2000).</summary>
    public double NextGamma(double shape)
    {
        if (shape < 1)
            return NextGamma(shape + 1) * Math.Pow(NextUniform(), 1 / shape);
        var d = shape - 1.0 / 3;
        while (true)
        {
            var normal = NextNormal();
            var root = 1 + normal / Math.Sqrt(9 * d);
            var cube = root * root * root;
            if (root > 0 && Math.Log(NextUniform()) < normal * normal / 2 + d * (1 - cube + Math.Log(cube)))
                return d * cube;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static ulong Mix(ulong z)
    {
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}
