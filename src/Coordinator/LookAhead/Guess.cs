using Plateau.Coordinator.Scheduling;
using Plateau.SpectralCore.Chains;

namespace Plateau.Coordinator.LookAhead;

/// <summary>A point that a chain may propose at a coming step, and may then be at.</summary>
internal sealed class Guess(Tree tree, Proposed proposed, ImmutableArray<double> position, double height) : Job
{
    public Tree Tree { get; } = tree;

    public Proposed Proposed { get; } = proposed;

    public ImmutableArray<double> Position { get; } = position;

    /// <summary>A rough forecast of ln p, up to a constant. It only ranks guesses.</summary>
    public double Height { get; } = height;

    /// <summary>The evaluated row, once a walker has answered.</summary>
    public ImmutableArray<double>? Row { get; set; }

    public Failure? Failure { get; set; }

    public bool IsAnswered => Row is not null || !Proposed.NeedsCall;
}

/// <summary>A call that a chain may need.</summary>
/// <param name="Worth">The chance that it will, a little less for each step that it lies ahead.</param>
/// <param name="IsCertain">The chain needs it before the next check, whatever other calls give.</param>
internal readonly record struct Wish(Guess Guess, double Worth, bool IsCertain);
