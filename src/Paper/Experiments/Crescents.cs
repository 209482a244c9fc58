using Plateau.Paper.Simulation;

namespace Plateau.Paper.Experiments;

/// <summary>
/// Section 6.2: a mild and a thin crescent, and the thin one in variables that straighten it. 1/E is that of x₁ or y₁.
/// </summary>
internal static class Crescents
{
    public static Section Run(Bench bench)
    {
        (string Name, Target Target, string Paper)[] cases =
        [
            ("eta = 1", Target.Crescent(1), "about 1.5"),
            ("eta = 5", Target.Crescent(5), "15"),
            ("eta = 5, new variables", Target.StraightenedCrescent(5), "1"),
        ];
        var efficiency = new Chart("Crescents: efficiency against step size", "step", "1/E of the first parameter");
        var spectra = Chart.OfSpectra("Crescents: spectra at the best step, with the template dashed");
        var comparisons = new List<Comparison>();
        foreach (var (index, (name, shape, paper)) in cases.Index())
        {
            var target = new HardTarget(bench, name, shape, [0.6, 1, 1.5, 2.2, 3.2], 512);
            target.Draw(index, efficiency, spectra, 1);
            comparisons.AddRange(target.Slowdown(paper), target.FitQuality());
        }
        return new Section(
            "Crescents", [.. comparisons], [efficiency.Draw("crescents-efficiency"), spectra.Draw("crescents-spectra")]);
    }
}
