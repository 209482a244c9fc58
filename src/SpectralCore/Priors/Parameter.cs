namespace Plateau.SpectralCore.Priors;

/// <summary>A sampled parameter.</summary>
/// <param name="Name">As messages give it.</param>
/// <param name="Prior">Independent of the other parameters' priors.</param>
/// <param name="Reference">Where chains start; the prior if null.</param>
/// <param name="ProposalWidth">A first guess of the posterior's standard deviation.</param>
/// <param name="Periodic">Whether the prior's two bounds are the same point.</param>
public sealed record Parameter(
    string Name, Distribution Prior, Distribution? Reference = null, double? ProposalWidth = null, bool Periodic = false)
{
    /// <summary>The best guess of the posterior's width before any call.</summary>
    public double GuessWidth() =>
        ProposalWidth ?? (Reference is { Family: not Family.Point } reference ? reference.Width() : Prior.Width() / 4);
}
