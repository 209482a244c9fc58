using Plateau.SpectralCore.Learning.Mixtures;

namespace Plateau.SpectralCore.Learning.Surrogates;

/// <summary>What a surrogate says of a point.</summary>
/// <param name="LogPosterior">Its ln p, if it has a likelihood.</param>
/// <param name="Variance">The predictive variance of that.</param>
/// <param name="LogFeasible">What the risk that it has none takes off.</param>
internal readonly record struct Prediction(double LogPosterior, double Variance, double LogFeasible)
{
    public double LogDensity => LogPosterior + LogFeasible;
}

/// <summary>A cheap likeness of ln p around one peak. It only ever shapes proposals.</summary>
/// <param name="Feasibility">Null unless calls have found a zero likelihood.</param>
/// <param name="Region">Where the calls that it was fitted to lie.</param>
/// <param name="Reach">
/// The distance from the region beyond which a regression is not trusted, and the surrogate falls away.
/// </param>
/// <param name="Cap">The highest value that is believed.</param>
/// <param name="Power">Under one while the fit is too rough to say where the peak is.</param>
/// <param name="Tolerance">Where the regression's standard error is above this, it is assumed to err on the high side.</param>
internal sealed record Surrogate(
    IRegression Regression, FeasibilityClassifier? Feasibility, Mixture Region, double Reach, double Cap, double Power,
    double Tolerance)
{
    /// <summary>By how many standard errors it then errs. Laplace's approximation understates them far from the data.</summary>
    public double Caution { get; init; } = 3;

    /// <summary>
    /// The power of the classifier's chance. A valid point that is seldom proposed holds a chain for long; a forbidden one
    /// wastes a single call.
    /// </summary>
    public double FeasibilityPower { get; init; } = 0.55;

    public Prediction At(ReadOnlySpan<double> position, double logPrior)
    {
        var (value, variance) = Regression.At(position, logPrior);
        variance *= Power * Power;
        value = Power * Math.Min(value, Cap) - Caution * Math.Max(Math.Sqrt(variance) - Tolerance, 0);
        if (Region.Nearest(position).Distance - Reach is > 0 and var beyond)
            value -= beyond * (Reach + beyond);
        return new Prediction(value, variance, Feasibility is null ? 0 : FeasibilityPower * Feasibility.LogChance(position));
    }
}
