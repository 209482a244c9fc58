using Plateau.Messages.Journal;

namespace Plateau.Coordinator.Machine;

/// <summary>How far chains may go for now, in steps per chain.</summary>
/// <param name="Budget">The furthest that all chains can go within max_calls, should every step cost a call.</param>
/// <param name="Limit">The furthest that a chain may be advanced: the check, the budget, or its longest lead.</param>
internal readonly record struct StepLimits(long Check, long Budget, long Limit)
{
    // Rows wait in memory until the slowest chain has passed them. This bounds them all.
    private const long LeadBytes = 32 << 20;

    public static StepLimits Of(CampaignState state, long? maxCalls)
    {
        var budget = maxCalls is { } most ? Affordable(state.Heads, most - state.Tally.Calls) : long.MaxValue;
        var lead = Math.Max(LeadBytes / (8L * state.Heads.Length * state.Heads[0].Point.Row.Length), 64);
        return new(state.Check, budget, Math.Min(Math.Min(state.Check, budget), state.Heads.Min(head => head.Step) + lead));
    }

    // It never falls as steps complete, and so chains end at the same length in whatever order they ran.
    private static long Affordable(ImmutableArray<ChainHead> heads, long calls)
    {
        var steps = heads.Select(head => head.Step).Order().ToArray();
        var total = Math.Clamp(calls, 0, long.MaxValue / 2);
        for (var behind = 1; ; behind++)
        {
            total += steps[behind - 1];
            if (behind == steps.Length || total / behind <= steps[behind])
                return total / behind;
        }
    }
}
