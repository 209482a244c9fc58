using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using Plateau.SpectralCore.Algebra;
using Plateau.SpectralCore.Priors;
using Plateau.SpectralCore.Proposals;

namespace Plateau.SpectralCore.Refinement;

/// <summary>
/// The state of covariance refinement (Dunkley et al. 2005, section 7, steps 1 to 3) for chains that share a proposal.
/// </summary>
/// <param name="Covariance">The guess C; the trial covariance is always (2.4²/D) C.</param>
/// <param name="Length">The steps of the next round, in total over the chains.</param>
internal sealed record Tuner(Matrix<double> Covariance, long Length)
{
    private const double LeastAcceptance = 0.01;
    private const double MostAcceptance = 0.9;

    // Chains whose means scatter by more than five of their own widths say nothing of the covariance together.
    private const double ApartRatio = 25;

    /// <summary>The mean ln posterior at the end of the last round.</summary>
    public double Level { get; init; } = double.NegativeInfinity;

    /// <summary>The weight of <see cref="Covariance"/> against the next estimate, in independent points.</summary>
    public double Weight { get; init; }

    /// <summary>The independent points measured since the chains stopped climbing and C stopped changing much.</summary>
    public double Points { get; init; }

    /// <summary>The rounds in a row that gave an estimate and did not climb.</summary>
    public int Calm { get; init; }

    /// <summary>The calm rounds in a row in which the chains stayed apart though C had stopped growing.</summary>
    public int Apart { get; init; }

    /// <summary>The rounds in which an estimate from calm chains led to almost no acceptance.</summary>
    public int Relapses { get; init; }

    public int Rounds { get; init; }

    private int Dimension => Covariance.RowCount;

    /// <summary>
    /// Refinement has had many times what a Gaussian needs, keeps undoing itself, or has shrunk a step to nothing.
    /// </summary>
    public bool IsStuck => Relapses >= 5 || Rounds >= 150 || Length > 300 * Enough(Dimension) * IdealP0(Dimension)
        || Covariance.Diagonal().Minimum() < 1e-250;

    public static Tuner From(Matrix<double> guess) => new(guess, RoundLength(guess.RowCount) / 2);

    /// <summary>The steps per independent point of the best random walk on a Gaussian.</summary>
    public static double IdealP0(int dimension) => 3.3 * dimension;

    /// <summary>
    /// The independent points for a good C. The paper's table 2 asks about 14 D; a random walk forgets products twice as fast
    /// as it forgets positions, so half as many by the measure of P0 do.
    /// </summary>
    public static double Enough(int dimension) => 7 * dimension + 10;

    public Proposal Proposal() => new(GaussianWalk.Of(Covariance, GaussianWalk.BestScale(Dimension)));

    public Tuner After(Pilot pilot, ParameterSpace space)
    {
        var next = this with { Level = pilot.Level, Rounds = Rounds + 1 };
        if (pilot.Acceptance < LeastAcceptance || pilot.Moves < 2)
            return next.Rescaled(0.1) with { Relapses = Relapses + (Calm > 0 ? 1 : 0) };
        // Where every parameter is periodic and nearly flat, even steps as long as the prior are all accepted.
        var mayGrow = space.Parameters.Where((p, i) => Math.Sqrt(Covariance[i, i]) < (p.Prior.Max - p.Prior.Min) / 5).Any();
        if (pilot.Acceptance > MostAcceptance && mayGrow)
            return next.Rescaled(10);

        // A parameter that stood still while others moved has steps too small to change its last digit.
        var frozen = Enumerable.Range(0, Dimension).Where(i => pilot.Within[i, i] <= 0).ToArray();
        if (frozen.Length > 0)
            return next.Rescaled(1) with { Covariance = Thawed(frozen, pilot.Mean) };

        // ln p scatters by √(D/2) in a chain that has settled.
        var climbing = !(pilot.Level - Level < 1 + Math.Sqrt(Dimension / 2.0) + 1e-9 * Math.Abs(pilot.Level));
        return next.Estimated(pilot, climbing, Calm, space);
    }

