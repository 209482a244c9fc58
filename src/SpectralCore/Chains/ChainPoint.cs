namespace Plateau.SpectralCore.Chains;

/// <summary>An evaluated point, as a row: ln posterior, the sampled values, the derived values.</summary>
public sealed class ChainPoint(ImmutableArray<double> row, int dimension)
{
    /// <summary>ln posterior, the sampled values, the derived values.</summary>
    public ImmutableArray<double> Row { get; } = row;

    /// <summary>The number of sampled values.</summary>
    public int Dimension { get; } = Require.Index(dimension, row.IsDefault ? 0 : row.Length);

    /// <summary>ln of the prior times the likelihood.</summary>
    public double LogPosterior => Row[0];

    /// <summary>The sampled values.</summary>
    public ReadOnlySpan<double> Position => Row.AsSpan(1, Dimension);

    /// <summary>Whether the posterior is above zero here.</summary>
    public bool IsValid => double.IsFinite(LogPosterior);

    /// <summary>The <see cref="Proposals.Choice.Gain"/> with which a chain came here. It is part of that chain's state.</summary>
    internal double EnsembleGain { get; init; }

    /// <summary>Where a chain is before it has found a start. It accepts any valid point.</summary>
    public static ChainPoint Nowhere(Priors.ParameterSpace space) => new(
        [double.NegativeInfinity, .. Enumerable.Repeat(double.NaN, Require.NotNull(space).RowWidth - 1)], space.Dimension);
}
