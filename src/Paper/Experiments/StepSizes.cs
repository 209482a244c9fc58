using MathNet.Numerics;
using MathNet.Numerics.Statistics;
using Plateau.Paper.Simulation;

namespace Plateau.Paper.Experiments;

/// <summary>Section 5: efficiency against step size and acceptance, for Gaussians of 1 to 16 dimensions.</summary>
internal static class StepSizes
{
    // The acceptance at the step 2.4/√D, in the paper and by direct simulation.
    private static readonly (int Dimension, string Paper, double Direct)[] Cases =
        [(1, "0.4", 0.44), (2, "-", 0.35), (4, "-", 0.30), (8, "0.25", 0.26), (16, "0.25", 0.25)];

    private static readonly double[] Factors = [0.25, 0.4, 0.56, 0.68, 0.83, 1, 1.21, 1.47, 1.78, 2.2];

    public static Section Run(Bench bench)
    {
        var byStep = new Chart("Efficiency against step size", "step × sqrt(D)", "1/E");
        var byAcceptance = new Chart("Efficiency against acceptance", "acceptance", "1/E", logX: false);
        var (comparisons, perDimension) = (new List<Comparison>(), new List<Estimate>());
        foreach (var (index, (dimension, paper, direct)) in Cases.Index())
        {
            var (scan, root) = (Efficiency.Scan(bench, Target.Gaussian(dimension), Factors, 1024), Math.Sqrt(dimension));
            var (best, name) = (Efficiency.Of(bench, Target.Gaussian(dimension), 2.4 / root, 4096), $"D = {dimension}");
            byStep.Marks(name, index, scan.Select(point => (root * point.Step, point.P0.Value)));
            byAcceptance.Marks(name, index, scan.Select(point => (point.Acceptance, point.P0.Value)));
            perDimension.Add(best.P0 / dimension);
            var step = BestStep(bench, scan[2..^1]) / (1 / root);
            // The minimum is so broad that 10% in the step is 1% in efficiency.
            comparisons.Add(Comparison.Between($"{name}: best step × sqrt(D)", "2.4", step, 2.16, 2.64));
            comparisons.Add(Comparison.With(
                $"{name}: 1/E at 2.4/sqrt(D)", dimension == 1 ? "4.5" : $"{3.3 * dimension:G3}", best.P0,
                Known.ByDimension[dimension], DirectSimulation.Name));
            comparisons.Add(Comparison.Between(
                $"{name}: acceptance there", paper, Acceptance(best), direct - 0.005, direct + 0.005,
                $"{DirectSimulation.Name}: {direct:F2}"));
        }
        var slopes = perDimension[1..];
        var error = Math.Sqrt(slopes.Sum(each => each.Error * each.Error));
        var slope = new Estimate(slopes.Sum(each => each.Value), error) / slopes.Count;
        comparisons.Add(Comparison.Between("1/(E D), mean over D = 2 to 16", "3.3", slope, 3.25, 3.35));
        return new Section(
            "Efficiency and step size", [.. comparisons],
            [byStep.Draw("efficiency-step"), byAcceptance.Draw("efficiency-acceptance")]);
    }

    // Acceptances are less correlated than the chain itself, so this error is an upper bound.
    private static Estimate Acceptance(Efficiency point) => new(
        point.Acceptance,
        Math.Sqrt(point.Acceptance * (1 - point.Acceptance) * point.P0.Value / (point.Batches * point.BatchSteps)));

    // The vertex of a parabola through the logarithms. Its error comes from fitting again with each point moved by its own.
    private static Estimate BestStep(Bench bench, Efficiency[] scan)
    {
        var random = bench.NextKey().At(0);
        double Vertex(double noise)
        {
            var parabola = Fit.Polynomial(
                [.. scan.Select(point => Math.Log(point.Step))],
                [.. scan.Select(
                    point => Math.Log(point.P0.Value) + noise * point.P0.Error / point.P0.Value * random.NextNormal())], 2);
            return Math.Exp(-parabola[1] / (2 * parabola[2]));
        }
        return new Estimate(Vertex(0), Enumerable.Range(0, 200).Select(_ => Vertex(1)).ToArray().StandardDeviation());
    }
}
