using Plateau.Paper.Simulation;

namespace Plateau.Paper.Experiments;

/// <summary>Section 5: a round proposal on a Gaussian whose widths differ by a factor of ten.</summary>
internal static class MismatchedProposal
{
    public static Section Run(Bench bench)
    {
        var target = Target.Elongated();
        var scan = Efficiency.Scan(bench, target, [2, 3, 4.5, 7, 10, 15, 22], 256);
        var best = Efficiency.AtBest(bench, target, scan, 1024);
        var matched = Efficiency.Of(bench, Target.Gaussian(2), 2.4 / Math.Sqrt(2), 4096);
        var direct = DirectSimulation.Repeat(bench, target, best);
        var chart = new Chart("A round proposal on widths of 10 and 1", "step", "1/E of the wide parameter", logY: false)
            .Marks("round proposal", 0, scan.Select(point => (point.Step, point.P0.Value)))
            .Line("matched proposal", 1, [(scan[0].Step, matched.P0.Value), (scan[^1].Step, matched.P0.Value)], dashed: true);
        return new Section(
            "A mismatched proposal",
            [
                Comparison.With("best 1/E, round proposal", "50", best.P0, direct, DirectSimulation.Name),
                Comparison.Between("1/E, matched proposal", "7.4", matched.P0, 7.35, 7.45),
            ],
            [chart.Draw("mismatched-proposal")]);
    }
}
