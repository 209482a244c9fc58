using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Plateau.SpectralCore.Algebra;

/// <summary>
/// Vector arithmetic on four lanes. Libraries choose their lanes and their fused operations by the processor, which changes
/// the rounding; here every node gets the same bits.
/// </summary>
internal static class VectorMath
{
    private const int Count = 4;

    /// <summary>The sum of a[i] b[i] over the length of <paramref name="a"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        b = b[..a.Length];
        var sum = Vector256<double>.Zero;
        var i = 0;
        for (; i + Count <= a.Length; i += Count)
            sum += Load(a, i) * Load(b, i);
        var total = Total(sum);
        for (; i < a.Length; i++)
            total += a[i] * b[i];
        return total;
    }

    /// <summary>Adds factor × values to the target, over the length of the target.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(Span<double> target, double factor, ReadOnlySpan<double> values)
    {
        values = values[..target.Length];
        var i = 0;
        for (; i + Count <= target.Length; i += Count)
            (Load(target, i) + factor * Load(values, i)).StoreUnsafe(ref MemoryMarshal.GetReference(target), (nuint)i);
        for (; i < target.Length; i++)
            target[i] += factor * values[i];
    }

    /// <summary>
    /// Adds the products of all pairs of rows to a lower triangle. The count and length of the rows are multiples of four.
    /// </summary>
    /// <param name="part">Of so many <paramref name="parts"/>, which write to different cells and together do it all.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddGram(Span<double> lower, ReadOnlySpan<double> rows, int length, int part, int parts)
    {
        for (var i = 2 * part; i < rows.Length / length; i += 2 * parts)
        {
            var pair = rows.Slice(i * length, 2 * length);
            for (var j = 0; j <= i; j += Count)
            {
                var four = rows.Slice(j * length, Count * length);
                Vector256<double> a0 = default, a1 = default, a2 = default, a3 = default;
                Vector256<double> b0 = default, b1 = default, b2 = default, b3 = default;
                for (var k = 0; k < length; k += Count)
                {
                    var (a, b) = (Load(pair, k), Load(pair, length + k));
                    var (c0, c1) = (Load(four, k), Load(four, length + k));
                    var (c2, c3) = (Load(four, 2 * length + k), Load(four, 3 * length + k));
                    (a0, a1, a2, a3) = (Fused(a, c0, a0), Fused(a, c1, a1), Fused(a, c2, a2), Fused(a, c3, a3));
                    (b0, b1, b2, b3) = (Fused(b, c0, b0), Fused(b, c1, b1), Fused(b, c2, b2), Fused(b, c3, b3));
                }
                AddTo(Triangle.Row(lower, i)[j..], Vector256.Create(Total(a0), Total(a1), Total(a2), Total(a3)));
                AddTo(Triangle.Row(lower, i + 1)[j..], Vector256.Create(Total(b0), Total(b1), Total(b2), Total(b3)));
            }
        }
    }

    /// <summary>The first multiple of four that is not below the length.</summary>
    public static int Padded(int length) => (length + Count - 1) / Count * Count;

    // Rounded once on every processor, in software where need be. No stored density depends on it.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Fused(Vector256<double> a, Vector256<double> b, Vector256<double> sum) =>
        Vector256.FusedMultiplyAdd(a, b, sum);

    private static void AddTo(Span<double> target, Vector256<double> values)
    {
        for (var i = 0; i < Math.Min(Count, target.Length); i++)
            target[i] += values[i];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Load(ReadOnlySpan<double> values, int at) =>
        Vector256.LoadUnsafe(ref MemoryMarshal.GetReference(values), (nuint)at);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Total(Vector256<double> lanes)
    {
        var halves = lanes.GetLower() + lanes.GetUpper();
        return halves[0] + halves[1];
    }
}
