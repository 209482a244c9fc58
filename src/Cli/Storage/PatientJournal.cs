using System.Diagnostics;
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

    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(1);

    private readonly Attachment _attached = Context.System.GetExtension<Attachment>();
    private readonly ReplayProgress _progress = ReplayProgress.Of(Context.System);
    private readonly TimeSpan _patience = config.GetTimeSpan("patience");
    private readonly IActorRef _self = Context.Self;

    /// <summary>Must come before the system's first persistent actor.</summary>
    public static void Attach(ActorSystem system, Store store, Action<string> log) =>
        system.RegisterExtension(new Attachment(store, log));

    public override async Task ReplayMessagesAsync(
        IActorContext context, string persistenceId, long fromSequenceNr, long toSequenceNr, long max,
        Action<IPersistentRepresentation> recoveryCallback)
    {
        for (var first = Math.Max(fromSequenceNr, 1); first <= toSequenceNr; first += Page)
        {
            var (from, to, page) = (first, Math.Min(first + Page - 1, toSequenceNr), new List<IPersistentRepresentation>());
            await PatientlyAsync(async _ =>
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

    // The coordinator has one batch out at a time, so no later event can overtake one that is tried again.
    protected override Task<IImmutableList<Exception>> WriteMessagesAsync(
        IEnumerable<AtomicWrite> messages, CancellationToken cancellationToken)
    {
        AtomicWrite[] writes = [.. messages];
        return PatientlyAsync(again => InActor(async () =>
        {
            if (again && await WasWrittenAsync(writes))
                return [.. writes.Select(_ => (Exception)null!)];
            return await InActor(() => base.WriteMessagesAsync(writes, CancellationToken.None));
        }));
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
        var highest = await ReadHighestSequenceNrAsync(writes[0].PersistenceId, 0, CancellationToken.None);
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

    /// <param name="attempt">Is told whether one has failed before.</param>
    private async Task<T> PatientlyAsync<T>(Func<bool, Task<T>> attempt)
    {
        var (clock, store) = (Stopwatch.StartNew(), _attached.Store);
        for (var failures = 0; ; failures++)
        {
            try
            {
                if (failures > 0)
                    await Task.Run(store.Reclaim);
                var result = await attempt(failures > 0);
                if (failures > 1)
                    _attached.Log("The store is back.");
                return result;
            }
            catch (Exception error) when (clock.Elapsed < _patience && Causes(error).Any(store.MayPass))
            {
                // The first may only have met a connection that the server had closed.
                if (failures == 1)
                {
                    _attached.Log(store.Redact($"The store does not answer: {error.GetBaseException().Message.Split('\n')[0]} "
                        + $"Waiting up to {Terminal.Figures.Duration(_patience.TotalSeconds)} for it."));
                }
                await Task.Delay(Math.Min(failures, 1) * Pause);
            }
        }
    }

    private static IEnumerable<Exception> Causes(Exception error) =>
        (error is AggregateException all ? all.InnerExceptions : error.InnerException is { } inner ? [inner] : [])
            .SelectMany(Causes).Prepend(error);

    private sealed record Work(Action Begin);

    private sealed class Attachment(Store store, Action<string> log) : ExtensionIdProvider<Attachment>, IExtension
    {
        public Store Store => store;

        public Action<string> Log => log;

        public override Attachment CreateExtension(ExtendedActorSystem system) => this;
    }
}
