namespace Plateau.SpectralCore.Diagnostics;

/// <summary>
/// Demands that the share of samples beyond <paramref name="Sigma"/> be known to the fraction <paramref name="Error"/>.
/// </summary>
public sealed record TailRule(double Sigma, double Error);

/// <summary>When chains count as converged.</summary>
/// <param name="R">The variance of each mean, as a share of the posterior's variance, must be under this.</param>
/// <param name="RMinusOne">If set, GetDist's largest-eigenvalue R − 1 must be under it too.</param>
public sealed record StopRule(double R = 0.01, double? RMinusOne = null, TailRule? Tails = null);
