using System.Text;
using Plateau.Formats.Chains;
using Plateau.Formats.Checking;
using Plateau.Formats.Summaries;
using Plateau.Messages;
using Plateau.Messages.Campaigns;

namespace Plateau.Formats.Tests.Checking;

public sealed class FormatTests : CheckTest
{
    private const int Steps = 20_000;
    private static readonly double[] Chain = Autoregressive(Steps, seed: 1);

    [Theory]
    [InlineData("Plateau", "Plateau", "x")]
    [InlineData("Cobaya", "Cobaya", "x")]
    [InlineData("CosmoMC", "CosmoMC or GetDist", "x")]
    [InlineData("MontePython", "MontePython", "100*x")]
    [InlineData("CosmoSIS", "CosmoSIS", "section--x")]
    [InlineData("CmdStan", "CmdStan", "x.1")]
    [InlineData("emcee", "emcee array", "p1")]
    [InlineData("bare", "plain table", "p1")]
    [InlineData("bare weights", "plain table", "p1")]
    [InlineData("pandas", "plain table", "x")]
    [InlineData("R", "plain table", "x")]
    [InlineData("spreadsheet", "plain table", "densité x")]
    public void An_autoregressive_chain_has_a_P0_of_19_in_every_form(string form, string format, string name)
    {
        var summary = Check(Write(form));
        var (key, figures) = Assert.Single(summary.Params);

        Assert.Equal((CampaignStatus.Converged, name, Steps), (summary.Status, key, summary.Steps));
        Assert.Contains($"Read 1 file as {format}.", summary.Notes);
        Assert.Equal(Chain.Average(), figures.Mean!.Value, 1e-9);
        // The fitted level scatters by about 1.8 / √j*.
        Assert.Equal(19, figures.P0!.Value, 3 * 19 * 1.8 / Math.Sqrt(figures.JStar!.Value));
        Assert.Equal(CheckChains([Chain]).Params["x"].P0!.Value, figures.P0.Value, 1e-6);
    }

    [Fact]
    public void Whole_weights_are_repeats()
    {
        var rows = Chain[..3000];
        var weighted = Check(Scratch.Write("w.txt", "weight x\n" + Lines(rows, (x, i) => $"{i % 4}.0 {x}")));
        var written = CheckChains([[.. rows.SelectMany((x, i) => Enumerable.Repeat(x, i % 4))]]);

        Assert.Equal((4500, written.Params["x"].P0), (weighted.Steps, weighted.Params["x"].P0));
        Assert.Equal(0.5, weighted.Acceptance!.Value, 1e-3);
    }

    [Theory]
    [InlineData("# weight minuslogpost x\n1 2 3\n0.37 2 4\n", ":3: the weight 0.37")]
    [InlineData("# weight minuslogpost x\n1e-99 2 3\n", ":2: the weight 1E-99")]
    [InlineData("x log_weight\n1 -3\n2 -2\n", ":3: the rows have different log weights")]
    [InlineData("#a--x\tpost\n#sampler=grid\n1\t2\n", ":2: these samples come from the grid method")]
    [InlineData("# method = variational\nlp__,x\n0,2.5\n", ":1: these samples come from the variational method")]
    public void Samples_that_are_no_chain_are_refused_with_the_reason(string text, string words)
    {
        var message = Refusal(Scratch.Write("run.txt", text));
        Assert.Contains(words, message);
        Assert.Contains("not the steps of a Markov chain", message);
    }

    [Theory]
    [InlineData("x y\n1.5 2\n2.5 nan\n", ":3: 'y' is NaN")]
    [InlineData("x x\n1.5 2\n", "two columns are named 'x'")]
    [InlineData("# weight minuslogpost x\n1 2 3 4\n", ":1: this header")]
    [InlineData("#a--x\ta--y\tpost\n#sampler=emcee\n1.5\t2\n", ":1: this header")]
    [InlineData("weight x\n1e15 2\n", "limit of 2,000,000,000 steps")]
    [InlineData("weight chi2\n1 2\n", "no column is left")]
    [InlineData("# weight minuslogpost x\n", "no row")]
    public void A_file_that_cannot_be_tested_is_refused(string text, string words) =>
        Assert.Contains(words, Refusal(Scratch.Write("run.txt", text)));

