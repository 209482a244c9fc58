using Plateau.Coordinator.Scheduling;
using Plateau.SpectralCore.Chains;

namespace Plateau.Coordinator.LookAhead;

/// <summary>A point that a chain may propose at a coming step, and may then be at.</summary>
internal sealed class SpeculativePoint(PrefetchTree tree, Proposed proposed, ImmutableArray<double> position, double logDensity)
    : Job
{
    public PrefetchTree Tree { get; } = tree;

    public Proposed Proposed { get; } = proposed;

    public ImmutableArray<double> Position { get; } = position;

    /// <summary>The step that proposes it.</summary>
    public long Step { get; init; }

    /// <summary>A rough forecast of ln p, up to a constant. It only ranks points.</summary>
    public double LogDensity { get; } = logDensity;

    /// <summary>The evaluated row, once a walker has answered.</summary>
    public ImmutableArray<double>? Row { get; set; }

    /// <summary>The step's points, this one first. They are drawn only once a walker is to get them.</summary>
    public ImmutableArray<ImmutableArray<double>> Members => field.IsDefault ? field = Tree.Members(this) : field;

    /// <summary>Of those points, once a walker has answered.</summary>
    public ImmutableArray<CallResult> Answers { get; set; } = [];

    public bool IsAnswered => Row is not null || !Proposed.NeedsCall;
}

/// <summary>A call that a chain may need.</summary>
/// <param name="Priority">The chance that it will, a little less for each step that it lies ahead.</param>
/// <param name="IsCertain">The chain needs it before the next check, whatever other calls give.</param>
internal readonly record struct PrefetchRequest(SpeculativePoint Point, double Priority, bool IsCertain);
