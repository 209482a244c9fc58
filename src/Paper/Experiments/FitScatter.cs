using MathNet.Numerics.Statistics;
using Plateau.Paper.Simulation;
using Plateau.SpectralCore.Diagnostics;

namespace Plateau.Paper.Experiments;

/// <summary>Section 4.2: how far the fitted P0 strays, against the number of modes on the plateau.</summary>
internal static class FitScatter
{
    private static readonly int[] Lengths = [128, 256, 512, 1280, 2048, 3072, 5120];
    private static readonly double[] Shares = [0.84, 0.5, 0.16];

    public static Section Run(Bench bench)
    {
        var truth = Known.ByStep[Known.StandardStep].Value;
        var groups = Lengths
            .Select(steps =>
                bench.Repeat(200, () => SpectralTest.Fit(bench.Walk(Known.Standard, Known.StandardStep).Series(steps)).Template))
            .Select(fits => (JStar: fits.Select(fit => fit.JStar).Median(), Ratios: fits.Select(fit => fit.P0 / truth).ToArray()))
            .ToArray();

        var chart = new Chart("The fitted P0 over the true one", "median j*", "fitted / true");
        foreach (var (index, share) in Shares.Index())
            chart.Marks(
                $"percentile {100 * share:F0}", index, groups.Select(group => (group.JStar, group.Ratios.Quantile(share))));
        chart.Line("paper, percentile 16", 2, [(20, 0.8), (groups[^1].JStar, 0.8)], dashed: true);

        double[] Ratios(Func<double, bool> chosen) =>
            [.. groups.Where(group => chosen(group.JStar)).SelectMany(group => group.Ratios)];
        return new Section(
            "The scatter of the fitted P0",
            [
                Comparison.With(
                    "j* > 20: percentile 16 of fitted / true", "0.8", Estimate.Quantile(Ratios(j => j > 20), 0.16), Known.LowFit,
                    DirectSimulation.Name),
                Comparison.Between(
                    "j* < 20: median of fitted / true", "over 1", Estimate.Quantile(Ratios(j => j < 20), 0.5), 1,
                    double.PositiveInfinity)
                    with { Low = 1 },
            ],
            [chart.Draw("fit-scatter")]);
    }
}