    [Fact]
    public void Columns_are_set_aside_by_name_and_a_cut_row_is_noted()
    {
        var text = "step x fixed chi2 index\n" + Lines(Chain, (x, i) => $"{i} {x} 0.06 {x * x} {-x}") + "20000 0.5 0.0";
        var summary = Check(Scratch.Write("run.txt", text));

        Assert.Equal(["x", "index"], summary.Params.Keys);
        Assert.Contains("Set aside as bookkeeping: step, chi2.", summary.Notes);
        Assert.Contains("The last row of run.txt is cut short, and was dropped.", summary.Notes);
        Assert.StartsWith("Set aside as constant: fixed.", Assert.Single(summary.Warnings));
        Assert.Equal(["index"], Check(Scratch.Folder, new() { Params = ["*x"], Ignore = ["x"] }).Params.Keys);
        Assert.Contains("no parameter is named 'y'", Refusal(Scratch.Folder, new() { Params = ["y"] }));
    }

    [Fact]
    public void Files_are_found_by_root_or_folder_but_runs_are_not_mixed()
    {
        foreach (var (name, seed) in new[] { ("a.1.txt", 1), ("a.2.txt", 2), ("a.10.txt", 3), ("a.post.x.1.txt", 4),
            ("ab.1.txt", 5) })
            Scratch.Write(name, "x\n" + Lines(Autoregressive(200, seed), (x, _) => $"{x}"));
        var covmat = Scratch.Write("a.covmat", "# x\n1\n");

        Assert.Equal(["a.1.txt", "a.2.txt", "a.10.txt"], ChainFinder.Find([Scratch.PathOf("a")]).Select(Path.GetFileName));
        Assert.Equal(1, ChainCheck.Run([Scratch.PathOf("a.1.txt"), covmat], new()).Summary.Chains);
        Assert.Contains("several runs here", Refusal(Scratch.Folder));
        Assert.Contains("no such file", Refusal(Scratch.PathOf("b")));
    }

    [Fact]
    public void A_chain_column_parts_a_table()
    {
        var rows = Enumerable.Range(0, 3).Select(k => Lines(Autoregressive(2000, k), (x, i) => $"{x},{k + 1},{i}"));
        var summary = Check(Scratch.Write("draws.csv", "x,.chain,.draw\n" + string.Concat(rows)));
        Assert.Equal((3, 6000, "x"), (summary.Chains, summary.Steps, Assert.Single(summary.Params.Keys)));
    }

    [Fact]
    public void An_output_folder_is_read_as_far_as_its_shortest_chain()
    {
        Assert.Empty(OutputChains.Read(Scratch.Folder).Chains);
        Scratch.Write("chain.paramnames", "x\tx\ny*\n");
        Scratch.Write("chain_1.txt", "2 5 1 10\n3 6 4 40\n");
        Scratch.Write("chain_2.txt", "3 7 2 20\n1 8 3");
        var (names, chains) = OutputChains.Read(Scratch.Folder);

        Assert.Equal(["x", "y"], names);
        Assert.Equal([[-5, -5, -6], [-7, -7, -7]], chains.Select(chain => chain.Thinned(0)));
        Assert.Equal([10, 10, 40], chains[0].Thinned(2));
    }

    [Fact]
    public void A_damaged_chain_is_judged_or_refused() => Seeded.Damaged(
        "# weight minuslogpost x chain\n" + Lines(Chain[..40], (x, i) => $"{1 + i % 2} {x * x:F2} {x:F2} {i / 25}"),
        "", "\n", " ", ",", ";", "\"", "#", "-", "0", "e308", "inf", "nan", "\n\n# ").ForAll(1000, text =>
        {
            var error = Record.Exception(() => SummaryJson.Write(Check(Scratch.Write("run.txt", text))));
            Assert.True(error is null or BadInputException, error?.ToString());
        });

