using MathNet.Numerics.LinearAlgebra;
using Plateau.SpectralCore.Algebra;
using Plateau.SpectralCore.Chains;
using Plateau.SpectralCore.Methods;
using Plateau.SpectralCore.Priors;
using Plateau.SpectralCore.Refinement;

namespace Plateau.SpectralCore.Search;

/// <summary>One chain of the multi-start search, which tunes itself alone, and the chains found to share its peak.</summary>
/// <param name="Best">The highest point of its last round.</param>
/// <param name="Mean">The mean of that round.</param>
/// <param name="Members">Where the chains that joined it had got to.</param>
internal sealed record SearchChain(
    Tuner Tuner, ChainPoint Head, ChainPoint Best, Vector<double> Mean, ImmutableArray<ChainPoint> Members)
{
    // On a thin curved ridge the proposal becomes a needle, and holds the chain on one chord, where it looks settled.
    // Between these acceptances a chain may be on its way there, and has to run much longer.
    private const double TrappedAcceptance = 0.06;
    private const double HealthyAcceptance = 0.2;

    /// <summary>Of its last round.</summary>
    public double Acceptance { get; init; }

    public bool IsCalm => Tuner.Calm > 0;

    /// <summary>It has crossed its own peak so often that, had it a way to another, it would probably have taken it.</summary>
    public bool IsSettled => Tuner.Calm >= 2
        && Tuner.Points >= (50 + Tuner.Enough(Mean.Count)) * (Acceptance is > TrappedAcceptance and < HealthyAcceptance ? 6 : 1);

    /// <summary>What holds it in is the posterior's own shape, and not a proposal that fails.</summary>
    public bool ShowsPeak => IsSettled && Acceptance > TrappedAcceptance;

    /// <summary>ln of the mass of a Gaussian with the chain's level and spread, up to a constant.</summary>
    public double LogMass() => Tuner.Level + Ellipsoid.Of(Tuner.Covariance).LogVolume;

    public static SearchChain At(ChainPoint start, Matrix<double> guess) =>
        new(Tuner.From(guess), start, start, Vector<double>.Build.Dense(start.Position.ToArray()), []);

    public SearchChain After(ChainRecord round, ParameterSpace space)
    {
        var pilot = new Pilot(space, [round], dropBurnIn: !IsCalm);
        return new SearchChain(Tuner.After(pilot, space), round.Head, round.Best, pilot.Mean, Members)
        {
            Acceptance = pilot.Acceptance,
        };
    }

    public SearchChain Joined(SearchChain other) => this with { Members = [.. Members, other.Head, .. other.Members] };

    /// <summary>
    /// Gelman and Rubin's R − 1 for two chains in their worst direction (Brooks and Gelman 1998): the variance of the two
    /// means in units of the variance within.
    /// </summary>
    public double RMinusOne(SearchChain other, ParameterSpace space) =>
        Ellipsoid.Of((Tuner.Covariance + other.Tuner.Covariance) / 2)
            .SquaredDistance(Positions.Offset(space, Mean.ToArray(), other.Mean.ToArray())) / 2;
}
