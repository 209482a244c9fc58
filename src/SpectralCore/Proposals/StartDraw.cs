using Plateau.SpectralCore.Priors;
using Plateau.SpectralCore.Randomness;

namespace Plateau.SpectralCore.Proposals;

/// <summary>Draws start points until the chain has a valid one, and then rests. It is not a Markov kernel.</summary>
/// <param name="parameters">Each starts in its reference if it has one, else in its prior.</param>
/// <param name="first">The point to try first, if any.</param>
internal sealed class StartDraw(ImmutableArray<Parameter> parameters, ImmutableArray<double> first) : IMove
{
    private const int Redraws = 100;

    public ImmutableArray<Parameter> Parameters { get; } = parameters;

    public ImmutableArray<double> First { get; } = first;

    public bool IsIndependent => false;

    public bool Propose(ReadOnlySpan<double> from, long step, ref RandomStream random, Span<double> to)
    {
        if (!double.IsNaN(from[0]))
            return false;
        for (var i = 0; i < to.Length; i++)
            to[i] = step == 0 && !First.IsEmpty ? First[i] : Draw(Parameters[i], step, ref random);
        return true;
    }

    public double LogCorrection(ReadOnlySpan<double> from, ReadOnlySpan<double> to) => 0;

    // Redrawn one parameter at a time: among many parameters, some would nearly always fall outside their priors.
    private static double Draw(Parameter parameter, long step, ref RandomStream random)
    {
        var region = parameter.Reference ?? parameter.Prior;
        // A start that is a point, and has proved invalid, is shaken.
        var shake = step > 0 && region.Family == Family.Point ? Math.Min(parameter.GuessWidth(), parameter.Prior.Width()) : 0;
        var value = double.NaN;
        for (var tries = 0; tries < Redraws && double.IsNegativeInfinity(parameter.Prior.LogDensity(value)); tries++)
            value = region.Quantile(random.NextUniform()) + shake * random.NextNormal();
        // A reference far wider than the prior says no more than the prior does.
        var missed = double.IsNegativeInfinity(parameter.Prior.LogDensity(value)) && region.Width() > parameter.Prior.Width();
        return missed ? parameter.Prior.Quantile(random.NextUniform()) : value;
    }
}
