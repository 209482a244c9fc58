using Plateau.Messages.Work;
using Plateau.SpectralCore;
using Plateau.SpectralCore.Priors;
using Plateau.Walker;

namespace Plateau.Coordinator.Tests.Simulation;

/// <summary>A worker whose walkers run the real <see cref="OrderRunner"/> on a clock that only calls advance.</summary>
internal sealed class SimulatedNode : TimeProvider, ILikelihood
{
    private readonly World _world;
    private readonly NodeKind _kind;
    private readonly Action<NodeReport> _report;
    private readonly OrderRunner _runner;
    private readonly ProposalCache _proposals = new();
    private readonly Queue<Order> _waiting = [];
    private readonly List<long> _busy = [];
    private long _ticks;
    private TimeSpan _pausedUntil;

    public SimulatedNode(World world, ParameterSpace space, NodeKind kind, Action<NodeReport> report)
    {
        (_world, _kind, _report) = (world, kind, report);
        _runner = new OrderRunner(space, this, this, () => false);
        Beat();
    }

    public bool IsAlive { get; set; } = true;

    public override long TimestampFrequency => TimeSpan.TicksPerSecond;

    public override long GetTimestamp() => _ticks;

    public double LogLikelihood(ReadOnlySpan<double> position, Span<double> derived)
    {
        _ticks += (long)(_kind.SecondsPerCall * (0.9 + 0.2 * _world.Random.NextDouble()) * TimestampFrequency);
        return _kind.Likelihood.LogLikelihood(position, derived);
    }

    public void Pause(double seconds) => _pausedUntil = _world.Now + TimeSpan.FromSeconds(seconds);

    public void Take(Order order) => WhenAwake(() =>
    {
        if (_proposals.Complete(order) is { } whole)
            _waiting.Enqueue(whole);
        Assign();
    });

    private void Assign()
    {
        while (_busy.Count < _kind.Walkers && _waiting.TryDequeue(out var order))
        {
            var began = _ticks;
            var report = _runner.Run(order);
            _world.Count(order.GetType().Name);
            _busy.Add(order.Id);
            _world.After(GetElapsedTime(began).TotalSeconds, () => WhenAwake(() =>
            {
                _busy.Remove(order.Id);
                _world.Send(report, _report);
                Assign();
            }));
        }
    }

    private void Beat() => _world.After(Pulse.Interval.TotalSeconds, () => WhenAwake(() =>
    {
        _world.Send(new Pulse([.. _busy, .. _waiting.Select(order => order.Id)]), _report);
        Beat();
    }));

    private void WhenAwake(Action action)
    {
        if (IsAlive && _world.Now < _pausedUntil)
            _world.After((_pausedUntil - _world.Now).TotalSeconds + 1e-6, () => WhenAwake(action));
        else if (IsAlive)
            action();
    }
}

internal sealed record NodeKind(int Walkers, double SecondsPerCall, ILikelihood Likelihood);
