using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Plateau.SpectralCore.Learning.Networks;

/// <summary>
/// The values of some units at each point of a minibatch, and a last unit that is one. Every sum has a fixed order, so every
/// processor gives the same bits.
/// </summary>
internal sealed class Batch
{
    public const int Size = 64;

    private const int Vectors = Size / 8;

    private readonly Vector256<float>[] _values;

    public Batch(int units)
    {
        (Units, _values) = (units, new Vector256<float>[(units + 1) * Vectors]);
        this[units].Fill(Vector256<float>.One);
    }

    public int Units { get; }

    /// <summary>Without the last unit.</summary>
    public Span<Vector256<float>> All => _values.AsSpan(0, Units * Vectors);

    public Span<Vector256<float>> this[int unit] => _values.AsSpan(unit * Vectors, Vectors);

    public Span<float> Points(int unit) => MemoryMarshal.Cast<Vector256<float>, float>(this[unit]);

    public static void Multiply(
        ReadOnlySpan<Vector256<float>> a, ReadOnlySpan<Vector256<float>> b, Span<Vector256<float>> product)
    {
        for (var k = 0; k < product.Length; k++)
            product[k] = a[k] * b[k];
    }

    /// <summary>Makes these the units' values at one point.</summary>
    public void Set(int point, ReadOnlySpan<float> values)
    {
        var cells = MemoryMarshal.Cast<Vector256<float>, float>(All);
        for (var unit = 0; unit < values.Length; unit++)
            cells[unit * Size + point] = values[unit];
    }

    /// <summary>Adds the first <paramref name="count"/> units to a target, unit k with the weight at k × stride.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddTo(Span<Vector256<float>> target, ReadOnlySpan<float> weights, int count, int stride = 1)
    {
        var (a, b, c, d, e, f, g, h) = (target[0], target[1], target[2], target[3], target[4], target[5], target[6], target[7]);
        for (var unit = 0; unit < count; unit++)
        {
            var x = this[unit];
            var w = Vector256.Create(weights[unit * stride]);
            (a, b, c, d) = (Fused(w, x[0], a), Fused(w, x[1], b), Fused(w, x[2], c), Fused(w, x[3], d));
            (e, f, g, h) = (Fused(w, x[4], e), Fused(w, x[5], f), Fused(w, x[6], g), Fused(w, x[7], h));
        }
        (target[0], target[1], target[2], target[3], target[4], target[5], target[6], target[7]) = (a, b, c, d, e, f, g, h);
    }

    /// <summary>Writes the sum over the points of each first unit times the factors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Correlate(ReadOnlySpan<Vector256<float>> factors, Span<float> sums)
    {
        var (a, b, c, d) = (factors[0], factors[1], factors[2], factors[3]);
        var (e, f, g, h) = (factors[4], factors[5], factors[6], factors[7]);
        for (var unit = 0; unit < sums.Length; unit++)
        {
            var x = this[unit];
            var lanes = Fused(a, x[0], Fused(b, x[1], Fused(c, x[2], d * x[3])))
                + Fused(e, x[4], Fused(f, x[5], Fused(g, x[6], h * x[7])));
            var four = lanes.GetLower() + lanes.GetUpper();
            four += Vector128.Shuffle(four, Vector128.Create(2, 3, 0, 1));
            sums[unit] = four[0] + four[1];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> Fused(Vector256<float> a, Vector256<float> b, Vector256<float> sum) =>
        Vector256.FusedMultiplyAdd(a, b, sum);
}
