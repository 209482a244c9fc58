using Plateau.SpectralCore.Learning.Mixtures;
using Plateau.SpectralCore.Learning.Regression;
using Plateau.SpectralCore.Priors;

namespace Plateau.SpectralCore.Learning;

/// <summary>What a stand-in says of a point.</summary>
/// <param name="Height">Its ln p, if it has a likelihood.</param>
/// <param name="Doubt">The variance of that.</param>
/// <param name="Fenced">What the risk that it has none takes off.</param>
internal readonly record struct Reading(double Height, double Doubt, double Fenced)
{
    public double LogDensity => Height + Fenced;
}

/// <summary>A cheap likeness of ln p around one peak. It only ever shapes proposals.</summary>
/// <param name="Height">Of ln L; the prior is known exactly.</param>
/// <param name="Fence">Null unless calls have found a zero likelihood.</param>
/// <param name="Region">Where the calls that it was fitted to lie.</param>
/// <param name="Reach">
/// The distance from the region beyond which a regression is not trusted, and the stand-in falls away.
/// </param>
/// <param name="Cap">The highest value that is believed.</param>
/// <param name="Power">Under one while the fit is too rough to say where the peak is.</param>
/// <param name="Tolerance">Where the regression's standard error is above this, it is assumed to err on the high side.</param>
internal sealed record StandIn(
    Surface Height, Fence? Fence, Mixture Region, double Reach, double Cap, double Power, double Tolerance)
{
    // Laplace's approximation understates the error far from the data.
    private const double Caution = 3;

    // A valid point that is seldom proposed holds a chain for long; a forbidden one wastes a single call.
    private const double FenceTrust = 0.55;

    /// <summary>The prior at a position whose periodic parameters may lie beyond their bounds.</summary>
    public static double LogPrior(ParameterSpace space, ReadOnlySpan<double> position)
    {
        if (!space.HasPeriodic)
            return space.LogPrior(position);
        Span<double> wrapped = stackalloc double[position.Length];
        position.CopyTo(wrapped);
        space.Wrap(wrapped);
        return space.LogPrior(wrapped);
    }

    public Reading At(ReadOnlySpan<double> position, double logPrior)
    {
        var doubt = Power * Power * Height.Doubt(position);
        var value = Power * Math.Min(Height.At(position) + logPrior, Cap) - Caution * Math.Max(Math.Sqrt(doubt) - Tolerance, 0);
        if (Region.Nearest(position).Distance - Reach is > 0 and var beyond)
            value -= beyond * (Reach + beyond);
        return new Reading(value, doubt, Fence is null ? 0 : FenceTrust * Fence.LogChance(position));
    }
}
