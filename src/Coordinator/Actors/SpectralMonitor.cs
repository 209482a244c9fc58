using Akka.Actor;
using Plateau.Coordinator.Machine;
using Plateau.Coordinator.Monitoring;
using Plateau.Messages.Journal;
using Plateau.Messages.Work;
using Plateau.SpectralCore.Methods;

namespace Plateau.Coordinator.Actors;

/// <summary>
/// Takes the walkers' segments as the journal stores them, and writes them to the chain files. At each check it has the stage's
/// judge apply the spectral test, off the actor's thread, and tells the coordinator. At the end it broadcasts stop.
/// </summary>
internal sealed class SpectralMonitor : ReceiveActor
{
    private readonly Ledger _ledger;
    private readonly Problem _problem;
    private readonly double? _lastTargetR;
    private readonly SnapshotClock _snapshots;

    public SpectralMonitor(Ledger ledger, Problem problem, double? lastTargetR, SnapshotClock snapshots)
    {
        (_ledger, _problem, _lastTargetR, _snapshots) = (ledger, problem, lastTargetR, snapshots);
        Receive<Stored>(Take);
        Receive<Input>(judged => Context.Parent.Tell(judged));
        Receive<Status.Failure>(failure => throw new InvalidOperationException("The judge failed.", failure.Cause));
        Receive<GetView>(request => Sender.Tell(_ledger.GetView(request.Walkers) with { InFlight = request.InFlight }));
        Receive<Close>(close =>
        {
            var view = _ledger.GetView(close.Walkers);
            if (close.Ending.ReleasesWorkers)
                Context.System.EventStream.Publish(new Stop(close.Ending.Message));
            Context.Parent.Tell(new Closed(close.Ending, view) { Record = _ledger.WithoutProbes });
        });
    }

    public static Props Props(Ledger ledger, Problem problem, double? lastTargetR, SnapshotClock snapshots) =>
        Akka.Actor.Props.Create<SpectralMonitor>(ledger, problem, lastTargetR, snapshots);

    // A stored campaign may stand at a check, with or without its verdict.
    protected override void PreStart() => JudgeIfDue();

    private void Take(Stored stored)
    {
        _ledger.Apply(stored.Event);
        if (_snapshots.IsDueAfter(stored.Event, _ledger))
            Context.Parent.Tell(new Saved(_ledger.Save(), stored.SequenceNr));
        if (stored.Event is SegmentKept { Segment: var segment })
            Context.Parent.Tell(new Digested(segment.Stage, segment.Chain));
        if (stored.Event is SegmentKept or StageResumed)
            JudgeIfDue();
    }

    private void JudgeIfDue()
    {
        if (_ledger.State.IsAtCheck)
            Task.Run(() => _ledger.Judge(_problem, _lastTargetR)).PipeTo(Self);
    }

    internal sealed record Stored(CampaignEvent Event, long SequenceNr);

    /// <summary>The ledger as it stood after that event.</summary>
    internal sealed record Saved(Snapshot Snapshot, long SequenceNr);

    internal sealed record GetView(ImmutableDictionary<string, int> Walkers, CallsInFlight InFlight);

    internal sealed record Close(Ending Ending, ImmutableDictionary<string, int> Walkers);
}
