using Plateau.Paper.Simulation;
using Plateau.SpectralCore.Diagnostics;

namespace Plateau.Paper.Experiments;

/// <summary>
/// What section 6 asks of a distribution that is not Gaussian: how much slower it is, and whether the fit still holds.
/// </summary>
internal sealed class HardTarget
{
    private const int FittedChains = 8;

    private readonly string _name;
    private readonly Estimate _direct;
    private readonly double _gaussian;
    private readonly int _steps;
    private readonly SpectralFit[] _fits;

    /// <param name="factors">The steps to try, as multiples of 2.4/√D.</param>
    public HardTarget(Bench bench, string name, Target target, double[] factors, int means)
    {
        Scan = Efficiency.Scan(bench, target, factors, means / 4);
        Best = Efficiency.AtBest(bench, target, Scan, means);
        (_name, _direct, _gaussian) =
            (name, DirectSimulation.Repeat(bench, target, Best), Known.ByDimension[target.Dimension].Value);
        _steps = 1 << (int)Math.Ceiling(Math.Log2(100 * Best.P0.Value));
        _fits = bench.Repeat(
            4, () => SpectralTest.Fit(
                [.. Enumerable.Range(0, FittedChains).Select(_ => bench.Walk(target, Best.Step).Series(_steps))]));
    }

    public Efficiency[] Scan { get; }

    public Efficiency Best { get; }

    /// <param name="paper">The paper's factor, which it gives only roughly.</param>
    public Comparison Slowdown(string paper) =>
        Comparison.With(
            $"{_name}: best 1/E over a Gaussian's", paper, Best.P0 / _gaussian, _direct / _gaussian, DirectSimulation.Name);

    /// <summary>The paper calls a fit good that is within 20%.</summary>
    public Comparison FitQuality() =>
        Comparison.Between(
            $"{_name}: fitted P0 / true", "near 1", Estimate.Mean(_fits.Select(fit => fit.P0)) / Best.P0, 0.8, 1.2);

    public void Draw(int colour, Chart efficiency, Chart spectra, double stepUnit)
    {
        efficiency.Marks(_name, colour, Scan.Select(point => (point.Step * stepUnit, point.P0.Value)));
        spectra.Spectrum(_name, colour, _fits[0], _steps);
    }
}
