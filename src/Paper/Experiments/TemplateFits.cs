using MathNet.Numerics.Statistics;
using Plateau.Paper.Simulation;
using Plateau.SpectralCore.Diagnostics;

namespace Plateau.Paper.Experiments;

/// <summary>Table 1: the template fitted to single chains, at four step sizes.</summary>
internal static class TemplateFits
{
    // The paper gives a length for the step 1.1 only. The others have as many modes on the plateau, as its ranges imply.
    private static readonly Row[] Table =
    [
        new(0.2, 24576, new(110, 30), new(1.98, 0.07), new(0.019, 0.005), 110),
        new(0.5, 6144, new(35, 7), new(1.97, 0.09), new(0.057, 0.009), 35),
        new(1.1, 3000, new(17, 4), new(1.95, 0.1), new(0.12, 0.03), 16),
        new(2.0, 6144, new(41, 9), new(1.90, 0.1), new(0.05, 0.01), 43),
    ];

    public static Section Run(Bench bench)
    {
        var chart = Chart.OfSpectra("Mean spectra in five dimensions, with the template dashed");
        foreach (var (index, row) in Table.Index())
        {
            var pooled = SpectralTest.Fit(bench.Repeat(16, () => bench.Walk(Known.Standard, row.Step).Series(row.Steps)));
            chart.Spectrum($"step {row.Step}", index, pooled, row.Steps);
        }
        return new Section(
            "Table 1: the template's fit", [.. Table.SelectMany(row => Compare(bench, row))], [chart.Draw("spectra")]);
    }

    private static IEnumerable<Comparison> Compare(Bench bench, Row row)
    {
        var (truth, name) = (Known.ByStep[row.Step], $"step {row.Step}:");
        var fits = bench.Repeat(100, () => SpectralTest.Fit(bench.Walk(Known.Standard, row.Step).Series(row.Steps)).Template);
        // Where the paper's true P0 is off, its fitted P0 and 1/k* are off with it.
        var scale = truth.Value / row.TrueP0;
        var by = Math.Abs(scale - 1) < 3 * truth.Error / truth.Value ? "paper" : "paper, rescaled";
        return
        [
            Comparison.With(
                $"{name} true P0", $"{row.TrueP0}", Efficiency.Of(bench, Known.Standard, row.Step, 2048).P0, truth,
                DirectSimulation.Name),
            Median($"{name} fitted P0", row.P0, [.. fits.Select(fit => fit.P0)], scale, by),
            Median($"{name} alpha", row.Alpha, [.. fits.Select(fit => fit.Alpha)], 1, "paper"),
            Median($"{name} k*", row.KStar, [.. fits.Select(fit => Math.Tau * fit.JStar / row.Steps)], 1 / scale, by),
        ];
    }

    // The median must lie in the paper's 68% range.
    private static Comparison Median(string quantity, Estimate paper, double[] fitted, double scale, string by) =>
        Comparison.Between(
            quantity, $"{paper.Value} ± {paper.Error}", Estimate.Quantile(fitted, 0.5), scale * (paper.Value - paper.Error),
            scale * (paper.Value + paper.Error), by)
        with
        { Shown = $"{fitted.Median():G3} [{fitted.Quantile(0.16):G3}, {fitted.Quantile(0.84):G3}]" };

    private sealed record Row(double Step, int Steps, Estimate P0, Estimate Alpha, Estimate KStar, double TrueP0);
}
