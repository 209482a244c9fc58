using Plateau.SpectralCore.Methods;
using Plateau.SpectralCore.Priors;

namespace Plateau.SpectralCore.Tests.Probing;

public class HardShapeTests
{
    public static TheoryData<string> Names => [.. Shape.All.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Auto_converges_on_the_right_quantiles(string name)
    {
        var shape = Shape.All[name];

        var run = shape.Problem(Method.Auto, seed: 1).Run(shape.LogLikelihood);

        Assert.True(run.Converged, run.Verdict?.Message);
        Assert.InRange(run.Tally.Calls, 1000, 12_000);
        Assert.InRange(Shape.Error(shape.Ranks(run)), 0, 4);
        // Without the last 3% of either tail, the same measure fails.
        Assert.True(Shape.Error([.. shape.Ranks(run).Where(rank => rank > 0.03)]) > 4);
        Assert.True(Shape.Error([.. shape.Ranks(run).Where(rank => rank < 0.97)]) > 4);
    }

    [Theory]
    [InlineData(Method.Auto, 1e-6, false, false)]
    [InlineData(Method.Auto, 1e-6, true, false)]
    [InlineData(Method.Auto, 1e6, false, false)]
    [InlineData(Method.Auto, 1e6, true, false)]
    [InlineData(Method.Auto, 1e-6, true, true)]
    [InlineData(Method.Auto, 1e6, false, true)]
    [InlineData(Method.Recipe, 1e-6, true, false)]
    [InlineData(Method.Recipe, 1e-6, false, true)]
    [InlineData(Method.Recipe, 1e6, false, false)]
    [InlineData(Method.Recipe, 1e6, true, true)]
    public void A_start_a_million_times_too_narrow_or_wide_gives_the_right_answer(
        Method method, double factor, bool onlyOne, bool asProposal)
    {
        var parameters = Enumerable.Range(0, 3).Select(i => (Index: i, Width: onlyOne && i != 1 ? 1 : factor))
            .Select(each => asProposal
                ? Shape.Flat($"x{each.Index}", -1e7, 1e7, 0.5, 1) with { ProposalWidth = each.Width }
                : Shape.Flat($"x{each.Index}", -1e7, 1e7, 0.5, each.Width));
        var banana = new Shape(
            [.. parameters], x => Targets.Gaussian([x[0], x[1] - x[0] * x[0] / 4, x[2] - x[1]]), x => x[1] - x[0] * x[0] / 4,
            bent => MathNet.Numerics.Distributions.Normal.CDF(0, 1, bent));

        var run = banana.Problem(method, seed: 1).Run(banana.LogLikelihood);

        Assert.True(run.Converged, run.Verdict?.Message);
        Assert.InRange(Shape.Error(banana.Ranks(run)), 0, 4);
        Assert.InRange(Shape.Error((banana with { Quantity = x => x[0] }).Ranks(run)), 0, 4);
    }

    [Fact]
    public void A_reference_far_wider_than_its_prior_starts_in_the_prior()
    {
        Parameter[] parameters = [Shape.Flat("x", -5, 5, 0, 1e6), Shape.Flat("y", -5, 5, 0, 1e6)];

        Assert.True(new Problem(new ParameterSpace(parameters), Seed: 1).Run(x => Targets.Gaussian(x)).Converged);
    }

    [Fact]
    public void A_start_far_below_a_peak_climbs_and_then_learns()
    {
        // A regression with unknown noise, whose two coefficients are nearly collinear.
        var shape = new Shape(
            [Shape.Flat("a", -100, 100, 20, 0.5), Shape.Flat("b", -100, 100, 10, 0.5), Shape.Flat("noise", 0, 10, 0.1, 0.002)],
            x => -1000 * Math.Log(x[2])
                - (10 + 1e4 * Math.Pow(x[0] + x[1], 2) + Math.Pow(x[0] - x[1], 2) / 100) / (2 * x[2] * x[2]),
            x => x[0] - x[1],
            difference => MathNet.Numerics.Distributions.StudentT.CDF(0, Math.Sqrt(1000.0 / 997), 997, difference));
        var (problem, notes) = (shape.Problem(Method.Auto, seed: 1), new List<string>());

        var run = Sampler.Run(
            problem, new Formula(shape.LogLikelihood), Opening.Begin(problem), 100_000,
            (_, decision) => notes.Add((decision as Decision.Advance)?.Note ?? ""));

        Assert.Contains("climbed to the peak", notes);
        Assert.InRange(run.Tally.Calls, 1000, 3000);
        Assert.InRange(Shape.Error(shape.Ranks(run)), 0, 4);
    }
}
