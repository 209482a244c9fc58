namespace Plateau.SpectralCore.Learning;

/// <summary>A call that is learnt from.</summary>
/// <param name="Height">ln p, or −∞.</param>
internal sealed record Sample(ImmutableArray<double> Position, double Height)
{
    public bool IsValid => double.IsFinite(Height);

    public static Sample Of(Chains.Trial trial) => new(trial.Position, trial.LogPosterior);

    public static Sample Of(Chains.ChainPoint point) => new([.. point.Position], point.LogPosterior);
}
