using Plateau.Paper.Simulation;

namespace Plateau.Paper.Experiments;

/// <summary>Section 6.1: even mixtures of a unit Gaussian with one twice and four times as wide.</summary>
internal static class ScaleMixtures
{
    private static readonly (int Dimension, int Wide, string Paper)[] Cases =
        [(2, 2, "about 1"), (2, 4, "about 1"), (8, 2, "about 1.2"), (8, 4, "about 2")];

    public static Section Run(Bench bench)
    {
        var efficiency = new Chart("Scale mixtures: efficiency against step size", "step × sqrt(D)", "1/E");
        var spectra = Chart.OfSpectra("Scale mixtures: spectra at the best step, with the template dashed");
        var comparisons = new List<Comparison>();
        foreach (var (index, (dimension, wide, paper)) in Cases.Index())
        {
            var target = new HardTarget(
                bench, $"D = {dimension}, widths 1 and {wide}", Target.Mixture(dimension, wide), [0.45, 0.65, 0.85, 1.1, 1.5],
                2048);
            target.Draw(index, efficiency, spectra, Math.Sqrt(dimension));
            comparisons.AddRange(target.Slowdown(paper), target.FitQuality());
        }
        return new Section(
            "Scale mixtures", [.. comparisons], [efficiency.Draw("mixtures-efficiency"), spectra.Draw("mixtures-spectra")]);
    }
}
