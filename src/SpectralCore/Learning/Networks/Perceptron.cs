using Plateau.SpectralCore.Algebra;
using Plateau.SpectralCore.Randomness;

namespace Plateau.SpectralCore.Learning.Networks;

/// <summary>
/// A multilayer perceptron, with a linear shortcut from its inputs to its outputs. It is written here because no library gives
/// the same bits on every processor.
/// </summary>
/// <param name="widths">Of the inputs, each hidden layer, and the outputs.</param>
/// <param name="weights">For each layer and then the shortcut, each unit's weights and its bias.</param>
internal sealed class Perceptron(ImmutableArray<int> widths, ImmutableArray<float> weights)
{
    /// <summary>The activation is u (1 + u / √(this + u²)) / 2: a SiLU without an exponential.</summary>
    public const float Softness = 4;

    private readonly double[] _weights = [.. weights.Select(weight => (double)weight)];
    private readonly int _widest = widths.Max();

    public ImmutableArray<int> Widths { get; } = widths;

    public ImmutableArray<float> Weights { get; } = weights;

    /// <summary>Random hidden layers, and outputs that begin as the shortcut's.</summary>
    /// <param name="shortcut">The weight from an input to an output.</param>
    public static Perceptron Untrained(ImmutableArray<int> widths, Func<int, int, double> shortcut, ref RandomStream random)
    {
        var weights = ImmutableArray.CreateBuilder<float>();
        for (var layer = 1; layer < widths.Length; layer++)
        {
            var (inputs, isLast) = (widths[layer - 1], layer == widths.Length - 1);
            for (var k = 0; k < widths[layer] * (inputs + 1); k++)
            {
                var scale = k % (inputs + 1) < inputs ? (isLast ? 0.01 : 1) / Math.Sqrt(inputs) : layer == 1 ? 0.5 : 0;
                weights.Add((float)(scale * random.NextNormal()));
            }
        }
        for (var output = 0; output < widths[^1]; output++)
            weights.AddRange(Enumerable.Range(0, widths[0]).Select(input => (float)shortcut(input, output)).Append(0));
        return new Perceptron(widths, weights.ToImmutable());
    }

    public void Evaluate(ReadOnlySpan<double> inputs, Span<double> outputs)
    {
        Span<double> layers = stackalloc double[2 * _widest];
        var at = 0;
        scoped var before = inputs;
        for (var layer = 1; layer < Widths.Length - 1; layer++)
        {
            var units = layers.Slice(layer % 2 * _widest, Widths[layer]);
            foreach (ref var unit in units)
            {
                var sum = Sum(before, ref at);
                unit = sum * (1 + sum / Math.Sqrt(Softness + sum * sum)) / 2;
            }
            before = units;
        }
        foreach (ref var output in outputs)
            output = Sum(before, ref at);
        foreach (ref var output in outputs)
            output += Sum(inputs, ref at);
    }

    private double Sum(ReadOnlySpan<double> inputs, ref int at)
    {
        var sum = VectorMath.Dot(inputs, _weights.AsSpan(at)) + _weights[at + inputs.Length];
        at += inputs.Length + 1;
        return sum;
    }
}
