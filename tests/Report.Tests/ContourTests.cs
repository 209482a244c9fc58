using MathNet.Numerics.Distributions;

namespace Plateau.Report.Tests;

/// <summary>The page's own density code, run on independent draws from distributions whose regions are known exactly.</summary>
[Collection(nameof(Browser))]
public sealed class ContourTests(Browser browser)
{
    private const int Draws = 40_000;
    private const double Thin = 0.01;
    private static readonly double[] Shares = [0.68, 0.95];

    private static readonly Result Drawn = Result.Of(
        [
            new("x", z => z[0]),
            new("y", z => z[1]),
            new("along_x", z => z[0] + Thin * z[1]),
            new("half_x", z => Math.Abs(z[0])) { Known = new() { Min = 0 } },
            new("half_y", z => -Math.Abs(z[1])) { Known = new() { Max = 0 } },
            new("undeclared", z => Math.Abs(z[2])),
            new("tilted", z => z[2] + Math.Abs(z[0])),
            new("ring_x", z => (5 + z[2] / 2) * z[0] / double.Hypot(z[0], z[1])),
            new("ring_y", z => (5 + z[2] / 2) * z[1] / double.Hypot(z[0], z[1])),
            new("exponential", z => (z[0] * z[0] + z[1] * z[1]) / 2) { Known = new() { Min = 0 } },
        ],
        rows: Draws / 4);

    [SkippableTheory]
    [InlineData("x", "y", 1)]
    [InlineData("x", "along_x", Thin)]
    [InlineData("half_x", "half_y", 0.25)]
    [InlineData("tilted", "half_x", 0.5)]
    public void A_Gaussians_regions_have_the_right_area_however_thin_or_cut(string x, string y, double shareOfUnitArea)
    {
        foreach (var (region, share) in Regions(x, y).Zip(Shares))
        {
            // The area is −2π ln(1 − share), and the share is known to a binomial error.
            var error = 2 * Math.PI * Math.Sqrt(share / (1 - share) / Draws);
            Assert.Equal(-2 * Math.PI * Math.Log(1 - share), Area(Assert.Single(region)) / shareOfUnitArea, 4 * error);
        }
    }

    [SkippableFact]
    public void Contours_meet_a_prior_bound_where_the_true_ones_do_and_never_cross_it()
    {
        foreach (var (region, share) in Regions("tilted", "half_x").Zip(Shares))
        {
            Assert.All(region[0], point => Assert.True(point[1] >= 0));
            var onBound = region[0].Where(point => point[1] == 0).Select(point => point[0]).ToArray();
            // The density at the 95% contour rests on a few hundred draws, so its place is known to about 0.03.
            Assert.Equal(Math.Sqrt(-2 * Math.Log(1 - share)), (onBound.Max() - onBound.Min()) / 2, 0.1);
        }
    }

    [SkippableFact]
    public void An_edge_that_no_prior_declares_is_found_and_a_Gaussian_has_none()
    {
        Assert.InRange(Evaluate<double>($"{Axis("undeclared")}.floor"), 0, 0.001);
        Assert.Equal([false, false], Evaluate<bool[]>($"(x => [x.floor, x.ceiling].map(known))({Axis("x")})"));
    }

    [SkippableFact]
    public void A_ring_keeps_its_hole_and_its_width()
    {
        foreach (var (region, share) in Regions("ring_x", "ring_y").Zip(Shares))
        {
            Assert.Equal([-1, 1], region.Select(outline => Math.Sign(Area(outline))).Order());
            var radii = region.Select(outline => Math.Sqrt(Math.Abs(Area(outline)) / Math.PI)).ToArray();
            var width = Normal.InvCDF(0, 1, 0.5 + share / 2);
            var error = Math.Sqrt(share * (1 - share) / Draws) / (2 * Normal.PDF(0, 1, width));
            Assert.Equal(width, radii.Max() - radii.Min(), 4 * error);
        }
    }

    [SkippableFact]
    public void A_marginal_is_no_wider_than_its_samples()
    {
        var curve = Marginal("x");

        // The area under a Gaussian of peak 1 is σ √(2π). Plain smoothing with the same kernel would add 9%.
        Assert.Equal(1, curve.Average(point => point[1]) * (curve[^1][0] - curve[0][0]) / Math.Sqrt(2 * Math.PI), 0.02);
    }

    [SkippableFact]
    public void A_marginal_keeps_its_slope_at_a_bound()
    {
        var curve = Marginal("exponential");

        Assert.Equal([0, 1], curve[0]);
        // Smoothing that allows for the bound but not for the slope there is out by 0.06; plain smoothing by far more.
        Assert.InRange(curve.Max(point => Math.Abs(point[1] - Math.Exp(-point[0]))), 0, 0.04);
    }

    private static double Area(double[][] outline) => outline.Zip(outline.Skip(1), (a, b) => a[0] * b[1] - a[1] * b[0]).Sum() / 2;

    private static string Axis(string name) => $"cornerAxis(parametersOf(campaign, samples).find(p => p.name === '{name}'), 200)";

    private double[][][][] Regions(string x, string y) =>
        Evaluate<double[][][][]>($"credibleRegions({Axis(x)}, {Axis(y)}, samples.halves, [{string.Join(',', Shares)}], 128)");

    private double[][] Marginal(string name) => Evaluate<double[][]>(
        "(x => marginal(x.values, x, samples.halves)"
        + $".map((y, i, all) => [x.low + i / (all.length - 1) * (x.high - x.low), y]))({Axis(name)})");

    private T Evaluate<T>(string expression)
    {
        if (browser.Showing != Drawn)
            browser.Open(Drawn);
        return browser.Evaluate<T>(expression);
    }
}
