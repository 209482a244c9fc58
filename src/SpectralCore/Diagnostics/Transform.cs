using System.Numerics;
using MathNet.Numerics.IntegralTransforms;

namespace Plateau.SpectralCore.Diagnostics;

/// <summary>
/// The unscaled discrete Fourier transform of one length. MathNet pads any length but a power of two to three transforms of
/// up to four times the size. The lengths of a check are a small number times a power of two, so they are split instead.
/// </summary>
internal sealed class Transform
{
    private const int MostParts = 31;

    private readonly int _parts;
    private readonly Complex[] _turns;

    public Transform(int length)
    {
        var odd = length >> int.TrailingZeroCount(length);
        _parts = odd <= MostParts ? odd : 1;
        _turns = new Complex[_parts > 1 ? length : 0];
        for (var k = 0; k < _turns.Length; k++)
            _turns[k] = 2 * k > length ? Complex.Conjugate(_turns[length - k]) : Complex.FromPolarCoordinates(1, -Math.Tau * k / length);
    }

    /// <summary>Returns the modes; the values are lost.</summary>
    public Complex[] Forward(Complex[] values)
    {
        if (_parts == 1)
        {
            Fourier.Forward(values, FourierOptions.Matlab);
            return values;
        }
        var modes = new Complex[values.Length];
        var part = new Complex[values.Length / _parts];
        for (var first = 0; first < _parts; first++)
        {
            for (var i = 0; i < part.Length; i++)
                part[i] = values[first + i * _parts];
            Fourier.Forward(part, FourierOptions.Matlab);
            for (int j = 0, turn = 0; j < modes.Length; j++)
            {
                modes[j] += part[j & (part.Length - 1)] * _turns[turn];
                turn += turn + first < modes.Length ? first : first - modes.Length;
            }
        }
        return modes;
    }
}
