using System.Text.Json.Nodes;

namespace Plateau.Cli.Tests;

/// <summary>Cobaya inputs through the command, with the real Cobaya.</summary>
public sealed class CobayaInputTests : IDisposable
{
    private const string Model = """
        likelihood:
          one: 'lambda a, c: -0.5 * ((a - c) / 0.2) ** 2'
          two: 'lambda b: -0.5 * (b / 0.2) ** 2'
        prior:
          band: 'lambda a, b: -0.5 * (a - b) ** 2 if a < 2 else -np.inf'
        params:
          a: {prior: {min: -3, max: 3}, ref: {dist: norm, loc: 0.1, scale: 0.1}, renames: [alpha]}
          b: {prior: {min: -3, max: 3}, ref: {dist: norm, loc: 0, scale: 0.1}}
          c: 0.1
          size: {derived: 'lambda b: abs(b)', min: 0}

        """;

    private readonly Scratch _files = new();

    public void Dispose() => _files.Dispose();

    [SkippableFact]
    public void Cobayas_tools_and_GetDist_work_on_the_chains()
    {
        var python = Outside.Python("cobaya", "getdist", "pybobyqa");
        _files.Write("model.yaml", Model);

        Plateau("run", "model.yaml", "--seed", "1", "--walkers", "1").Expect(0);

        Assert.Equal(["a", "b", "size"], Summary()["params"]!.AsObject().Select(each => each.Key));
        Assert.Contains("status: converged", Plateau("check", "out/model").Expect(0).Output);
        Plateau("report", "out/model").Expect(0);
        InFolder(python, "-c", """
            import cobaya, getdist, numpy as np
            root = "out/model/cobaya/chain"
            for samples in (getdist.loadMCSamples(each, no_cache=True) for each in ("out/model/chain", root)):
                p = samples.getParams()
                assert samples.getParamNames().list()[:4] == ["a", "b", "size", "minuslogprior"]
                assert np.allclose(p.chi2__two, (p.b / 0.2) ** 2) and np.allclose(p.minuslogprior + p.chi2 / 2, samples.loglikes)
                assert samples.ranges.getLower("size") == 0 and samples.ranges.fixedValueDict()["c"] == 0.1
            assert len(cobaya.load_samples(root, combined=True)) == samples.numrows
            added = {"suffix": "more", "add": {"likelihood": {"three": "lambda b: -5 * b"}}}
            assert cobaya.run({"output": root, "post": added})[1].samples(combined=True)["chi2__three"].std() > 1
            best = cobaya.run(root, minimize=True, force=True)[1].products()["minimum"]
            assert abs(best["a"] - 0.0963) < 0.01
            """).Expect(0);
    }

    [SkippableFact]
    public void A_resume_is_refused_by_what_changes_the_posterior_or_a_derived_value_and_by_nothing_else()
    {
        Finished Run(string model, string name = "model.yaml")
        {
            _files.Write(name, model);
            return Plateau("run", name, "--out", "out/model", "--seed", "1", "--walkers", "1");
        }

        Run(Model).Expect(0);
        var chain = File.ReadAllText(_files.PathOf("out/model/chain_1.txt"));

        // No check point lies where this edit shows.
        Assert.Matches("'prior.band' has changed.*--out", Run(Model.Replace("a < 2", "a < 2.5")).Expect(2).Error);
        Assert.Contains("'params.size' has changed", Run(Model.Replace("abs(b)", "min(abs(b), 2)")).Expect(2).Error);
        var lines = Model.Replace("-0.5 * ", "-0.5*").Replace("min: 0}", "latex: s}").Replace("loc: 0.1", "loc: 0.2").Split('\n');
        (lines[1], lines[2], lines[6], lines[7]) = (lines[2], lines[1], lines[7], lines[6]);
        Run(string.Join('\n', lines) + "stop_at_error: true\nsampler: {mcmc: {max_tries: 5}}", "renamed.yaml").Expect(0);

        Assert.Equal(chain, File.ReadAllText(_files.PathOf("out/model/chain_1.txt")));
        var (own, copy) = (chain.Split(' '), File.ReadAllLines(_files.PathOf("out/model/cobaya/chain.1.txt")));
        Assert.StartsWith("# weight minuslogpost b a size", copy[0]);
        Assert.StartsWith($"{own[0]} {own[1]} {own[3]} {own[2]} ", copy[1]);
    }

    [SkippableTheory]
    [InlineData("'{packages_path}/given.covmat'")]
    [InlineData("auto")]
    [InlineData("!!python/object/apply:os.path.join [packages, given.covmat]")]
    public void Cobaya_resolves_the_sampler_block_and_a_theorys_renames_match_the_covmat(string covmat)
    {
        Directory.CreateDirectory(_files.PathOf("packages"));
        Directory.CreateDirectory(_files.PathOf("inputs"));
        _files.Write("packages/given.covmat", "# omegabh2\n2e-8\n");
        _files.Write("solver.py", """
            import cobaya
            class Solver(cobaya.Theory):
                renames, params = {"ombh2": "omegabh2"}, {"ombh2": None}
                def get_auto_covmat(self, *_): return {"folder": self.packages_path, "name": "given.covmat"}
            """);
        _files.Write("inputs/sampler.yaml", $"mcmc:\n  seed: 17\n  covmat: {covmat}");
        _files.Write("inputs/model.yaml", """
            theory: {solver.Solver: }
            likelihood: {one: }
            params: {ombh2: [0, 1]}
            packages_path: packages
            sampler: !defaults sampler
            """);

        var output = Plateau("validate", "inputs/model.yaml").Expect(0).Output.ReplaceLineEndings(" ");

        Assert.Contains("seed 17", output);
        Assert.Matches(@"ombh2\s+\(as\s+omegabh2\)", output);
    }

    private JsonNode Summary() => JsonNode.Parse(File.ReadAllText(_files.PathOf("out/model/summary.json")))!;

    private Finished Plateau(params string[] arguments) =>
        InFolder(["env", $"PLATEAU_PYTHON={Outside.Python("cobaya")}", Child.Plateau, .. arguments]);

    private Finished InFolder(params string[] command) =>
        Child.Run("sh", ["-c", "cd \"$0\" && exec \"$@\"", _files.Folder, .. command]);
}
