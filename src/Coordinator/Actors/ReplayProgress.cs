using Akka.Actor;

namespace Plateau.Coordinator.Actors;

/// <summary>Counts the replayed events in the coordinator's mailbox, since Akka's replay has no back-pressure.</summary>
public sealed class ReplayProgress : ExtensionIdProvider<ReplayProgress>, IExtension
{
    private long _waiting;

    public static ReplayProgress Of(ActorSystem system) => system.WithExtension<ReplayProgress, ReplayProgress>();

    public override ReplayProgress CreateExtension(ExtendedActorSystem system) => this;

    public void Sent(int events) => Interlocked.Add(ref _waiting, events);

    /// <summary>Completes once at most so many events wait.</summary>
    /// <exception cref="TimeoutException">Their coordinator has stopped.</exception>
    public async Task CaughtUpAsync(int most, TimeSpan patience)
    {
        for (var clock = System.Diagnostics.Stopwatch.StartNew(); Interlocked.Read(ref _waiting) > most; await Task.Delay(1))
        {
            if (clock.Elapsed > patience)
                throw new TimeoutException("The replay is not being taken.");
        }
    }

    internal void Taken() => Interlocked.Decrement(ref _waiting);

    /// <summary>A coordinator before this one may have stopped partway.</summary>
    internal void Begin() => Interlocked.Exchange(ref _waiting, 0);
}
