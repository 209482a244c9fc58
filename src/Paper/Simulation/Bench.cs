using Plateau.SpectralCore.Proposals;
using Plateau.SpectralCore.Randomness;

namespace Plateau.Paper.Simulation;

/// <summary>One experiment's random numbers, and how much it may spend.</summary>
/// <param name="effort">Multiplies every number of chains and batches.</param>
internal sealed class Bench(ulong seed, int experiment, int effort)
{
    private int _used;

    public int Effort => effort;

    public StreamKey NextKey() => new(seed, experiment, _used++);

    public Walk Walk(Target target, double step) => new(target, step, NextKey());

    /// <summary>A chain on a unit Gaussian, with the step 2.4/√D.</summary>
    public Walk BestWalk(int dimension) => Walk(Target.Gaussian(dimension), GaussianWalk.BestScale(dimension));

    /// <summary>The results of <paramref name="count"/> times the effort trials.</summary>
    public T[] Repeat<T>(int count, Func<T> trial) => [.. Enumerable.Range(0, count * effort).Select(_ => trial())];
}
