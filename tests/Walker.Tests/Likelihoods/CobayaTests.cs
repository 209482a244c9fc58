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

    [SkippableTheory]
    [InlineData("Theory", "ValueError", "", null)]
    [InlineData("Theory", "IndexError", "", typeof(PointFailedException))]
    [InlineData("Likelihood", "ValueError", "", typeof(PointFailedException))]
    [InlineData("Likelihood", "NameError", "", typeof(LikelihoodBrokenException))]
    [InlineData("Theory", "ValueError", "stop_at_error: true", typeof(LikelihoodBrokenException))]
    public void An_error_forbids_fails_or_stops_as_in_Cobaya(string part, string error, string option, Type? expected)
    {
        Scratch.Write("parts.py", $$"""
            import cobaya
            class Part(cobaya.{{part}}):
                params = {"a": None}
                def calculate(self, state, want_derived=True, a=0):
                    raise {{error}}("out of range")
            """);
        var parts = part == "Theory" ? "likelihood: {one: }\ntheory:" : "likelihood:";
        Scratch.Write("model.yaml", $"{parts} {{parts.Part: {{{option}}}}}\nparams: {{a: [0, 1]}}");
        var spec = Spec(LikelihoodKind.Cobaya, "model.yaml") with { Interpreter = Outside.Python("cobaya"), Sampled = ["a"] };

        var thrown = Record.Exception(() => Assert.Equal(double.NegativeInfinity, CallOnce(spec, 0.5)));

        Assert.Equal(expected, thrown?.GetType());
        Assert.Equal(expected is not null, Log.Any(line => line.Contains("out of range") || line.Contains("ERROR")));
    }

    [SkippableTheory]
    [InlineData("", "", "")]
    [InlineData("inputs/", "inputs/", "inputs/")]
    [InlineData("", "inputs/", "inputs/")]
    [InlineData("", "", "inputs/")]
    public void A_path_holds_from_the_working_folder_or_else_from_the_inputs(string code, string data, string late)
    {
        Directory.CreateDirectory(Scratch.PathOf($"{code}likes"));
        Directory.CreateDirectory(Scratch.PathOf("inputs"));
        Scratch.Write("inputs/mean.txt", "7");
        Scratch.Write($"{data}mean.txt", "1");
        Scratch.Write($"{late}late.txt", "10");
        Scratch.Write($"{code}likes/mine.py", """
            import cobaya
            class Mine(cobaya.Likelihood):
                data_file, params = "", {"a": None}
                def initialize(self): self.mean = float(open(self.data_file).read())
                def logp(self, **_): return self.mean + float(open("late.txt").read())
            """);
        Scratch.Write(
            "inputs/model.yaml", "likelihood: {mine.Mine: {python_path: likes, data_file: mean.txt}}\nparams: {a: [0, 1]}");
        var spec = new LikelihoodSpec(LikelihoodKind.Cobaya, ["model.yaml"], Scratch.PathOf("inputs"))
        {
            Interpreter = Outside.Python("cobaya"),
            Sampled = ["a"],
            WorkingFolder = "..",
        };

        Assert.Equal(11, CallOnce(spec, 0.5));
        Assert.DoesNotContain(Log, line => line.Contains("ERROR"));
    }

    [SkippableFact]
    public void Cobayas_complaint_about_an_input_is_shown()
    {
        Scratch.Write("model.yaml", "likelihood: {one: }\nparams: {a: {prior: {dist: nonesuch}}}");
        var spec = Spec(LikelihoodKind.Cobaya, "model.yaml") with { Interpreter = Outside.Python("cobaya") };
        AssertRefused(spec, "likelihood.cobaya", "nonesuch");
    }
}
