using MathNet.Numerics.Statistics;
using Plateau.Formats.Text;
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
    /// <param name="chains">With periodic columns unwrapped.</param>
    /// <param name="described">The parameter without its figures.</param>
    public static ParameterSummary Of(IReadOnlyList<ChainDigest> chains, ColumnDiagnosis column, ParameterSummary described)
    {
        var (series, mean) = (chains.Select(chain => chain.Thinned(column.Column)).ToArray(), column.Mean);
        if (described.AsCircle(column.Column) is { } circle)
        {
            mean = CircularMean(circle, [.. series.SelectMany(values => values)], mean);
            series = [.. series.Select(values => Array.ConvertAll(values, (circle with { Centre = mean }).Unwrap))];
        }
        var sorted = series.SelectMany(values => values).ToArray();
        Array.Sort(sorted);
        var finite = sorted.Length > 0 && double.IsFinite(sorted[0]) && double.IsFinite(sorted[^1]);
        double[]? Interval(double beyond) =>
            finite ? [SortedArrayStatistics.Quantile(sorted, beyond), SortedArrayStatistics.Quantile(sorted, 1 - beyond)] : null;

        return described with
        {
            // Thinning may have passed over every step that spoils the mean.
            NotFinite = double.IsFinite(column.Mean) || sorted.Length == 0
                ? null
                : Math.Max(sorted.Count(value => !double.IsFinite(value)), 1) / (double)sorted.Length,
            Mean = mean.Known(),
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

    /// <summary>A line on how to read the periodic parameters' figures, if any has some.</summary>
    public static IEnumerable<string> Notes(OrderedDictionary<string, ParameterSummary> parameters) =>
        parameters.Where(p => p.Value is { Periodic: true, Mean: not null }).Select(p => p.Key).ToList() is [_, ..] names
            ? [$"Periodic, with a circular mean and intervals that may run past a bound: {Wording.List(names)}."]
            : [];

    /// <summary>A line on the derived parameters that have no figures, if there are any.</summary>
    public static IEnumerable<string> Warnings(OrderedDictionary<string, ParameterSummary> parameters, long steps) =>
        parameters.Where(p => p.Value.NotFinite is not null)
            .Select(p => $"{p.Key} in {p.Value.NotFinite * steps:F0} ({100 * p.Value.NotFinite:0.#}%)").ToList() is [_, ..] counts
            ? [$"Derived values are missing or not finite in some of the {steps} kept steps: {Wording.List(counts)}. The "
                + "posterior is not cut there, but they have no figures, and GetDist's statistics fail unless they are left out."]
            : [];

    // The plain mean rests on every step. The thinned samples give only the small difference that skewness makes.
    private static double CircularMean(Circle circle, double[] thinned, double plainMean) =>
        circle.Wrap(plainMean + (circle.About(thinned).Centre - thinned.Mean()));
}
