namespace Plateau.SpectralCore.Diagnostics;

/// <summary>What keeps chains from passing, and the factor by which they must probably grow.</summary>
internal readonly record struct Need(Shortfall Shortfall, double Growth)
{
    /// <summary>A figure that falls as 1/N must be under its limit.</summary>
    public static Need Under(double figure, double limit, Shortfall otherwise) =>
        new(figure < limit ? Shortfall.None : otherwise, double.IsFinite(figure) ? figure / limit : 2);

    public static Need If(bool failed, Shortfall shortfall, double growth) => failed ? new(shortfall, growth) : default;

    public bool Met => Shortfall == Shortfall.None;

    /// <summary>The more basic shortfall and the longer wait.</summary>
    public Need And(Need other) =>
        new(Met || (!other.Met && other.Shortfall < Shortfall) ? other.Shortfall : Shortfall, Math.Max(Growth, other.Growth));
}

/// <summary>The conditions that one quantity must meet.</summary>
/// <param name="Target">The limit on r.</param>
/// <param name="Chance">How often a healthy quantity may fail each test of its means.</param>
/// <param name="EndShare">The most variance that may be due to an outlying stretch at a chain's end.</param>
/// <param name="AnyShare">The same for a stretch anywhere.</param>
internal sealed record ColumnTest(double Target, double Chance, double EndShare = 1, double AnyShare = 1)
{
    private const double PlateauModes = 20;
    private const double PlateauModesPerChain = 4;
    // Means that differ by chance soon agree again, and those that truly differ raise r, which then sets the forecast.
    private const double GrowthAfterChance = 1.1;

    /// <summary>
    /// Whether the long tail of a skewed quantity may give an outlying stretch. A sampler can simply run on.
    /// </summary>
    public bool AllowsSkew { get; init; }

    public static double R(PooledSeries series, SpectralFit fit) => fit.P0 / (series.Chains * series.Steps);

    public Need Judge(PooledSeries series, SpectralFit fit)
    {
        var modes = Math.Max(PlateauModes / series.Chains, PlateauModesPerChain);
        var need = Need.Under(R(series, fit), Target, Shortfall.TooFewSamples)
            .And(Need.Under(modes, Math.Max(fit.JStar, 1), Shortfall.NoPlateau));
        if (need.Shortfall == Shortfall.NoPlateau)
            return need;
        var means = new MeansTest(series, fit, Chance, negligible: Target);
        need = need.And(Need.If(means.ChainsDisagree(), Shortfall.ChainsDisagree, GrowthAfterChance));
        if (!need.Met)
            return need;
        var (atEnd, anywhere) = means.Excursion(AllowsSkew ? means.Skew() : 0);
        return need
            .And(Need.If(means.Drifts(), Shortfall.NoPlateau, GrowthAfterChance))
            .And(Need.Under(Math.Max(atEnd / EndShare, anywhere / AnyShare), 1, Shortfall.NoPlateau));
    }
}
