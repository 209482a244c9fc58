namespace Plateau.SpectralCore.Learning.Networks;

/// <summary>A <see cref="NetworkSurface"/> in training, less its offset.</summary>
internal sealed class SurfaceTerm(NetworkSurface start, IEnumerable<double[]> points) : ITerm
{
    private readonly Backpropagation _network = new(start.Network);
    private readonly float[][] _inputs = [.. points.Select(point =>
    {
        var inputs = new double[start.Network.Widths[0]];
        start.Fill(point, inputs);
        return Array.ConvertAll(inputs, input => (float)input);
    })];

    public int Weights => start.Network.Weights.Length;

    public NetworkSurface Trained => start with { Network = _network.Trained };

    private int Residuals => _network.Outputs.Units - 1;

    public void Forward(ReadOnlySpan<int> calls, Span<float> values)
    {
        for (var point = 0; point < calls.Length; point++)
            _network.Inputs.Set(point, _inputs[calls[point]]);
        _network.Forward();
        for (var unit = 0; unit <= Residuals; unit++)
        {
            var outputs = _network.Outputs.Points(unit);
            for (var point = 0; point < values.Length; point++)
                values[point] += unit < Residuals ? -outputs[point] * outputs[point] / 2 : outputs[point];
        }
    }

    public void Step(ReadOnlySpan<float> errors, float rate)
    {
        for (var unit = 0; unit <= Residuals; unit++)
        {
            var outputs = _network.Outputs.Points(unit);
            var slopes = _network.Errors.Points(unit);
            for (var point = 0; point < errors.Length; point++)
                slopes[point] = unit < Residuals ? -outputs[point] * errors[point] : errors[point];
        }
        _network.Step(rate);
    }
}
