namespace Plateau.SpectralCore.Learning;

/// <summary>Every number of the adaptation policy, with its reason. A family's own numbers stay with the family.</summary>
internal sealed record AdaptationDefaults
{
    /// <summary>Learning is sized for this many independent samples, since the stop rule may not shape the chains.</summary>
    public double Horizon { get; init; } = 1000;

    /// <summary>Each round holds up every walker, so their number is bounded as well as their calls.</summary>
    public int MostRounds { get; init; } = 60;

    /// <summary>The calls that learning may take for each peak, besides <see cref="BudgetInQuadratics"/>.</summary>
    public int Budget { get; init; } = 3000;

    /// <summary>The further calls that it may take, in units of those that fix a quadratic.</summary>
    public int BudgetInQuadratics { get; init; } = 8;

    /// <summary>A round adds this share of the useful calls: enough to show progress, and little to overshoot by.</summary>
    public double Growth { get; init; } = 0.35;

    /// <summary>A fit that is exact gets only a validation's worth of calls, for this many rounds.</summary>
    public int QuickRounds { get; init; } = 4;

    /// <summary>The multiplications that fits may take for each fresh call; about a millisecond.</summary>
    public double WorkPerCall { get; init; } = 1e7;

    /// <summary>The share of a round that goes to the families that do not lead, so that they can be validated.</summary>
    public double RivalShare { get; init; } = 0.3;

    /// <summary>A round that cuts the total variation by less than this share is still expected to cut it by this much.</summary>
    public double LeastProgress { get; init; } = 0.36;

    /// <summary>Missed mass above this is a tail worth another round.</summary>
    public double SlightMissedMass { get; init; } = 0.003;

    /// <summary>Missed mass above this, and well above the total variation, means that the peak is still growing.</summary>
    public double ClearMissedMass { get; init; } = 0.15;

    /// <summary>Once the calls are spent, only growth above this is worth the recipe's cost.</summary>
    public double GreatMissedMass { get; init; } = 0.5;

    /// <summary>Mere misfit gives a missed mass of at most twice the total variation; this multiple is beyond it.</summary>
    public double GrowthOverMisfit { get; init; } = 2.5;

    /// <summary>Above this total variation a random walk does about as well.</summary>
    public double HopelessVariation { get; init; } = 0.8;

    /// <summary>Under this total variation a fit is good enough to say which points belong to its peak.</summary>
    public double TellingVariation { get; init; } = 0.5;

    /// <summary>The exploratory component's share of a kept proposal, and its growth with the total variation.</summary>
    public (double Least, double Growth) ExploratoryShare { get; init; } = (0.02, 0.05);

    /// <summary>The share of kept steps that walk at random, and its growth with the square of the total variation.</summary>
    public (double Least, double Growth) WalkShare { get; init; } = (0.02, 0.3);

    /// <summary>A component's shape is wider than the posterior, so the random walk's steps are cut by this.</summary>
    public double WalkScale { get; init; } = 0.7;

    /// <summary>Even a slight peak gets this share, so that it is tried often enough to show its weight.</summary>
    public double LeastPeakShare { get; init; } = 0.01;

    /// <summary>The kept steps, in all, at the first test: just over the 100 that the default stop needs.</summary>
    public int FirstSteps { get; init; } = 128;

    /// <summary>The kept steps, in all, whose calls are stored to judge the proposal by and to learn from.</summary>
    public int KeptTrials { get; init; } = 2500;

    /// <summary>How often kept chains may be given up for a better proposal.</summary>
    public int MostRestarts { get; init; } = 5;

    /// <summary>Kept chains must mix within this many times the best walk's steps for one independent point.</summary>
    public int Patience { get; init; } = 1000;

    /// <summary>A short chain that never enters a funnel's neck looks healthy, so in a funnel it takes this many steps.</summary>
    public int FunnelSteps { get; init; } = 5000;

    /// <summary>The calls that show how well a fit holds.</summary>
    public static int ValidationCalls(int dimension) => 40 + 2 * dimension;
}
