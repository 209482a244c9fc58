namespace Plateau.SpectralCore.Learning;

/// <summary>A position in a map's axes, in their order.</summary>
/// <param name="Coordinates">Before any mixing.</param>
/// <param name="LogJacobian">Of the coordinates by the values.</param>
internal sealed record WarpedPoint(double[] Values, double[] Coordinates, double LogJacobian)
{
    public static WarpedPoint Of(ImmutableArray<WarpedAxis> axes, ReadOnlySpan<double> position)
    {
        var (values, coordinates, logJacobian) = (new double[axes.Length], new double[axes.Length], 0.0);
        for (var i = 0; i < values.Length; i++)
        {
            coordinates[i] = axes[i].Coordinate(values[i] = position[axes[i].Parameter]);
            logJacobian += axes[i].LogSlope(coordinates[i]);
        }
        return new WarpedPoint(values, coordinates, logJacobian);
    }
}
