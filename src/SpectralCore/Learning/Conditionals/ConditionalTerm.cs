using Plateau.SpectralCore.Algebra;
using Plateau.SpectralCore.Learning.Networks;

namespace Plateau.SpectralCore.Learning.Conditionals;

/// <summary>
/// An <see cref="Autoregression"/> in training: the log of its density in its frame, uncut and less a constant.
/// </summary>
/// <param name="points">In its order.</param>
internal sealed class ConditionalTerm(Autoregression start, double[][] points) : ITerm
{
    // Each coordinate sums hundreds of couplings, so they move more gently than a network's weights.
    private const float CouplingRate = 0.2f;
    private const float CouplingDecay = 0.1f;

    private readonly Backpropagation _network = new(start.Network!);
    private readonly Adam _couplings = new(start.Couplings, CouplingDecay);
    private readonly Batch _free = new(start.Free);
    private readonly Batch _terms = new(start.Terms * start.Free);

    // Each coordinate's unit normal, and its precision.
    private readonly Batch _images = new(start.Free);
    private readonly Batch _precisions = new(start.Free);
    private readonly float[][] _white = Array.ConvertAll(points, point =>
    {
        var white = new double[point.Length];
        start.Frame.Whiten(point, white);
        return Array.ConvertAll(white, value => (float)value);
    });

    public int Weights => start.Network!.Weights.Length + start.Couplings.Length;

    public Autoregression Trained => start with { Network = _network.Trained, Couplings = [.. _couplings.Weights] };

    public void Forward(ReadOnlySpan<int> calls, Span<float> values)
    {
        for (var point = 0; point < calls.Length; point++)
        {
            _network.Inputs.Set(point, _white[calls[point]].AsSpan(0, start.Given));
            _free.Set(point, _white[calls[point]].AsSpan(start.Given));
        }
        _network.Forward();
        for (var k = 0; k < start.Free; k++)
        {
            _free[k].CopyTo(_images[k]);
            _terms.AddTo(_images[k], _couplings.Weights[Row(k)..], start.Terms * k);
            Normalise(k, values);
            for (var term = 0; term < start.Terms; term++)
                Batch.Multiply(_free[k], _network.Inputs[term == 0 ? start.Given : term - 1], _terms[start.Terms * k + term]);
        }
    }

    public void Step(ReadOnlySpan<float> errors, float rate)
    {
        for (var k = 0; k < start.Free; k++)
        {
            Span<float> images = _images.Points(k), precisions = _precisions.Points(k);
            Span<float> byShift = _network.Errors.Points(k), byScale = _network.Errors.Points(start.Free + k);
            for (var point = 0; point < errors.Length; point++)
            {
                byScale[point] = errors[point] * (images[point] * images[point] - 1);
                byShift[point] = errors[point] * images[point] * precisions[point];
                images[point] = -byShift[point];
            }
            _terms.Correlate(_images[k], _couplings.Gradient.Slice(Row(k), start.Terms * k));
        }
        _network.Step(rate);
        _couplings.Step(CouplingRate * rate);
    }

    private int Row(int coordinate) => start.Terms * Triangle.Size(coordinate - 1);

    private void Normalise(int coordinate, Span<float> values)
    {
        const float Most = (float)Autoregression.MostLogScale;
        Span<float> images = _images.Points(coordinate), precisions = _precisions.Points(coordinate);
        Span<float> shifts = _network.Outputs.Points(coordinate), logScales = _network.Outputs.Points(start.Free + coordinate);
        for (var point = 0; point < values.Length; point++)
        {
            var logScale = Math.Clamp(logScales[point], -Most, Most);
            images[point] = (images[point] - shifts[point]) * (precisions[point] = MathF.Exp(-logScale));
            values[point] -= images[point] * images[point] / 2 + logScale;
        }
    }
}
