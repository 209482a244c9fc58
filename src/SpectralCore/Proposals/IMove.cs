using Plateau.SpectralCore.Randomness;

namespace Plateau.SpectralCore.Proposals;

/// <summary>
/// One way to propose a point. A move is immutable, safe to share between threads, and a pure function of its arguments.
/// Acceptance is not its business: see <see cref="Chains.Metropolis"/>.
/// </summary>
public interface IMove
{
    /// <summary>
    /// Whether <see cref="Propose"/> ignores where the chain is, so that its points can be evaluated ahead of time.
    /// </summary>
    bool IsIndependent { get; }

    /// <summary>Writes the proposed point, or returns false to leave the chain in place without a call.</summary>
    bool Propose(ReadOnlySpan<double> from, long step, ref RandomStream random, Span<double> to);

    /// <summary>ln q(from | to) − ln q(to | from). Periodic parameters of both points are within their bounds.</summary>
    double LogCorrection(ReadOnlySpan<double> from, ReadOnlySpan<double> to);
}