    private string Write(string form)
    {
        switch (form)
        {
            case "Plateau":
                Scratch.Write("out/chain.paramnames", "x\n");
                Scratch.Write("out/chain.properties.ini", "burn_removed=T\n");
                Scratch.Write("out/failures.txt", "1 2 3\n");
                Scratch.Write("out/summary.json", SummaryJson.Write(new Summary { Status = CampaignStatus.Running }));
                return Path.GetDirectoryName(Scratch.Write("out/chain_1.txt", Lines(Chain, (x, _) => $"1 {x * x / 2} {x}")))!;
            case "CosmoMC":
                Scratch.Write("base.paramnames", "x\t\\Omega_b h^2  #a remark\nchi2_CMB*\t\\chi^2\n");
                Scratch.Write("base_1.txt",
                    Lines(Chain, (x, _) => $"   0.1000000E+01   {x * x / 2:E7}   {x:E16}   {x * x:E7}".Replace('E', 'D')));
                return Scratch.PathOf("base");
            case "MontePython":
                Scratch.Write("mp/log.param", "data.parameters['fixed'] = [1, None, None, 0, 1, 'cosmo']\n"
                    + "data.parameters['100*x']   = [1.04, None, None, 0.1, 1, 'cosmo']\n");
                var tuning = Lines(Autoregressive(500, seed: 2), (x, _) => $"2  {x * x / 2:G6}\t{x:e6}\t");
                return Path.GetDirectoryName(Scratch.Write("mp/2020-03-01_100000__1.txt", tuning
                    + "# After 500 accepted steps: update proposal with max(R-1) = 0.5 and jumping factor = 2.4 \n"
                    + Lines(Chain, (x, _) => $"1  {x * x / 2:G6}\t{x:e16}\t")))!;
            case "emcee":
                return WriteArray($"({Steps}, 1, 1)", Chain);
            case "spreadsheet":
                var rows = Lines(Chain, (x, i) => $"{i + 1};{x}".Replace('.', ',')).ReplaceLineEndings("\r\n");
                File.WriteAllText(
                    Scratch.PathOf("résumé.csv"), $"Ma chaîne;\r\n;\r\nn°;densité x\r\n{rows};\r\n", Encoding.Unicode);
                return Scratch.PathOf("résumé.csv");
            default:
                return Scratch.Write("run.1.txt", Text(form));
        }
    }

    private static string Text(string form) => form switch
    {
        "Cobaya" => "#  weight  minuslogpost  x  minuslogprior  minuslogprior__0  chi2  chi2__gauss\n"
            + Lines(Chain, (x, _) => $"  1  {x * x / 2:G8}  {x}  2.3  2.3  {x * x:G8}  {x * x:G8}"),
        "CosmoSIS" => "#section--x\tprior\tpost\n#sampler=metropolis\n#n_varied=1\n## [emcee]\n## walkers = 64\n"
            + Lines(Chain, (x, _) => $"{x}\t-2.3\t{-x * x / 2}") + "#complete=True\n",
        "CmdStan" => "# model = m\n# method = sample (Default)\n#     save_warmup = true\nlp__,accept_stat__,x.1\n"
            + Lines(Autoregressive(300, seed: 2), (x, _) => $"{-x * x / 2},0.5,{x}")
            + "# Adaptation terminated\n# Step size = 0.9\n# Diagonal elements of inverse mass matrix:\n# 1.1\n"
            + Lines(Chain, (x, i) => $"{-x * x / 2},0.{i % 10},{x}") + "# \n#  Elapsed Time: 0.01 seconds (Warm-up)\n",
        "bare" => Lines(Chain, (x, _) => $"{x}"),
        "bare weights" => Lines(Chain, (x, _) => $"1 {x * x / 2} {x}"),
        "pandas" => ",x\n" + Lines(Chain, (x, i) => $"{i},{x}"),
        _ => "\"\",\"x\"\n" + Lines(Chain, (x, i) => $"\"{i + 1}\",{x}"),
    };
}
