namespace Plateau.SpectralCore.Chains;

/// <summary>A call that is learnt from.</summary>
/// <param name="LogPosterior">−∞ where the likelihood is zero or failed.</param>
internal sealed record Evaluation(ImmutableArray<double> Position, double LogPosterior)
{
    /// <summary>ln p/q, where the point was drawn from a density q of about unit mass; otherwise NaN.</summary>
    public double LogWeight { get; init; } = double.NaN;

    /// <summary>The <see cref="Trial.EnsembleGain"/> of a fresh call. It is not stored.</summary>
    public double EnsembleGain { get; init; }

    public bool IsValid => double.IsFinite(LogPosterior);

    public static Evaluation Of(Trial trial) => new(trial.Position, trial.LogPosterior) { EnsembleGain = trial.EnsembleGain };

    public static Evaluation Of(ChainPoint point) =>
        new([.. point.Position], point.LogPosterior) { EnsembleGain = point.EnsembleGain };
}
