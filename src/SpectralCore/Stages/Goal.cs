namespace Plateau.SpectralCore.Methods;

/// <summary>What is sought in place of a sample: the best fit, and with a parameter, its profile.</summary>
/// <param name="IgnoresPrior">Whether ln L is maximised, and not ln posterior. The prior's bounds hold either way.</param>
internal sealed record Goal(bool IgnoresPrior)
{
    /// <summary>The index of the parameter to profile.</summary>
    public int? Parameter { get; init; }

    /// <summary>At which it is held. With none, they are chosen to span its 95% interval.</summary>
    public ImmutableArray<double> Values { get; init; } = [];
}
