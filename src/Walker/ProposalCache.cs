using Plateau.Messages.Work;
using Plateau.SpectralCore.Proposals;

namespace Plateau.Walker;

/// <summary>A node's copies of the current stage's proposals, which are large and so are sent to it only once.</summary>
public sealed class ProposalCache
{
    private readonly Dictionary<int, Proposal> _proposals = [];
    private int _stage;

    /// <summary>
    /// The order with its proposal, or null if that never arrived. The coordinator then misses the order in the node's pulse,
    /// and sends both again.
    /// </summary>
    public Order? Complete(Order order)
    {
        if (order is not SegmentOrder segment)
            return order;
        if (segment.Key.Stage < _stage)
            return segment.Proposal is null ? null : segment;
        if (segment.Key.Stage > _stage)
            _proposals.Clear();
        _stage = segment.Key.Stage;
        if (segment.Proposal is not null)
            _proposals[segment.ProposalId] = segment.Proposal;
        return _proposals.TryGetValue(segment.ProposalId, out var proposal) ? segment with { Proposal = proposal } : null;
    }
}
