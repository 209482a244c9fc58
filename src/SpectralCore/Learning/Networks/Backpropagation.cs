using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Plateau.SpectralCore.Learning.Networks;

/// <summary>A perceptron in training, one minibatch at a time.</summary>
internal sealed class Backpropagation
{
    private const float Decay = 0.02f;

    private readonly ImmutableArray<int> _widths;
    private readonly Adam _adam;

    // By layer, the inputs first: the units, their activations' slopes, and the loss's slopes by their sums.
    private readonly Batch[] _units;
    private readonly Batch[] _slopes;
    private readonly Batch[] _errors;

    // Where the weights into each later layer begin, and then the shortcut's.
    private readonly int[] _starts;

    public Backpropagation(Perceptron start)
    {
        (_widths, _adam) = (start.Widths, new Adam(start.Weights, Decay));
        (_units, _slopes, _errors) = (Layers(), Layers(), Layers());
        _starts = new int[_widths.Length];
        for (var layer = 1; layer < _widths.Length; layer++)
            _starts[layer] = _starts[layer - 1] + _widths[layer] * (_widths[layer - 1] + 1);

        Batch[] Layers() => [.. _widths.Select(width => new Batch(width))];
    }

    public Batch Inputs => _units[0];

    public Batch Outputs => _units[^1];

    /// <summary>The loss's slopes by the outputs, which <see cref="Step"/> reads.</summary>
    public Batch Errors => _errors[^1];

    public Perceptron Trained => new(_widths, [.. _adam.Weights]);

    public void Forward()
    {
        for (var layer = 1; layer < _units.Length; layer++)
        {
            _units[layer].All.Clear();
            Connect(_units[layer - 1], _units[layer], _starts[layer - 1]);
            if (layer < _units.Length - 1)
                Activate(_units[layer].All, _slopes[layer].All);
        }
        Connect(Inputs, Outputs, _starts[^1]);
    }

    public void Step(float rate)
    {
        Differentiate(Inputs, Errors, _starts[^1]);
        for (var layer = _units.Length - 2; layer >= 0; layer--)
        {
            Differentiate(_units[layer], _errors[layer + 1], _starts[layer]);
            if (layer > 0)
                Propagate(layer);
        }
        _adam.Step(rate);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Activate(Span<Vector256<float>> sums, Span<Vector256<float>> slopes)
    {
        for (var k = 0; k < sums.Length; k++)
        {
            var inverse = Vector256<float>.One / Vector256.Sqrt(sums[k] * sums[k] + Vector256.Create(Perceptron.Softness));
            var half = 0.5f * sums[k] * inverse;
            var gate = Vector256.Create(0.5f) + half;
            (slopes[k], sums[k]) = (gate + Perceptron.Softness * half * inverse * inverse, sums[k] * gate);
        }
    }

    private void Connect(Batch from, Batch to, int at)
    {
        for (var unit = 0; unit < to.Units; unit++, at += from.Units + 1)
            from.AddTo(to[unit], _adam.Weights[at..], from.Units + 1);
    }

    private void Differentiate(Batch from, Batch errors, int at)
    {
        for (var unit = 0; unit < errors.Units; unit++, at += from.Units + 1)
            from.Correlate(errors[unit], _adam.Gradient.Slice(at, from.Units + 1));
    }

    private void Propagate(int layer)
    {
        var errors = _errors[layer].All;
        var slopes = _slopes[layer].All;
        errors.Clear();
        for (var (unit, later) = (0, _errors[layer + 1]); unit < _widths[layer]; unit++)
            later.AddTo(_errors[layer][unit], _adam.Weights[(_starts[layer] + unit)..], later.Units, _widths[layer] + 1);
        for (var k = 0; k < errors.Length; k++)
            errors[k] *= slopes[k];
    }
}
