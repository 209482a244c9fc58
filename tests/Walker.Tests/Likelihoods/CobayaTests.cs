using System.Globalization;
using Plateau.Messages.Campaigns;
using Plateau.SpectralCore;
using Plateau.SpectralCore.Priors;
using Plateau.Walker.Likelihoods;

namespace Plateau.Walker.Tests.Likelihoods;

public sealed class CobayaTests : HostTest
{
    private const string Input = """
        likelihood:
          like: "lambda a, b, c, d, e, f, g: -(a + b + c + d + e + f + g) ** 2 + 1 / int(a != 1)"
        prior:
          wedge: "lambda a, b: -a * b if a < 1.5 else -np.inf"
        params:
          a: {prior: {min: 0, max: 2}, ref: 0.5, proposal: 0.1, periodic: true, latex: \alpha}
          b: {prior: {dist: norm, loc: 1, scale: 2}, ref: {dist: norm, loc: 1, scale: 0.1}}
          c: {prior: {dist: laplace, loc: 1, scale: 3}}
          d: {prior: {dist: beta, a: 2, b: 3, min: -1, max: 3}}
          e: {prior: {dist: lognorm, s: 0.5, scale: 2}}
          f: {prior: {dist: loguniform, a: 0.1, b: 10}}
          g: 0.25
          total: {derived: "lambda a, b: a + b", latex: T}
        sampler: {mcmc: }
        """;

    [SkippableFact]
    public void The_parameters_and_the_posterior_are_Cobayas_own()
    {
        var python = Outside.Python("cobaya");
        var path = Scratch.Write("model.yaml", Input);
        var spec = new LikelihoodSpec(LikelihoodKind.Cobaya, ["model.yaml"], Scratch.Folder) { Interpreter = python };
        var model = CobayaModel.Describe(spec, Options);
        Assert.DoesNotContain(Log, line => line.Contains("ERROR"));
        Assert.Equal(
            new Parameter("a", Distribution.Uniform(0, 2), Distribution.Point(0.5), 0.1, Periodic: true), model.Sampled[0]);
        Assert.Equal(new Parameter("b", Distribution.Normal(1, 2), Distribution.Normal(1, 0.1)), model.Sampled[1]);
        Assert.Equal((Family.External, 1.0), (model.Sampled[2].Prior.Family, model.Sampled[2].Prior.Loc));
        Assert.Equal(("total", @"\alpha", "T"), (Assert.Single(model.Derived), model.Labels["a"], model.Labels["total"]));

        using var host = Start(spec with { Sampled = [.. model.Sampled.Select(p => p.Name)], Derived = model.Derived });
        double[] point = [0.3, 0.4, -2, 0.6, 0.7, 0.8], derived = [0];
        var ours = new ParameterSpace(model.Sampled).LogPrior(point) + host.LogLikelihood(point, derived);
        var script = $"import cobaya, sys; print(float(cobaya.get_model(sys.argv[1]).logpost([{string.Join(", ", point)}])))";
        var theirs = Child.Run(python, "-c", script, path).Expect(0).Output.Trim().Split('\n')[^1];
        Assert.Equal(double.Parse(theirs, CultureInfo.InvariantCulture), ours, 1e-12);
        Assert.Equal(0.3 + 0.4, derived[0]);

        Assert.Equal(double.NegativeInfinity, host.LogLikelihood([1.6, .. point[1..]], derived));
        Assert.Contains(
            "division by zero",
            Assert.Throws<PointFailedException>(() => host.LogLikelihood([1, .. point[1..]], derived)).Message);
    }

    [SkippableFact]
    public void Cobayas_complaint_about_an_input_is_shown()
    {
        Scratch.Write("model.yaml", "likelihood: {one: }\nparams: {a: {prior: {dist: nonesuch}}}");
        var spec = Spec(LikelihoodKind.Cobaya, "model.yaml") with { Interpreter = Outside.Python("cobaya") };
        AssertRefused(spec, "likelihood.cobaya", "nonesuch");
    }
}
