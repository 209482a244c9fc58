using System.Numerics;
using MathNet.Numerics.IntegralTransforms;

namespace Plateau.SpectralCore.Diagnostics;

/// <summary>
/// The unscaled discrete Fourier transform of one length. MathNet pads any length but a power of two to three transforms of
/// up to four times the size, which takes ten times as long. So small odd factors, which are all that the length of a check
/// has, are split off first (Cooley and Tukey 1965).
/// </summary>
internal sealed class Transform
{
    private static readonly int[] Factors = [3, 5, 7, 11, 13, 17, 19, 23, 29, 31];

    private readonly Complex[] _turns;

    public Transform(int length)
    {
        _turns = new Complex[Array.Exists(Factors, factor => length % factor == 0) ? length : 0];
        for (var k = 0; k < _turns.Length; k++)
            _turns[k] = Turn(k);

        Complex Turn(int k) =>
            2 * k > length ? Complex.Conjugate(_turns[length - k]) : Complex.FromPolarCoordinates(1, -Math.Tau * k / length);
    }

    /// <summary>Returns the modes; the values are lost.</summary>
    public Complex[] Forward(Complex[] values)
    {
        var length = values.Length;
        var parts = Array.Find(Factors, factor => length % factor == 0);
        if (parts == 0)
        {
            Fourier.Forward(values, FourierOptions.Matlab);
            return values;
        }
        var (modes, part) = (new Complex[length], new Complex[length / parts]);
        for (var first = 0; first < parts; first++)
        {
            for (var i = 0; i < part.Length; i++)
                part[i] = values[first + i * parts];
            AddTurned(Forward(part), first * (_turns.Length / length), modes);
        }
        return modes;
    }

    private void AddTurned(Complex[] part, int stride, Complex[] modes)
    {
        for (int j = 0, turn = 0; j < modes.Length;)
        {
            foreach (var mode in part)
            {
                modes[j++] += mode * _turns[turn];
                turn += turn + stride < _turns.Length ? stride : stride - _turns.Length;
            }
        }
    }
}
