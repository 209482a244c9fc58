namespace Plateau.SpectralCore.Chains;

/// <summary>An evaluated point, as a row: ln posterior, the sampled values, the derived values.</summary>
public sealed class ChainPoint(ImmutableArray<double> row, int dimension)
{
    public ImmutableArray<double> Row { get; } = row;

    public int Dimension { get; } = dimension;

    public double LogPosterior => Row[0];

    public ReadOnlySpan<double> Position => Row.AsSpan(1, Dimension);

    public bool IsValid => double.IsFinite(LogPosterior);

    /// <summary>Where a chain is before it has found a start. It accepts any valid point.</summary>
    public static ChainPoint Nowhere(Priors.ParameterSpace space) =>
        new([double.NegativeInfinity, .. Enumerable.Repeat(double.NaN, space.RowWidth - 1)], space.Dimension);
}
