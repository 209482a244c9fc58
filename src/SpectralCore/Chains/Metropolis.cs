using Plateau.SpectralCore.Priors;
using Plateau.SpectralCore.Randomness;

namespace Plateau.SpectralCore.Chains;

/// <summary>A step's proposal, before any call.</summary>
/// <param name="LogPrior">−∞ where the step is rejected without a call.</param>
/// <param name="Uniform">The step is accepted if the Metropolis–Hastings ratio is above this.</param>
public readonly record struct Proposed(int Move, double LogPrior, double Uniform)
{
    public bool NeedsCall => LogPrior > double.NegativeInfinity;
}

/// <summary>
/// The two halves of a Metropolis–Hastings step, before and after its call. Both are pure, so a step comes out the same
/// whichever walker makes its call, and whenever.
/// </summary>
public sealed class Metropolis(ParameterSpace space, ChainPlan plan, StreamKey key)
{
    public ParameterSpace Space { get; } = space;

    public ChainPlan Plan { get; } = plan;

    public StreamKey Key { get; } = key;

    public Proposed Propose(ReadOnlySpan<double> from, long step, Span<double> to)
    {
        var random = Key.At(step);
        var uniform = random.NextUniform();
        var move = Plan.Proposal.Choose(ref random);
        if (!Plan.Proposal.Moves[move].Move.Propose(from, step, ref random, to))
            return new Proposed(move, double.NegativeInfinity, uniform);
        Space.Wrap(to);
        return new Proposed(move, Space.LogPrior(to), uniform);
    }

    /// <summary>The log of the Metropolis–Hastings ratio between two rows.</summary>
    public double LogRatio(in Proposed proposed, ReadOnlySpan<double> from, ReadOnlySpan<double> to)
    {
        if (double.IsNegativeInfinity(to[0]))
            return double.NegativeInfinity;
        if (double.IsNegativeInfinity(from[0]))
            return double.PositiveInfinity;
        var move = Plan.Proposal.Moves[proposed.Move].Move;
        return Plan.Power * (to[0] - from[0]) + move.LogCorrection(from.Slice(1, Space.Dimension), to.Slice(1, Space.Dimension));
    }

    public static bool Accepts(in Proposed proposed, double logRatio) => logRatio >= 0 || Math.Log(proposed.Uniform) < logRatio;
}
