using Plateau.Coordinator.LookAhead;
using Plateau.Coordinator.Machine;
using Plateau.Messages.Journal;
using Plateau.Messages.Work;
using Plateau.SpectralCore.Chains;
using Plateau.SpectralCore.Methods;
using Plateau.SpectralCore.Randomness;

namespace Plateau.Coordinator.Scheduling;

/// <summary>
/// Shares one stage's work among the walkers. Cheap calls go out as whole segments, one walker a chain. Dear ones go out one by
/// one when segments would leave walkers idle, ahead of the chains, which are then stepped here as their answers come in.
/// </summary>
internal sealed class Scheduler
{
    private const int SegmentBytes = 256 << 10;

    // The coordinator's time for one call's order and answer, with room to spare. It caps the calls kept in flight.
    private const double SecondsPerMessage = 0.25e-3;
    private const double CheapCall = 2e-3;

    private static readonly TimeSpan SegmentTime = TimeSpan.FromSeconds(2);

    private readonly Problem _problem;
    private readonly Stage _stage;
    private readonly Lane[] _lanes;

    public Scheduler(Problem problem, CampaignState state)
    {
        (_problem, _stage) = (problem, state.Stage);
        var shared = _stage.Chains.GroupBy(plan => plan.Proposal)
            .Select((plans, id) => (plans.Key, Id: id, Odds: new Lazy<Odds>(() => new Odds(plans.Key, plans.First().Start))))
            .ToDictionary(group => group.Key);
        _lanes =
            [.. _stage.Chains.Select((plan, chain) => new Lane(chain, shared[plan.Proposal].Id, shared[plan.Proposal].Odds))];
    }

    /// <summary>
    /// The segment has been kept. Its chain hands in no other until <see cref="Release"/>: that is the back-pressure.
    /// </summary>
    public void Hold(Segment segment)
    {
        var lane = _lanes[segment.Chain];
        (lane.IsHeld, lane.Segment) = (true, new Job());
        // A late segment from a walker may have overtaken the look-ahead.
        if (!ReferenceEquals(lane.Tree?.LastCut, segment))
            lane.Tree = null;
    }

    public void Release(int chain) => _lanes[chain].IsHeld = false;

    public void Learn(Job job, PointDone answer)
    {
        if (job is Guess guess && _lanes.ElementAtOrDefault(guess.Tree.Chain)?.Tree == guess.Tree)
            guess.Tree.Learn(guess, answer);
    }

    /// <summary>Steps the chains that look ahead as far as their answers allow, and cuts the segments that are due.</summary>
    public List<Segment> Collect(Reach reach, TimeSpan now, bool everything)
    {
        List<Segment> segments = [];
        foreach (var lane in _lanes)
        {
            if (lane.Tree is not { } tree)
                continue;
            tree.Advance(reach.Limit, SegmentBytes);
            var due =
                tree.Step >= reach.Limit || tree.Bytes >= SegmentBytes || now - lane.LastCut >= SegmentTime || lane.IsRetiring;
            if (tree.Step > tree.CutAt && (everything || (due && !lane.IsHeld)))
            {
                segments.Add(tree.Cut());
                lane.LastCut = now;
            }
        }
        return segments;
    }

    public List<Send> Dispatch(CampaignState state, Roster roster, Reach reach, TimeSpan now)
    {
        var free = roster.Free(now);
        if (free.Count == 0)
            return [];
        var width = LookAheadWidth(roster, now);
        foreach (var lane in _lanes)
            lane.Switch(width > 0, () => new Tree(_stage.Kernel(_problem, lane.Chain), state.Heads[lane.Chain], lane.Odds.Value));

        List<Send> orders = [];
        // The chains furthest behind go first.
        foreach (var lane in _lanes.Where(lane => lane.Tree is null && !lane.IsHeld)
            .OrderBy(lane => state.Heads[lane.Chain].Step))
        {
            var head = state.Heads[lane.Chain];
            var steps = (int)Math.Min(reach.Limit - head.Step, int.MaxValue);
            if (steps > 0 && Taker(lane.Segment, free, steps, now) is { } node)
                orders.Add(new Send(node.Name, Order(roster.Lend(lane.Segment, node, now), lane, head, steps, node)));
        }
        if (width > 0)
            orders.AddRange(LookAhead(state, roster, free, reach, width, now));
        return orders;
    }

