using Plateau.SpectralCore.Chains;

namespace Plateau.SpectralCore.Learning;

/// <summary>A call that is learnt from.</summary>
/// <param name="LogPosterior">−∞ where the likelihood is zero or failed.</param>
internal sealed record Evaluation(ImmutableArray<double> Position, double LogPosterior)
{
    public bool IsValid => double.IsFinite(LogPosterior);

    public static Evaluation Of(Trial trial) => new(trial.Position, trial.LogPosterior);

    public static Evaluation Of(ChainPoint point) => new([.. point.Position], point.LogPosterior);
}