    // Long enough for a random walk to see each direction a few times.
    private static long RoundLength(int dimension) => 40 + 20 * dimension + 2 * dimension * dimension;

    private Tuner Estimated(Pilot pilot, bool climbing, int calmBefore, ParameterSpace space)
    {
        var separation = Ellipsoid.Of(Ellipsoid.Steadied(pilot.Within + Covariance / 100)).LargestRatio(pilot.Between);
        var apart = separation > ApartRatio;
        // Chains apart may only have steps too short to meet, so the steps grow towards each other, but by a bounded factor.
        var estimate = pilot.Within + pilot.Between * (climbing ? 0 : apart ? ApartRatio / 2 / separation : 1);
        // Fewer points than dimensions would flatten the directions that they missed, so the old guess always counts as D points.
        var weight = pilot.MostPoints;
        var changed = Ellipsoid.Of(Covariance).LargestRatio(estimate) > 2 * Math.Pow(1 + Math.Sqrt(Dimension / weight), 2);
        var trusted = !climbing && !changed && calmBefore > 0;
        var old = trusted ? Covariance : Covariance * Math.Pow(StepCorrection(pilot.Acceptance), 2);
        var oldWeight = Math.Max(trusted ? Weight : 0, Dimension);
        // A chain that creeps along a ridge seems to gain a point or two in every short round, so those must not add up for ever.
        var points = climbing || apart ? 0 : pilot.Points + (trusted ? Math.Min(Points, 4 * pilot.Points) : 0);
        var last = Math.Min(Length, pilot.Steps);
        var length = Math.Max(climbing ? last / 2 : changed && Rounds % 8 != 0 ? last : 2 * last, RoundLength(Dimension));
        return this with
        {
            Covariance = WithinPrior(Ellipsoid.Steadied((weight * estimate + oldWeight * old) / (weight + oldWeight)), space),
            Weight = climbing ? 0 : (weight + (trusted ? Weight : 0)) * 0.7,
            Points = points,
            Calm = climbing ? 0 : calmBefore + 1,
            Apart = apart && !climbing && !changed ? Apart + 1 : 0,
            Length = length,
        };
    }

    private Tuner Rescaled(double factor) => this with
    {
        Covariance = Covariance * (factor * factor),
        Length = RoundLength(Dimension) / 2,
        Weight = 0,
        Points = 0,
        Calm = 0,
        Apart = 0,
    };

    private Matrix<double> Thawed(int[] frozen, Vector<double> position)
    {
        var thawed = Covariance.Clone();
        foreach (var i in frozen)
            thawed[i, i] = Math.Max(1e4 * thawed[i, i], Math.Pow(1e-13 * position[i], 2));
        return thawed;
    }

    // Steps along a periodic parameter are never rejected for being too long, so nothing else would stop their growth.
    private static Matrix<double> WithinPrior(Matrix<double> covariance, ParameterSpace space)
    {
        var cuts =
            space.Parameters.Select((p, i) => Math.Min(1, (p.Prior.Max - p.Prior.Min) / Math.Sqrt(covariance[i, i]))).ToArray();
        return covariance.MapIndexed((i, j, value) => value * (cuts[i] * cuts[j]), Zeros.Include);
    }

    // On a Gaussian the acceptance is 2Φ(−ℓ/2) for steps of length ℓ (Roberts, Gelman and Gilks 1997).
    private double StepCorrection(double acceptance)
    {
        var best = 0.234 + 0.21 / Dimension;
        // Where a few directions alone are too wide, it falls only in proportion to their steps.
        return acceptance < best
            ? Math.Pow(acceptance / best, 0.6)
            : Normal.InvCDF(0, 1, best / 2) / Normal.InvCDF(0, 1, Math.Min(acceptance, MostAcceptance) / 2);
    }
}
