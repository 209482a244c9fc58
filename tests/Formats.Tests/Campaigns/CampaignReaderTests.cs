using Plateau.Formats.Campaigns;
using Plateau.Messages;
using Plateau.Messages.Campaigns;
using Plateau.SpectralCore.Diagnostics;
using Plateau.SpectralCore.Methods;
using Plateau.SpectralCore.Priors;

namespace Plateau.Formats.Tests.Campaigns;

public sealed class CampaignReaderTests : CampaignTest
{
    private const string Whole = """
        likelihood:
          python: model.py:loglike
          args: {data: points.txt}
          timeout: 10m
          interpreter: venv/bin/python
          max_memory: 4GB
          tolerance: 1e-3
        params:
          omega_m: {prior: {min: 0.01, max: 0.99}, ref: {dist: norm, loc: 0.3, scale: 0.02}, proposal: 0.02, latex: \Omega_m}
          no:
            prior: {dist: norm, loc: 0.054, scale: 7.0D-3}
          m_nu: 0.06
          sigma8: {derived: true}
        method: recipe
        chains: 3
        starts: 5
        seed: 18446744073709551615
        stop:
          r: 1e-3
          r_minus_1: 0.02
          tails: {sigma: 3, error: 0.25}
          max_calls: 1e6
          max_time: 12h
        """;

    public CampaignReaderTests() => Scratch.Write("model.py", "");

    [Fact]
    public void Every_key_is_read()
    {
        var (likelihood, problem, budget, labels) = Read(Whole).Campaign;

        Assert.Equal((LikelihoodKind.Python, Scratch.Folder), (likelihood.Kind, likelihood.Folder));
        Assert.Equal(["model.py", "loglike", "omega_m", "no", "sigma8"],
            likelihood.Target.Concat(likelihood.Sampled).Concat(likelihood.Derived));
        Assert.Equal(new FixedValue("m_nu", 0.06), Assert.Single(likelihood.Fixed));
        Assert.Equal(("""{"data":"points.txt"}""", "venv/bin/python"), (likelihood.ArgsJson, likelihood.Interpreter));
        Assert.Equal(
            (TimeSpan.FromMinutes(10), 4L << 30, 1e-3), (likelihood.Timeout, likelihood.MaxMemory, likelihood.Tolerance));
        Assert.Equal(
            [new("omega_m", Distribution.Uniform(0.01, 0.99), Distribution.Normal(0.3, 0.02), 0.02),
                new("no", Distribution.Normal(0.054, 0.007))],
            problem.Space.Parameters.ToArray());
        Assert.Equal((Method.Recipe, 3, 5, ulong.MaxValue), (problem.Method, problem.Chains, problem.Starts, problem.Seed));
        Assert.Equal(new StopRule(0.001, 0.02, new TailRule(3, 0.25)), problem.Stop);
        Assert.Equal(new Budget(1_000_000, TimeSpan.FromHours(12)), budget);
        Assert.Equal(@"\Omega_m", labels["omega_m"]);
    }

    [Fact]
    public void Flags_override_the_file()
    {
        var flags = new CampaignOverrides
        { Seed = 7, Chains = 8, Method = Method.Auto, R = 0.05, Starts = 0, MaxCalls = 10, MaxTime = TimeSpan.FromSeconds(1) };
        var (_, problem, budget, _) = Read(Whole, flags).Campaign;

        Assert.Equal(
            (7UL, 8, Method.Auto, 0.05, 0), (problem.Seed, problem.Chains, problem.Method, problem.Stop.R, problem.Starts));
        Assert.Equal(new Budget(10, TimeSpan.FromSeconds(1)), budget);
        Assert.Contains("--chains", Assert.Throws<BadInputException>(() => Read(Whole, new() { Chains = 0 })).Message);
        Assert.Contains("--r", Assert.Throws<BadInputException>(() => Read(Whole, new() { R = double.NaN })).Message);
    }

