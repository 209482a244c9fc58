using Plateau.Messages.Work;
using Plateau.SpectralCore.Proposals;

namespace Plateau.Walker;

/// <summary>A node's copies of the current stage's proposals, which are large and so are sent to it only once.</summary>
public sealed class ProposalCache
{
    // The index does not say which stage is current: an order may come late, and a suspended stage comes back.
    private const int Stages = 2;

    private readonly OrderedDictionary<int, Dictionary<int, Proposal>> _byStage = [];

    /// <summary>
    /// The order with its proposal, or null if that never arrived. The coordinator then misses the order in the node's pulse,
    /// and sends both again.
    /// </summary>
    public Order? Complete(Order order)
    {
        if (order is not SegmentOrder segment)
            return order;
        if (segment.Proposal is null)
        {
            return _byStage.GetValueOrDefault(segment.Key.Stage)?.GetValueOrDefault(segment.ProposalId) is { } proposal
                ? segment with { Proposal = proposal }
                : null;
        }
        _byStage.Remove(segment.Key.Stage, out var proposals);
        (_byStage[segment.Key.Stage] = proposals ?? [])[segment.ProposalId] = segment.Proposal;
        if (_byStage.Count > Stages)
            _byStage.RemoveAt(0);
        return segment;
    }
}
