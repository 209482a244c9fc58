using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using Plateau.Paper.Simulation;
using Plateau.SpectralCore.Diagnostics;
using Plateau.Walker.Likelihoods.Builtins;

namespace Plateau.Paper.Experiments;

/// <summary>Section 5: the count beyond the 2σ and 3σ contours scatters by less than the fraction 1/√(E n).</summary>
internal static class Tails
{
    private static readonly int[] Dimensions = [1, 2, 4, 8, 16];
    private static readonly int[] Sigmas = [2, 3];

    public static Section Run(Bench bench)
    {
        var ratios = Array.ConvertAll(Dimensions, dimension => ScatterOverBound(bench, dimension));
        var chart = new Chart("The scatter of the count in the tails", "D", "scatter / bound", logY: false)
            .Line("the paper's bound", 2, [(Dimensions[0], 1), (Dimensions[^1], 1)], dashed: true);
        var comparisons = new List<Comparison>();
        foreach (var (index, sigma) in Sigmas.Index())
        {
            chart.Marks($"beyond {sigma} sigma", index, Dimensions.Zip(ratios, (d, ratio) => ((double)d, ratio[index].Value)));
            comparisons.Add(Comparison.Between(
                $"beyond {sigma} sigma: scatter / bound, worst of D = 1 to 16", "under 1",
                ratios.Select(ratio => ratio[index]).MaxBy(ratio => ratio.Value), 0, 1));
        }
        return new Section("The error in the tails", [.. comparisons], [chart.Draw("tail-error")]);
    }

    private static Estimate[] ScatterOverBound(Bench bench, int dimension)
    {
        var steps = 3000 * dimension;
        var masses = Array.ConvertAll(Sigmas, sigma => SpecialFunctions.Erfc(sigma / Constants.Sqrt2));
        var contours = Array.ConvertAll(masses, mass => ChiSquared.InvCDF(dimension, 1 - mass));
        var counts = bench.Repeat(64, () =>
        {
            var beyond = new long[contours.Length];
            bench.BestWalk(dimension).Run(steps, (position, repeats) =>
            {
                for (var (i, radius) = (0, PaperDensities.Square(position)); i < beyond.Length; i++)
                    beyond[i] += radius > contours[i] ? repeats : 0;
            });
            return beyond;
        });
        Estimate Scatter(int i) => Estimate.Mean(counts.Select(count => Math.Pow(count[i] / (masses[i] * steps) - 1, 2))).Sqrt();
        return [.. Sigmas.Select((sigma, i) => Scatter(i) / TailError.Of(Known.ByDimension[dimension].Value / steps, sigma))];
    }
}
