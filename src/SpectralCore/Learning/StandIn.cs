using Plateau.SpectralCore.Learning.Mixtures;
using Plateau.SpectralCore.Learning.Regression;
using Plateau.SpectralCore.Priors;

namespace Plateau.SpectralCore.Learning;

/// <summary>A cheap likeness of ln p around one peak. It only ever shapes proposals.</summary>
/// <param name="Height">Of ln L; the prior is known exactly.</param>
/// <param name="Support">The log odds of a non-zero likelihood, if calls have found zeros.</param>
/// <param name="Region">Where the calls that it was fitted to lie.</param>
/// <param name="Reach">The distance from the region beyond which a regression is not trusted, and the stand-in falls away.</param>
/// <param name="Cap">The highest value that is believed.</param>
/// <param name="Power">Under one while the fit is too rough to say where the peak is.</param>
/// <param name="Tolerance">Where the regression's standard error is above this, it is assumed to err on the high side.</param>
internal sealed record StandIn(Surface Height, Surface? Support, Mixture Region, double Reach, double Cap, double Power, double Tolerance)
{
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

    /// <summary>The log density, and the variance of that.</summary>
    public (double Value, double Doubt) At(ReadOnlySpan<double> position, double logPrior)
    {
        var doubt = Power * Power * Height.Doubt(position);
        var value = Power * Math.Min(Height.At(position) + logPrior, Cap) - 3 * Math.Max(Math.Sqrt(doubt) - Tolerance, 0);
        if (Region.Nearest(position).Distance - Reach is > 0 and var beyond)
            value -= beyond * (Reach + beyond);
        // A valid point that is seldom proposed holds a chain for long, so doubtful points are proposed almost in full.
        return (Support is null ? value : value - SupportLoss.SoftPlus(-Support.At(position) - 1.5), doubt);
    }
}
