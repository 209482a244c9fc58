using Plateau.Messages.Work;
using Plateau.SpectralCore;
using Plateau.SpectralCore.Chains;
using Plateau.SpectralCore.Priors;

namespace Plateau.Walker;

/// <summary>What a walker does with an order, on the calling thread.</summary>
/// <param name="clock">Decides only where a segment is cut.</param>
/// <param name="halted">Whether to hand in after the current call.</param>
public sealed class OrderRunner(ParameterSpace space, ILikelihood likelihood, TimeProvider clock, Func<bool> halted)
{
    private const int HealthChecks = 3;

    /// <param name="order">A segment order must hold its proposal.</param>
    public NodeReport Run(Order order) => order is SegmentOrder segment ? Walk(segment) : Evaluate((PointOrder)order);

    private NodeReport Walk(SegmentOrder order)
    {
        var began = clock.GetTimestamp();
        var deadline = began + (long)(order.Time.TotalSeconds * clock.TimestampFrequency);
        var plan = new ChainPlan(order.Start, order.Proposal!, TrialSteps: order.TrialSteps);
        var runner = new ChainRunner(new Metropolis(space, plan, order.Key), order.Start, order.From);
        do
            runner.Advance(likelihood);
        while (runner.Step < order.From + order.Steps && runner.Bytes < order.Bytes
            && clock.GetTimestamp() < deadline && !halted());

        var segment = runner.Cut();
        var (checks, broke) = CheckHealth(runner.LastFailure, order.Start);
        return broke ?? (NodeReport)new SegmentDone(order.Id, segment.Tally.Calls + checks, clock.GetElapsedTime(began), segment);
    }

    private NodeReport Evaluate(PointOrder order)
    {
        var began = clock.GetTimestamp();
        var answers = Call.MakeAll(likelihood, order.Companions.Insert(0, order.Position), space.DerivedCount);
        var ((value, derived, failure), (checks, broke)) = (answers[0], CheckHealth(answers[^1].Failure, order.Known));
        return broke ?? (NodeReport)new PointDone(order.Id, 1 + checks, clock.GetElapsedTime(began), value, derived, failure)
        {
            Companions = answers[1..],
        };
    }

    // A failed point counts as zero likelihood, so a node that has lost its data or its memory would quietly cut the posterior.
    // Where no call has succeeded since a failure, a point that worked before must still work.
    private (int Calls, WalkerBroke? Broke) CheckHealth(Failure? failure, ChainPoint known)
    {
        var calls = 0;
        for (; failure is not null && known.IsValid; calls++)
        {
            if (calls == HealthChecks)
                return (calls, new WalkerBroke(failure.Cause));
            Call.Make(likelihood, known.Position, new double[space.DerivedCount], out failure);
        }
        return (calls, null);
    }
}
