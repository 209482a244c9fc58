using MathNet.Numerics;

namespace Plateau.SpectralCore.Learning;

/// <summary>How a parameter is freed of its bounds. Stored campaigns hold these numbers.</summary>
internal enum Warp
{
    None = 0,
    Probit = 1,
    LogAboveMin = 2,
    LogBelowMax = 3,
}

/// <summary>One parameter as a map's coordinate: (warp(x) − shift) / scale.</summary>
/// <param name="Min">The prior's bound, or that of a periodic parameter's window.</param>
/// <param name="Mean">Of the parameter itself; with <paramref name="Sd"/>, it scales the features.</param>
internal sealed record WarpedAxis(int Parameter, Warp Warp, double Min, double Max, double Mean, double Sd)
{
    // Of the distance from a bound, as a share of the range: a double resolves no less near the upper one.
    private const double Nearest = 1e-16;

    public double Shift { get; init; }

    public double Scale { get; init; } = 1;

    public double Coordinate(double x) => (Warped(x) - Shift) / Scale;

    public double Value(double coordinate)
    {
        var warped = Shift + Scale * coordinate;
        return Warp switch
        {
            Warp.Probit when warped < 0 => Min + (Max - Min) * SpecialFunctions.Erfc(-warped / Constants.Sqrt2) / 2,
            Warp.Probit => Max - (Max - Min) * SpecialFunctions.Erfc(warped / Constants.Sqrt2) / 2,
            Warp.LogAboveMin => Min + Math.Exp(warped),
            Warp.LogBelowMax => Max - Math.Exp(-warped),
            _ => warped,
        };
    }

    /// <summary>ln d(coordinate)/dx.</summary>
    public double LogSlope(double coordinate)
    {
        var warped = Shift + Scale * coordinate;
        return -Math.Log(Scale) + Warp switch
        {
            Warp.Probit => warped * warped / 2 + Constants.LogSqrt2Pi - Math.Log(Max - Min),
            Warp.LogAboveMin => -warped,
            Warp.LogBelowMax => warped,
            _ => 0,
        };
    }

    private double Warped(double x) => Warp switch
    {
        Warp.Probit when x - Min < Max - x => -Probit(Math.Max((x - Min) / (Max - Min), Nearest * Nearest)),
        Warp.Probit => Probit(Math.Max((Max - x) / (Max - Min), Nearest * Nearest)),
        Warp.LogAboveMin => Math.Log(Math.Max(x - Min, double.Epsilon)),
        Warp.LogBelowMax => -Math.Log(Math.Max(Max - x, double.Epsilon)),
        _ => x,
    };

    private static double Probit(double upperTail) => Constants.Sqrt2 * SpecialFunctions.ErfcInv(2 * upperTail);
}
