using Plateau.SpectralCore.Algebra;
using Plateau.SpectralCore.Randomness;

namespace Plateau.SpectralCore.Learning.Networks;

/// <summary>
/// ln p as offset + c(x) − |r(x)|²/2, where a network gives c and the residuals r. Most likelihoods are such sums of squares, and
/// a ridge of theirs is only a zero of r, so this form needs far fewer calls than a network for ln p itself.
/// </summary>
/// <param name="Frame">The network sees the position whitened in it, and each parameter in its own widths.</param>
internal sealed record NetworkSurface(Ellipsoid Frame, Perceptron Network, double Offset)
{
    private const int Hidden = 32;

    private readonly double[] _widths = [.. Enumerable.Range(0, Frame.Dimension).Select(Frame.Width)];

    /// <summary>The Gaussian of this frame and top.</summary>
    public static NetworkSurface Untrained(Ellipsoid frame, double top, ref RandomStream random)
    {
        var dimension = frame.Dimension;
        var network = Perceptron.Untrained(
            [2 * dimension, Hidden, Hidden, Hidden, dimension + 1],
            (input, output) => input == output && output < dimension ? 1 : 0, ref random);
        return new NetworkSurface(frame, network, top);
    }

    public void Fill(ReadOnlySpan<double> position, Span<double> inputs)
    {
        Frame.Whiten(position, inputs[.._widths.Length]);
        for (var i = 0; i < _widths.Length; i++)
            inputs[_widths.Length + i] = (position[i] - Frame.Mean[i]) / _widths[i];
    }

    public double At(ReadOnlySpan<double> position)
    {
        Span<double> inputs = stackalloc double[Network.Widths[0]];
        Span<double> outputs = stackalloc double[Network.Widths[^1]];
        Fill(position, inputs);
        Network.Evaluate(inputs, outputs);
        return Offset + outputs[^1] - VectorMath.Dot(outputs[..^1], outputs) / 2;
    }
}
