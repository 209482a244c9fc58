using Plateau.SpectralCore;

namespace Examples;

/// <summary>Each walker makes one instance. The constructor gets the campaign's args by name.</summary>
public sealed class Line(double sigma) : ILikelihood
{
    private static readonly double[] Y = [1.1, 2.9, 5.2, 6.8, 9.0];

    public double LogLikelihood(ReadOnlySpan<double> position, Span<double> derived)
    {
        var (slope, intercept) = (position[0], position[1]);
        derived[0] = Y.Select((y, x) => Math.Pow((y - slope * x - intercept) / sigma, 2)).Sum();
        return -derived[0] / 2;
    }
}
