namespace Plateau.SpectralCore.Diagnostics;

/// <summary>
/// Demands that the share of samples beyond <paramref name="Sigma"/> be known to the fraction <paramref name="Error"/>.
/// </summary>
/// <param name="Sigma">The tails hold as much as a Gaussian does beyond so many widths.</param>
/// <param name="Error">The largest fractional error of that share.</param>
public sealed record TailRule(double Sigma, double Error);

/// <summary>When chains count as converged.</summary>
/// <param name="R">The variance of each mean, as a share of the posterior's variance, must be under this.</param>
/// <param name="RMinusOne">If set, GetDist's largest-eigenvalue R − 1 must be under it too.</param>
/// <param name="Tails">If set, the tails must be known this well too.</param>
public sealed record StopRule(double R = 0.01, double? RMinusOne = null, TailRule? Tails = null)
{
    internal void Check(string argument) => Require.That(
        R >= 0 && RMinusOne is null or > 0 && Tails is null or { Sigma: >= 0, Error: > 0 }, argument,
        "A stop rule's r and sigma must be zero or more, and its other limits above zero.");
}
