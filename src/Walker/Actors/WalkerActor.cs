using System.Collections.Concurrent;
using Akka.Actor;
using Plateau.Messages.Work;
using Plateau.SpectralCore;
using Plateau.SpectralCore.Priors;
using Plateau.Walker.Likelihoods;

namespace Plateau.Walker.Actors;

/// <summary>One evaluating slot. Users' code may block for hours, so its orders run on a thread of its own.</summary>
internal sealed class WalkerActor : ReceiveActor, IDisposable
{
    private readonly BlockingCollection<Order> _orders = [];
    private volatile bool _halted;

    public WalkerActor(ParameterSpace space, LikelihoodSupply supply)
    {
        var (self, pool) = (Self, Context.Parent);
        new Thread(() => Work(space, supply, report => pool.Tell(report, self))) { IsBackground = true, Name = "walker" }.Start();
        Receive<Order>(_orders.Add);
        Receive<Halt>(_ => _halted = true);
    }

    // The thread may still be reading the collection, so it is closed and left to the garbage collector.
    public void Dispose()
    {
        _halted = true;
        _orders.CompleteAdding();
    }

    private void Work(ParameterSpace space, LikelihoodSupply supply, Action<NodeReport> report)
    {
        try
        {
            var likelihood = supply.Take();
            var runner = new OrderRunner(space, likelihood, TimeProvider.System, () => _halted);
            foreach (var order in _orders.GetConsumingEnumerable())
            {
                var before = Retries(likelihood);
                var result = runner.Run(order);
                report(result is OrderDone done ? done with { Calls = done.Calls + Retries(likelihood) - before } : result);
            }
        }
        catch (Exception error) when (error is OperationCanceledException or ObjectDisposedException)
        {
            // The node is shutting down.
        }
        catch (Exception error)
        {
            report(new WalkerBroke(error is LikelihoodException ? error.Message : error.ToString()));
        }
    }

    private static long Retries(ILikelihood likelihood) => (likelihood as LikelihoodHost)?.Retries ?? 0;
}