    [Fact]
    public void What_is_left_out_has_its_default()
    {
        var file = Read(Minimal + "stop: {max_calls: .inf, max_time: .inf, r_minus_1: off, tails: }");
        var problem = file.Campaign.Problem;

        Assert.Equal((false, Method.Auto, 4, 32, new StopRule()),
            (file.HasSeed, problem.Method, problem.Chains, problem.Starts, problem.Stop));
        Assert.Equal(new Budget(), file.Campaign.Budget);
        Assert.Equal(0, Read(Gaussian + "params: {x: {prior: [0, 1], ref: 0.5}}").Campaign.Problem.Starts);
    }

    [Theory]
    [InlineData("likelihood.python", ":2")]
    [InlineData("params.no.prior", ":11")]
    [InlineData("params.no.ref.loc", ":10")]
    [InlineData("covmat", "")]
    public void An_error_found_later_names_the_line_of_its_key(string key, string line) =>
        Assert.Equal($"{Scratch.PathOf("campaign.yaml")}{line}: why", Read(Whole).ErrorAt(key, "why").Message);

    [Fact]
    public void Args_keep_their_types() => Assert.Equal(
        """{"a":[1,1000000.0,0.001,-Infinity,NaN,1000],"b":{"no":false,"z":null},"c":["1","007","12d4","inf","\u00E9 \u0022"]}""",
        Read("""
            likelihood:
              builtin: gaussian
              args: {c: ['1', 007, 12d4, inf, é "], b: {z: ~, no: no}, a: [+1, 1e6, 1.0D-3, -.inf, .nan, 1_000]}
            params: {x: [0, 1]}
            """).Campaign.Likelihood.ArgsJson);

    [Theory]
    [InlineData(Minimal + "chians: 4", 3, "Did you mean 'chains'?")]
    [InlineData(Minimal + "stop:\n  max_call: 4", 4, "Did you mean 'max_calls'?")]
    [InlineData(Minimal + "seed: 1\nseed: 2", 4, "line 3 has it too")]
    [InlineData(Minimal + "chains: 257", 3, "from 1 to 256")]
    [InlineData(Minimal + "chains: 2.5", 3, "whole number")]
    [InlineData(Minimal + "seed: -1", 3, "whole number")]
    [InlineData(Minimal + "method: nuts", 3, "auto or recipe")]
    [InlineData(Minimal + "stop:\n  r: 0,01", 4, "decimal point")]
    [InlineData(Minimal + "stop: {max_time: soon}", 3, "duration")]
    [InlineData(Minimal + "covmat: absent.covmat", 3, "there is no file")]
    [InlineData(Minimal + "stop: !defaults other", 3, "tag")]
    [InlineData(Minimal + "stop: *other", 3, "no anchor")]
    [InlineData(Minimal + "---\nseed: 1", 3, "second YAML document")]
    [InlineData("likelihood:\n  builtin: gaussian\n\targs: {}", 3, "not tabs")]
    [InlineData("seed: 1\nlikelihood:\n\tbuiltin: gaussian\n  args: {}", 3, "not tabs")]
    [InlineData("likelihood:\n  pyhton: model.py:f\nparams: {x: [0, 1]}", 2, "Did you mean 'python'?")]
    [InlineData("likelihood:\n  python: absent.py:f", 2, "there is no file")]
    [InlineData("likelihood:\n  python: model.py", 2, "FILE:FUNCTION")]
    [InlineData("likelihood:\n  command: ./model --fast", 2, "a list")]
    [InlineData("likelihood:\n  builtin: bao\n  python: model.py:f", 3, "Keep one")]
    [InlineData("likelihood:\n  builtin: bao\n  max_memory: 4", 3, "unit")]
    [InlineData("likelihood: {cobaya: model.py}\nparams: {x: 1}", 2, "its own parameters")]
    [InlineData("params: {x: [0, 1]}", 1, "no likelihood")]
    [InlineData(Gaussian, 1, "no parameters")]
    [InlineData("", 1, "not a campaign")]
    public void A_mistake_is_named_with_its_line_and_fix(string yaml, int line, string words) =>
        AssertRefused(yaml, $"campaign.yaml:{line}", words);

