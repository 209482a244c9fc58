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

    [SkippableTheory]
    [InlineData("", null)]
    [InlineData("speed = 0.5", 0.005)]
    public void Parameters_that_reach_no_theory_code_are_fast_and_do_not_run_it_again(string speed, double? cost)
    {
        Scratch.Write("parts.py", $$"""
            from cobaya import Likelihood, Theory
            class Solver(Theory):
                params, runs = {"h": None}, 0
                {{speed}}
                def calculate(self, state, want_derived=True, **values):
                    self.runs += 1
                    state["spectrum"] = self.runs
                def get_spectrum(self):
                    return self.current_state["spectrum"]
            class Data(Likelihood):
                params, speed = {"bias": None}, 99.5
                def get_requirements(self):
                    return ["spectrum"]
                def logp(self, bias, **_):
                    return float(self.provider.get_spectrum())
            """);
        Scratch.Write("model.yaml", """
            theory: {parts.Solver: }
            likelihood: {parts.Data: }
            params: {h: {prior: {min: 0, max: 1}}, bias: {prior: {min: 0, max: 1}}}
            """);
        var spec = Spec(LikelihoodKind.Cobaya, "model.yaml") with { Interpreter = Outside.Python("cobaya"), Sampled = [] };

        var model = CobayaModel.Describe(spec, Options);

        Assert.Equal(("bias", cost), (Assert.Single(model.Fast), model.FastCost is { } share ? Math.Round(share, 6) : null));
        using var host = Start(spec with { Sampled = ["h", "bias"] });
        double[][] points = [[0.1, 0.1], [0.1, 0.2], [0.3, 0.2]];
        Assert.Equal([1, 1, 2], points.Select(point => host.LogLikelihood(point, [])));
    }

    [SkippableFact]
    public void Cobayas_complaint_about_an_input_is_shown()
    {
        Scratch.Write("model.yaml", "likelihood: {one: }\nparams: {a: {prior: {dist: nonesuch}}}");
        var spec = Spec(LikelihoodKind.Cobaya, "model.yaml") with { Interpreter = Outside.Python("cobaya") };
        AssertRefused(spec, "likelihood.cobaya", "nonesuch");
    }
}
