using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Plateau.SpectralCore.Learning.Networks;

/// <summary>Weights under the Adam optimiser with decoupled decay (Kingma and Ba 2015; Loshchilov and Hutter 2019).</summary>
/// <param name="decay">The share of each weight that a step of unit rate takes away.</param>
internal sealed class Adam(ImmutableArray<float> start, float decay)
{
    private const float MeanRate = 0.1f;
    private const float SquareRate = 0.01f;

    private readonly float[] _weights = [.. start, .. new float[7]];
    private readonly float[] _gradient = new float[start.Length + 7];
    private readonly Vector256<float>[] _means = new Vector256<float>[(start.Length + 7) / 8];
    private readonly Vector256<float>[] _squares = new Vector256<float>[(start.Length + 7) / 8];
    private float _seen;

    public ReadOnlySpan<float> Weights => _weights.AsSpan(0, start.Length);

    /// <summary>Of the loss, for the next step.</summary>
    public Span<float> Gradient => _gradient;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Step(float rate)
    {
        var weights = MemoryMarshal.Cast<float, Vector256<float>>(_weights.AsSpan());
        var gradient = MemoryMarshal.Cast<float, Vector256<float>>(_gradient.AsSpan());
        _seen += SquareRate * (1 - _seen);
        var (kept, pace) = (1 - rate * decay, rate * MathF.Sqrt(_seen));
        for (var k = 0; k < _means.Length; k++)
        {
            // The small constants keep clear of subnormal numbers, which are a hundred times slower.
            _means[k] += MeanRate * (gradient[k] + Vector256.Create(1e-20f) - _means[k]);
            _squares[k] += SquareRate * (gradient[k] * gradient[k] + Vector256.Create(1e-12f) - _squares[k]);
            weights[k] = kept * weights[k] - pace * _means[k] / Vector256.Sqrt(_squares[k]);
        }
    }
}
