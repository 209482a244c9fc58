using Plateau.Paper.Simulation;
using Plateau.SpectralCore.Diagnostics;

namespace Plateau.Paper.Experiments;

/// <summary>Section 4.3: one parameter of the standard chain, tested at three lengths. The paper shows one such chain.</summary>
internal static class GrowingChain
{
    private static readonly (int Steps, string Paper, double Low, double High)[] Looks =
        [(500, "fails", 0, 0.01), (1200, "fails", 0, 0.25), (2500, "passes", 0.75, 1)];

    public static Section Run(Bench bench)
    {
        var chains = bench.Repeat(200, () => bench.Walk(Known.Standard, Known.StandardStep).Series(Looks[^1].Steps));
        var chart = Chart.OfSpectra("One chain at three lengths, with the template dashed");
        foreach (var (index, look) in Looks.Index())
        {
            var fit = SpectralTest.Fit(chains[0][..look.Steps]);
            chart.Spectrum($"N = {look.Steps}, j* = {fit.JStar:F0}, r = {fit.P0 / look.Steps:F3}", index, fit, look.Steps);
        }
        return new Section(
            "A growing chain",
            [
                .. Looks.Select(look => Comparison.Share(
                    $"N = {look.Steps}: share that pass", look.Paper,
                    chains.Select(chain => ConvergenceTest.Run([chain[..look.Steps]]).Passed), look.Low, look.High)),
            ],
            [chart.Draw("growing-chain")]);
    }
}
