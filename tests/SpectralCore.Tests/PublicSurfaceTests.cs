using MathNet.Numerics.LinearAlgebra;
using Plateau.SpectralCore.Chains;
using Plateau.SpectralCore.Diagnostics;
using Plateau.SpectralCore.Methods;
using Plateau.SpectralCore.Priors;
using Plateau.SpectralCore.Proposals;

namespace Plateau.SpectralCore.Tests;

public class PublicSurfaceTests
{
    private static readonly Problem Problem = Targets.Recipe(Targets.Box(2), seed: 1, derived: 1);
    private static readonly Formula Likelihood = new(x => Targets.Gaussian(x));

    private static readonly Dictionary<string, (string Argument, Action Call)> Mistakes = new()
    {
        ["no problem"] = ("problem", () => Sampler.Run(null!, Likelihood)),
        ["no likelihood"] = ("likelihood", () => Sampler.Run(Problem, (ILikelihood)null!)),
        ["a negative budget"] = ("maxCalls", () => Sampler.Run(Problem, Likelihood, -1)),
        ["no chains"] = ("problem", () => Sampler.Run(Problem with { Chains = 0 }, Likelihood)),
        ["an endless rule"] = ("problem", () => Sampler.Run(Problem with { Stop = new StopRule(0) }, Likelihood)),
        ["a covariance of another size"] =
            ("problem", () => Sampler.Run(Problem with { Covariance = Matrix<double>.Build.DenseIdentity(3) }, Likelihood)),
        ["a column past the last"] = ("parameter", () => Sampler.Run(Problem, Likelihood, 1).Chains(3)),
        ["no parameters"] = ("parameters", () => _ = new ParameterSpace([])),
        ["an endless period"] =
            ("parameters", () => _ = new ParameterSpace([new("phi", Distribution.Normal(0, 1), Periodic: true)])),
        ["swapped bounds"] = ("max", () => Distribution.Uniform(1, 0)),
        ["a negative width"] = ("scale", () => Distribution.Normal(0, -1)),
        ["a missing shape"] = ("a", () => Distribution.Of(Family.Gamma)),
        ["a percentage"] = ("p", () => Distribution.Normal(0, 1).Quantile(95)),
        ["a null chain"] = ("chains", () => ConvergenceTest.Run([null!])),
        ["an r that is no number"] = ("rule", () => ConvergenceTest.Run([new double[9]], new StopRule(double.NaN))),
        ["an odd capacity"] = ("capacity", () => _ = new ChainDigest(1, 3)),
        ["a short row"] = ("row", () => new ChainDigest(2, 4).Add([1], 1)),
        ["a column of no digest"] = ("column", () => ChainDigest.Of([1, 2]).Thinned(1)),
        ["a square factor"] = ("factor", () => _ = new GaussianWalk([1, 0, 0, 1])),
        ["no moves"] = ("moves", () => _ = new Proposal([])),
    };

    public static TheoryData<string> Names => [.. Mistakes.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_bad_argument_is_named(string mistake) =>
        Assert.Equal(Mistakes[mistake].Argument, Assert.ThrowsAny<ArgumentException>(Mistakes[mistake].Call).ParamName);

    [Fact]
    public void A_likelihood_gives_its_derived_values_without_any_stage()
    {
        var run = Sampler.Run(Problem, Likelihood);

        Assert.True(run.Converged);
        Assert.Equal(Sampler.Run(Problem, Likelihood, Opening.Begin(Problem)).Chains(0), run.Chains(0));
        Assert.Equal(run.Chains(0)[1].Zip(run.Chains(1)[1], (x, y) => x + y), run.Chains(2)[1]);
        Assert.Equal(run.Chains(2)[1].Average(), run.Digests[1].Mean(3), 1e-12);
        Assert.Empty(Sampler.Run(Problem, Likelihood, maxCalls: 1).Digests);
    }
}
