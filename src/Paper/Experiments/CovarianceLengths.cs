using Plateau.Paper.Simulation;
using Plateau.SpectralCore.Chains;

namespace Plateau.Paper.Experiments;

/// <summary>Table 2: the lengths at which a chain's widths along all principal axes are right to 25%.</summary>
internal static class CovarianceLengths
{
    private static readonly (int Dimension, int Ideal, int Metropolis)[] Table = [(4, 40, 530), (8, 110, 2900), (16, 230, 12000)];
    private static readonly double[] Factors = [0.5, 0.7, 1, 1.4, 2];

    public static Section Run(Bench bench)
    {
        var chart = new Chart("Independent points with every width right to 25%", "points", "share of chains", logY: false);
        var comparisons = new List<Comparison>();
        foreach (var (index, (dimension, ideal, metropolis)) in Table.Index())
        {
            bool[] Ideal(int points, int trials) => bench.Repeat(trials, () => IsGood(Independent(bench, dimension, points)));
            chart.Marks($"D = {dimension}", index, Factors.Select(
                factor => (factor * ideal, Ideal((int)(factor * ideal), 100).Average(good => good ? 1.0 : 0))));
            // The paper's lengths are round numbers near the medians. Its Metropolis lengths are meant to be conservative.
            comparisons.Add(Comparison.Share(
                $"D = {dimension}: share good, {ideal} independent points", "about half", Ideal(ideal, 1000), 0.35, 0.65));
            comparisons.Add(Comparison.Share(
                $"D = {dimension}: share good, {metropolis} steps", "half or more",
                bench.Repeat(60, () => IsGood(bench.BestWalk(dimension).Digest(metropolis, 2))), 0.5, 1));
        }
        return new Section("Table 2: the steps that a covariance needs", [.. comparisons], [chart.Draw("covariance-lengths")]);
    }

    private static ChainDigest Independent(Bench bench, int dimension, int points)
    {
        var (digest, random, point) = (new ChainDigest(dimension, 2), bench.NextKey().At(0), new double[dimension]);
        while (digest.Steps < points)
        {
            random.FillNormal(point);
            digest.Add(point, 1);
        }
        return digest;
    }

    private static bool IsGood(ChainDigest chain) =>
        chain.CovarianceMatrix(0, chain.Width).Evd().EigenValues.All(value => Math.Abs(Math.Sqrt(value.Real) - 1) < 0.25);
}
