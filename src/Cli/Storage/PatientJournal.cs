using Akka.Actor;
using Akka.Configuration;
using Akka.Persistence;
using Akka.Persistence.Sql.Journal;
using Plateau.Coordinator.Actors;

namespace Plateau.Cli.Storage;

/// <summary>
/// Akka's SQL journal, which alone would end the run at the first fault and read a whole replay into memory. This one waits for
/// a store that may come back, and replays no faster than the coordinator takes the events.
/// </summary>
internal sealed class PatientJournal(Config config) : SqlWriteJournal(config)
{
    // Events. A segment is up to 256 KB.
    private const int Page = 16;

    private readonly StorePatience _store = Context.System.GetExtension<StorePatience>();
    private readonly ReplayProgress _progress = ReplayProgress.Of(Context.System);
    private readonly TimeSpan _patience = config.GetTimeSpan("patience");
    private readonly IActorRef _self = Context.Self;

    /// <summary>Must come before the system's first persistent actor.</summary>
    public static void Attach(ActorSystem system, Store store, Action<string> log) =>
        system.RegisterExtension(new StorePatience(store, log));

    public override async Task ReplayMessagesAsync(
        IActorContext context, string persistenceId, long fromSequenceNr, long toSequenceNr, long max,
        Action<IPersistentRepresentation> recoveryCallback)
    {
        for (var first = Math.Max(fromSequenceNr, 1); first <= toSequenceNr; first += Page)
        {
            var (from, to, page) = (first, Math.Min(first + Page - 1, toSequenceNr), new List<IPersistentRepresentation>());
            await _store.RetryAsync(async _ =>
            {
                page.Clear();
                await base.ReplayMessagesAsync(context, persistenceId, from, to, max, page.Add);
                return page;
            });
            await _progress.CaughtUpAsync(Page, _patience);
            _progress.Sent(page.Count);
            page.ForEach(recoveryCallback);
        }
    }

    public override Task<long> ReadHighestSequenceNrAsync(
        string persistenceId, long fromSequenceNr, CancellationToken cancellationToken) => _store.RetryAsync(
        _ => InActor(() => base.ReadHighestSequenceNrAsync(persistenceId, fromSequenceNr, CancellationToken.None)),
        CancellationToken.None);

    // The coordinator has one batch out at a time, so no later event can overtake one that is tried again.
    protected override Task<IImmutableList<Exception>> WriteMessagesAsync(
        IEnumerable<AtomicWrite> messages, CancellationToken cancellationToken)
    {
        AtomicWrite[] writes = [.. messages];
        return _store.RetryAsync(again => InActor(async () =>
        {
            if (again && await WasWrittenAsync(writes))
                return [.. writes.Select(_ => (Exception)null!)];
            return await InActor(() => base.WriteMessagesAsync(writes, CancellationToken.None));
        }), CancellationToken.None);
    }

    protected override bool ReceivePluginInternal(object message)
    {
        if (message is not Work work)
            return base.ReceivePluginInternal(message);
        work.Begin();
        return true;
    }

    // The commit may have gone through though its answer was lost.
    private async Task<bool> WasWrittenAsync(AtomicWrite[] writes)
    {
        var highest = await base.ReadHighestSequenceNrAsync(writes[0].PersistenceId, 0, CancellationToken.None);
        if (highest != writes[^1].HighestSequenceNr && highest != writes[0].LowestSequenceNr - 1)
            throw new StoreException("While it was away, the store lost events or took another run's.");
        return highest == writes[^1].HighestSequenceNr;
    }

    // The plug-in's methods touch its actor's state before their first await.
    private Task<T> InActor<T>(Func<Task<T>> work)
    {
        var begun = new Task<Task<T>>(work);
        _self.Tell(new Work(() => begun.RunSynchronously(TaskScheduler.Default)));
        return begun.Unwrap();
    }

    private sealed record Work(Action Begin);
}
