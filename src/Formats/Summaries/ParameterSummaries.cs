using MathNet.Numerics.Statistics;
using Plateau.SpectralCore.Chains;
using Plateau.SpectralCore.Diagnostics;

namespace Plateau.Formats.Summaries;

/// <summary>The figures of a summary's <c>params</c>.</summary>
public static class ParameterSummaries
{
    // 68% is the share of a normal distribution within one standard deviation.
    private const double Beyond68 = 0.15865525393145707;
    private const double Beyond95 = 0.025;

    /// <summary>The figures of one tested column. Quantiles and ranks come from the digests' thinned samples.</summary>
    public static ParameterSummary Of(IReadOnlyList<ChainDigest> chains, ColumnDiagnosis column)
    {
        var series = chains.Select(chain => chain.Thinned(column.Column)).ToArray();
        var sorted = series.SelectMany(values => values).ToArray();
        Array.Sort(sorted);
        var finite = sorted.Length > 0 && double.IsFinite(sorted[0]) && double.IsFinite(sorted[^1]);
        double[]? Interval(double beyond) =>
            finite ? [SortedArrayStatistics.Quantile(sorted, beyond), SortedArrayStatistics.Quantile(sorted, 1 - beyond)] : null;

        return new ParameterSummary
        {
            Mean = column.Mean.Known(),
            Sd = column.Sd.Known(),
            P0 = column.P0.Known(),
            Alpha = column.Alpha.Known(),
            JStar = column.JStar.Known(),
            R = column.R.Known(),
            RHat = column.RHat.Known(),
            RHatRank = finite ? GelmanRubin.RankNormalised(series).Known() : null,
            Ess = (1 / column.R).Known(),
            Median = finite ? SortedArrayStatistics.Median(sorted) : null,
            Interval68 = Interval(Beyond68),
            Interval95 = Interval(Beyond95),
        };
    }
}