    [Fact]
    public void Files_past_the_limits_are_refused()
    {
        AssertRefused(Minimal + "x-deep: " + new string('[', 100_000), "campaign.yaml:3", "64 levels");
        AssertRefused(Minimal + string.Concat(Enumerable.Repeat("# a remark\n", 400_000)), "campaign.yaml", "4 MB");
        var doubling = Enumerable.Range(1, 40).Select(i => $"x-{i}: &a{i} [*a{i - 1}, *a{i - 1}]\n");
        AssertRefused("x-0: &a0 1\n" + string.Concat(doubling), "campaign.yaml:20", "1,000,000 values");
        var many = Enumerable.Range(0, Limits.Parameters + 1).Select(i => $"  p{i}: [0, 1]\n");
        AssertRefused(Gaussian + "params:\n" + string.Concat(many), "campaign.yaml:2", "limit of 256");
    }

    [Fact]
    public void A_Cobaya_input_is_its_own_likelihood_and_lends_its_settings()
    {
        var file = Read("""
            likelihood:
              ring: 'lambda a, b: -(a**2 + b**2 - 1)**2'
            params: !defaults [common]
            sampler:
              mcmc: {covmat: [[4, 1], [1, 9]], covmat_params: [b, a], seed: 5, Rminus1_stop: 0.03, drag: true}
            output: chains/ring
            """);
        var (likelihood, problem, _, _) = file.Campaign;

        Assert.Equal((LikelihoodKind.Cobaya, "campaign.yaml"), (likelihood.Kind, Assert.Single(likelihood.Target)));
        Assert.Equal(["a", "b", "c"], likelihood.Sampled.Concat(likelihood.Derived));
        Assert.Equal(
            (5UL, 0.03, 9.0, 1.0), (problem.Seed, problem.Stop.RMinusOne, problem.Covariance[0, 0], problem.Covariance[0, 1]));
        Assert.Contains("Ignored: sampler.mcmc.drag, output.", file.Notes[0]);
    }

    [Theory]
    [InlineData("likelihood: {planck_2018_lowl.TT: }")]
    [InlineData("likelihood: {gaussian_mixture: {means: [0]}}\nsampler: {mcmc: {covmat: auto}}")]
    [InlineData("likelihood: {cobaya: model.py}")]
    public void A_Cobaya_model_gives_the_parameters(string yaml) => Assert.Equal(2, Read(yaml).Campaign.Problem.Space.Dimension);

    [Theory]
    [InlineData("likelihood: {one: }\nsampler:\n  evaluate:", 2, "but not for 'evaluate'")]
    [InlineData("output: chains/model\npost: {suffix: is}", 2, "output: DIR/cobaya/chain")]
    public void What_Plateau_cannot_do_in_Cobayas_place_is_refused(string yaml, int line, string words) =>
        AssertRefused(yaml, $"campaign.yaml:{line}", words);

    [Fact]
    public void Each_sampler_that_Plateau_stands_in_for_means_what_it_does_to_Cobaya()
    {
        CampaignFile With(string rest) => Read($"likelihood: {{one: }}\n{rest}");

        Assert.Equal(64, With("sampler: {polychord: {nlive: 50}}").Campaign.Problem.GivenStarts);
        Assert.NotNull(With("sampler: {mcmc: }\nminimize: true").Goal);
        var own = With("sampler: {plateau_mcmc.cobaya.Plateau: {r: 0.002, seed: 4, max_calls: 900}}").Campaign;
        Assert.Equal((0.002, 4UL, 900L), (own.Problem.Stop.R, own.Problem.Seed, own.Budget.MaxCalls));
    }
}
