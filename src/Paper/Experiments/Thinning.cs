using MathNet.Numerics.Distributions;
using Plateau.Paper.Simulation;

namespace Plateau.Paper.Experiments;

/// <summary>Section 4.3: what is lost by keeping only every 31st step, which cuts the spectrum at k = 0.1.</summary>
internal static class Thinning
{
    private const int Every = 31;
    private const int Steps = 100 * Every;
    private const double BinWidth = 0.25;

    public static Section Run(Bench bench)
    {
        var errors = bench.Repeat(
            1000, () => Chain(bench) is var chain ? (Whole: Errors(chain), Thinned: Errors(Thin(chain))) : default);
        var mean = Estimate.Mean(errors.Select(e => e.Thinned.Mean)) / Estimate.Mean(errors.Select(e => e.Whole.Mean));
        var bin = Estimate.Mean(errors.Select(e => e.Thinned.Bin)) / Estimate.Mean(errors.Select(e => e.Whole.Bin));

        // A chain whose correlation falls as ρ^lag has P0 = (1 + ρ) / (1 − ρ), and thinning raises ρ to the 31st power.
        var p0 = Known.ByStep[Known.StandardStep];
        var left = Math.Pow((p0.Value - 1) / (p0.Value + 1), Every);
        var expected = new Estimate(Every * (1 + left) / (1 - left), 0) / p0;
        return new Section(
            "The cost of thinning by 31",
            [
                Comparison.With("variance of the mean, thinned / whole", "over 1", mean, expected, "calculation"),
                Comparison.Between("variance of a histogram's bin, thinned / whole", "over 1", bin, 1, double.PositiveInfinity)
                    with { Low = 1 },
            ],
            [Histograms(Chain(bench))]);
    }

    private static double[] Chain(Bench bench) => bench.Walk(Known.Standard, Known.StandardStep).Series(Steps);

    private static double[] Thin(double[] chain) => [.. Enumerable.Range(0, chain.Length / Every).Select(i => chain[i * Every])];

    // Squared, of the mean and of the central bin.
    private static (double Mean, double Bin) Errors(double[] chain) =>
        (Math.Pow(chain.Average(), 2), Math.Pow(Density(chain, 0) - (2 * Normal.CDF(0, 1, BinWidth / 2) - 1) / BinWidth, 2));

    private static double Density(double[] chain, double at) =>
        chain.Count(x => Math.Abs(x - at) < BinWidth / 2) / (BinWidth * chain.Length);

    private static Figure Histograms(double[] chain)
    {
        var bins = Enumerable.Range(-14, 29).Select(i => i * BinWidth).ToArray();
        IEnumerable<(double, double)> Outline(double[] values) =>
            bins.SelectMany(at => new[] { at - BinWidth / 2, at + BinWidth / 2 }, (at, edge) => (edge, Density(values, at)));
        return new Chart($"A chain of {Steps} steps, whole and thinned", "x", "density", logX: false, logY: false)
            .Line("whole", 0, Outline(chain)).Line("every 31st step", 1, Outline(Thin(chain)))
            .Line("true", 2, bins.Select(at => (at, Normal.PDF(0, 1, at))), dashed: true).Draw("thinning");
    }
}
