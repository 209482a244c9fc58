using Plateau.SpectralCore.Algebra;
using Plateau.SpectralCore.Priors;
using Plateau.SpectralCore.Proposals;
using Plateau.SpectralCore.Randomness;

namespace Plateau.SpectralCore.Learning;

/// <summary>
/// An independent draw from the sum of the patches' densities, within the prior. That sum is known at every point up to one
/// constant, which cancels in the Metropolis–Hastings ratio.
/// </summary>
/// <param name="patches">In the order of their peaks.</param>
internal sealed class LearntDraw(ParameterSpace space, ImmutableArray<Patch> patches) : IMove
{
    // Giving up is as likely wherever the chain is, so it leaves the chain exact.
    private const int MostTries = 20_000;

    private readonly double[] _chances = Weights.Normalised([.. patches.Select(patch => Math.Log(patch.Share) + patch.Ceiling)]);

    public ParameterSpace Space { get; } = space;

    public ImmutableArray<Patch> Patches { get; } = patches;

    public bool IsIndependent => true;

    /// <summary>A draw from each peak's patches.</summary>
    public static LearntDraw Over(ParameterSpace space, IEnumerable<Patch[]> peaks) =>
        new(space, [.. peaks.SelectMany((patches, k) => patches.Select(patch => patch with { Peak = k }))]);

    /// <summary>The learnt move of a stage of this method; it is always the first.</summary>
    public static LearntDraw Of(Methods.Stage stage) => (LearntDraw)stage.Chains[0].Proposal.Moves[0].Move;

    public bool Propose(ReadOnlySpan<double> from, long step, ref RandomStream random, Span<double> to)
    {
        for (var tries = 0; tries < MostTries; tries++)
        {
            var patch = Patches[Weights.Choose(_chances, ref random)];
            patch.Envelope.Draw(ref random, to);
            var logPrior = Patch.LogPrior(Space, patch.Centre.AsSpan(), to);
            if (double.IsFinite(logPrior)
                && Math.Log(random.NextUniform()) < patch.LogRatio(to, logPrior, patch.Envelope.LogDensity(to)) - patch.Ceiling)
                return true;
        }
        return false;
    }

    public double LogCorrection(ReadOnlySpan<double> from, ReadOnlySpan<double> to) => LogDensity(from) - LogDensity(to);

    public double LogDensity(ReadOnlySpan<double> position) => Weights.LogSum(LogDensities(position));

    /// <summary>The index of the peak that a point belongs to.</summary>
    public int PeakOf(ReadOnlySpan<double> position) =>
        Patches[^1].Peak == 0 ? 0 : Patches[LogDensities(position).Index().MaxBy(each => each.Item).Index].Peak;

    private double[] LogDensities(ReadOnlySpan<double> position)
    {
        var logs = new double[Patches.Length];
        for (var k = 0; k < logs.Length; k++)
            logs[k] = Patches[k].LogDensity(Space, position);
        return logs;
    }
}
