using Plateau.SpectralCore.Randomness;

namespace Plateau.SpectralCore.Proposals;

/// <summary>
/// Evaluates given points, one a step, and then rests. It is a way to make calls, not a Markov kernel: only tuning uses it.
/// </summary>
/// <param name="points">The points, end to end.</param>
[Obsolete(Machinery.Message, DiagnosticId = Machinery.Id)]
public sealed class ListedPoints(ImmutableArray<double> points) : IMove
{
    /// <summary>The points, end to end.</summary>
    public ImmutableArray<double> Points { get; } = points;

    /// <inheritdoc/>
    public bool IsIndependent => true;

    /// <inheritdoc/>
    public bool Propose(ReadOnlySpan<double> from, long step, ref RandomStream random, Span<double> to)
    {
        if (step >= Points.Length / to.Length)
            return false;
        Points.AsSpan((int)step * to.Length, to.Length).CopyTo(to);
        return true;
    }

    /// <inheritdoc/>
    public double LogCorrection(ReadOnlySpan<double> from, ReadOnlySpan<double> to) => 0;
}