    /// <summary>The calls to keep in flight, or zero to send segments.</summary>
    private int LookAheadWidth(Roster roster, TimeSpan now)
    {
        var awake = roster.Nodes.Where(node => node.IsAwake(now)).ToArray();
        var seconds = awake.Select(node => node.SecondsPerCall).Where(cost => cost > 0).DefaultIfEmpty().Min();
        var walkers = awake.Sum(node => node.Walkers);
        var width = (int)Math.Min(walkers, seconds / SecondsPerMessage);
        return seconds > CheapCall && _lanes.Length % walkers != 0 && (width > _lanes.Length || width == walkers) ? width : 0;
    }

    private IEnumerable<Send> LookAhead(CampaignState state, Roster roster, List<Node> free, Reach reach, int width, TimeSpan now)
    {
        var room = width - roster.Nodes.Where(node => node.IsAwake(now)).Sum(node => node.Busy);
        // Kept chains usually go on past a check, so their calls need not wait for the verdict. Other stages end there.
        var beyond = _stage.Kind == StageKind.Sampling ? 8 + 2 * width / _lanes.Length : 0;
        var horizon = Math.Min(reach.Limit + beyond, reach.Budget);
        var trees = _lanes.Select(lane => lane.Tree).OfType<Tree>().Where(tree => tree.Step < horizon).ToArray();
        var wishes = trees.SelectMany(tree => tree.Wishes(reach.Check, horizon, (width + trees.Length - 1) / trees.Length))
            .Where(wish => wish.Guess.Holders.Count == 0 || wish.IsCertain).OrderByDescending(wish => wish.Worth);
        foreach (var (guess, _, _) in room > 0 ? wishes : Enumerable.Empty<Wish>())
        {
            if (Taker(guess, free, 1, now) is not { } node)
                continue;
            var known = state.Heads[guess.Tree.Chain].Point;
            yield return new Send(node.Name, new PointOrder(roster.Lend(guess, node, now), guess.Position, known));
            if (--room == 0)
                break;
        }
    }

    /// <summary>
    /// The fastest free node, if the job is out with nobody. If it is out, but has taken far longer than this node would have,
    /// it is sent again: the first answer counts, and a slow or paused node holds nobody back.
    /// </summary>
    private static Node? Taker(Job job, List<Node> free, int calls, TimeSpan now)
    {
        var node = free.Find(node => node.Busy < node.Walkers && !job.Holders.Contains(node));
        if (node is null || job.Holders.Count == 0)
            return node;
        var expected = Math.Min(calls * node.SecondsPerCall, SegmentTime.TotalSeconds + node.SecondsPerCall);
        var patience = (node.SecondsPerCall > 0 ? 2 * expected + 0.5 : 2 * SegmentTime.TotalSeconds) * job.Holders.Count;
        return (now - job.LastSent).TotalSeconds > patience ? node : null;
    }

    private SegmentOrder Order(long id, Lane lane, ChainHead head, int steps, Node node)
    {
        var plan = _stage.Chains[lane.Chain];
        if (node.Proposals.Any(sent => sent.Stage != _stage.Index))
            node.Proposals.Clear();
        var proposal = node.Proposals.Add((_stage.Index, lane.ProposalId)) ? plan.Proposal : null;
        return new SegmentOrder(
            id, new StreamKey(_problem.Seed, _stage.Index, lane.Chain), head.Point, head.Step, steps, lane.ProposalId, proposal,
            plan.Power, plan.TrialSteps, SegmentTime, SegmentBytes);
    }
}
