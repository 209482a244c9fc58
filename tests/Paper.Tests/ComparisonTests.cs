using System.Xml.Linq;
using Plateau.Paper.Experiments;
using Plateau.Paper.Simulation;

namespace Plateau.Paper.Tests;

public class ComparisonTests
{
    [Theory]
    [InlineData(11.9, true)]
    [InlineData(12.1, false)]
    [InlineData(7.9, false)]
    [InlineData(double.NaN, false)]
    public void A_value_holds_within_four_joint_standard_errors(double value, bool holds) =>
        Assert.Equal(holds, Comparison.With("", "", new Estimate(value, 0.3), new Estimate(10, 0.4), "").Holds);

    [Theory]
    [InlineData(0, 0, 0, true)]
    [InlineData(1, 0, 0, false)]
    [InlineData(31, 0.5, 1, true)]
    [InlineData(29, 0.5, 1, false)]
    public void A_share_of_a_hundred_has_binomial_slack(int count, double low, double high, bool holds) =>
        Assert.Equal(holds, Comparison.Share("", "", Enumerable.Range(0, 100).Select(i => i < count), low, high).Holds);

    [Fact]
    public void An_experiment_depends_on_its_seed_alone_and_draws_whole_figures()
    {
        static Section Run(ulong seed) => Thinning.Run(new Bench(seed, 0, 1));

        var (section, again) = (Run(1), Run(1));

        Assert.Equal(section.Comparisons.ToArray(), again.Comparisons.ToArray());
        Assert.NotEqual(section.Comparisons[0].Value, Run(2).Comparisons[0].Value);
        var svg = XDocument.Parse(Assert.Single(section.Figures).Svg).Root!;
        Assert.Equal("{http://www.w3.org/2000/svg}svg", svg.Name.ToString());
        Assert.Contains("every 31st step", svg.Value);
    }
}
