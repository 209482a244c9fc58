using MathNet.Numerics;

namespace Plateau.SpectralCore.Algebra;

/// <summary>A normal distribution cut to an interval.</summary>
internal readonly struct TruncatedNormal
{
    // In widths. Beyond the first a bound cuts off nothing that a double resolves; beyond the second it would leave nothing.
    private const double Far = 9;
    private const double Furthest = 25;

    private readonly double _min;
    private readonly double _max;
    private readonly double _mean;

    // Negative where the interval is mirrored into the upper tail, in which erfc keeps its digits.
    private readonly double _sd;
    private readonly double _beyond;
    private readonly double _mass;

    public TruncatedNormal(double mean, double sd, double min, double max)
    {
        (_min, _max, _mean) = (min, max, Math.Clamp(mean, min - Furthest * sd, max + Furthest * sd));
        _sd = _mean - min > max - _mean ? -sd : sd;
        var (near, far) = (((_sd > 0 ? min : max) - _mean) / _sd, ((_sd > 0 ? max : min) - _mean) / _sd);
        _beyond = far > Far + Math.Max(near, 0) ? 0 : Tail(far);
        _mass = (near < -Far ? 1 : Tail(near)) - _beyond;
    }

    /// <summary>The value that a uniform number stands for.</summary>
    public double At(double uniform) => Math.Clamp(
        _mean + _sd * Constants.Sqrt2 * SpecialFunctions.ErfcInv(2 * (_beyond + uniform * _mass)), _min, _max);

    /// <summary>Within the interval.</summary>
    public double LogDensity(double x) =>
        -Math.Pow((x - _mean) / _sd, 2) / 2 - Math.Log(Math.Abs(_sd) * _mass) - Constants.LogSqrt2Pi;

    private static double Tail(double z) => SpecialFunctions.Erfc(z / Constants.Sqrt2) / 2;
}
