using Plateau.Formats.Checking;
using Plateau.Messages.Campaigns;

namespace Plateau.Formats.Tests.Checking;

/// <summary>Files that look like a plain table of one chain, and are not.</summary>
public sealed class MisreadTests : CheckTest
{
    private static readonly double[] White = Autoregressive(600, 1, coefficient: 0);
    private static readonly double[] Other = Autoregressive(600, 2, coefficient: 0);

    [Fact]
    public void CODA_files_are_read_by_their_index_and_refused_without_or_with_another()
    {
        string Variable(double[] values, double mean) => Lines(values, (x, i) => $"{1001 + 2 * i}  {x + mean}");
        var chain = Scratch.Write("CODAchain1.txt", Variable(White, 0) + Variable(Other, 3));
        Scratch.Write("CODAchain2.txt", Variable(Other, 0) + Variable(White, 3));
        Assert.Contains("as in a CODA file", Refusal(chain));
        var index = Scratch.Write("CODAindex.txt", "alpha 1 600\nbeta[1,2] 601 1200\n");

        foreach (var summary in new[] { Scratch.Folder, index }.Select(target => Check(target)))
        {
            Assert.Equal((2, CampaignStatus.Converged), (summary.Chains, summary.Status));
            Assert.Equal(3, summary.Params["beta[1,2]"].Mean!.Value, 4 / Math.Sqrt(1200));
        }
        Scratch.Write("CODAindex.txt", "a 1 400\nb 401 800\nc 801 1200\n");
        Assert.Contains("does not go with CODAindex.txt", Refusal(chain));
    }

    [Theory]
    [InlineData("1-post_equal_weights.dat", "", false)]
    [InlineData("run_equal_weights.txt", "", false)]
    [InlineData("run_dead-birth.txt", "", false)]
    [InlineData("renamed.txt", "", true)]
    [InlineData("table.txt", "x y logl\n", true)]
    [InlineData("table.txt", "x y logvol\n", false)]
    [InlineData("table.txt", "x log_w log_l\n", false)]
    public void A_nested_samplers_rows_are_refused(string name, string header, bool sorted)
    {
        var rows = sorted ? White.OrderByDescending(Math.Abs) : White.AsEnumerable();
        var path = Scratch.Write(name, header + Lines(rows, (x, i) => $"{x} {Other[i]} {-x * x}"));

        Assert.Contains("nested sampling", Refusal(path));
    }

    [Theory]
    [InlineData("mu\tbeta[1,2]", "\t", "beta[1,2]")]
    [InlineData("mu,\tbeta", ",\t", "beta")]
    public void A_comma_between_tabs_belongs_to_the_name(string header, string separator, string name)
    {
        var path = Scratch.Write("chain.txt", $"{header}\n{Lines(White, (x, i) => $"{x}{separator}{Other[i]}")}");

        Assert.Equal(["mu", name], Check(path).Params.Keys);
    }

    [Fact]
    public void A_lone_log_without_rows_is_refused_as_itself() =>
        Assert.Contains("no row of numbers", Refusal(Scratch.Write("run.log", "Sample\tposterior\theight\n")));

    [Fact]
    public void Divergences_after_the_warm_up_are_a_warning()
    {
        string Rows(int every) => Lines(every == 1 ? Other : White, (x, i) => $"{-x * x},{(i % every == 0 ? 1 : 0)},{x}");

        var summary = Check(Scratch.Write("out.csv", $"lp__,divergent__,mu\n{Rows(1)}# Adaptation terminated\n{Rows(4)}"));

        Assert.StartsWith("150 of 600 draws (25%) diverged", Assert.Single(summary.Warnings));
    }

    [Fact]
    public void Short_skewed_independent_draws_mostly_pass_and_a_late_jump_does_not()
    {
        CampaignStatus Verdict(int seed, double jump)
        {
            var normal = Autoregressive(8000, seed, coefficient: 0);
            var rows = Enumerable.Range(0, 400).Select(row => $"{row / 100} " + string.Join(' ', normal[(20 * row)..][..20]
                .Chunk(2).Select(pair => -(pair[0] * pair[0] + pair[1] * pair[1]) / 2 - (row >= 390 ? jump : 0))));
            var header = $"chain {string.Join(' ', Enumerable.Range(0, 10).Select(i => $"x{i}"))}";
            return Check(Scratch.Write("chain.txt", string.Join('\n', [header, .. rows, ""]))).Status;
        }

        // Healthy chains may fail each of three tests of their means once in a hundred.
        Assert.InRange(Enumerable.Range(1, 40).Count(seed => Verdict(seed, 0) != CampaignStatus.Converged), 0, 5);
        Assert.Equal(CampaignStatus.NotConverged, Verdict(1, jump: 8));
    }

    [Fact]
    public void A_BEAST_log_is_a_chain_and_another_log_stands_for_its_root()
    {
        var beast = Scratch.Write(
            "beast/run.log", "Sample\tposterior\trate\n" + Lines(White, (x, i) => $"{1000 * i}\t{-x * x}\t{x}"));
        Scratch.Write("other/run_1.txt", "x\n" + Lines(White, (x, _) => $"{x}"));

        Assert.All([beast, Scratch.PathOf("beast")], target => Assert.Equal(["rate"], Check(target).Params.Keys));
        Assert.Equal(["x"], Check(Scratch.Write("other/run.log", "Chain 1 started\n200 steps 0.25\n")).Params.Keys);
    }

    [Theory]
    [InlineData(',', "stretch")]
    [InlineData(',', "a move by differential evolution; of the snooker kind")]
    [InlineData(',', "\"stretch, then walk\"")]
    [InlineData('\t', "stretch move, twice")]
    public void A_column_of_text_can_be_left_out(char separator, string text)
    {
        var settings = $"Sampler{separator}emcee\nShare of burn-in{separator}0.25\n";
        var path = Scratch.Write("chain.csv", $"{settings}{string.Join(separator, "a", "b", "move")}\n"
            + Lines(White, (x, i) => string.Join(separator, x, Other[i], i % 2 == 0 ? text : "walk")));

        Assert.Contains("--ignore", Refusal(path));
        Assert.All(
            new CheckOptions[] { new() { Ignore = ["move"] }, new() { Params = ["a", "b"] } },
            options => Assert.Equal(["a", "b"], Check(path, options).Params.Keys));
    }

    [Fact]
    public void Names_after_an_unnamed_index_stay_over_their_own_columns()
    {
        var spaced = Scratch.Write("spaced.csv", ", a, b\n" + Lines(White, (x, i) => $"{i}, {x}, {Other[i]}"));
        var emptyLast = Scratch.Write("empty.csv", ",a,b,c\n" + Lines(White, (x, i) => $"{i},{x},{Other[i]},"));

        Assert.Equal(["a", "b"], Check(spaced).Params.Keys);
        Assert.Contains("does not name each of 3 columns", Refusal(emptyLast));
    }

    [Theory]
    [InlineData("\u00A0")]
    [InlineData("\u2009\u200B")]
    [InlineData("\u3000")]
    public void Any_space_parts_the_names_of_a_header(string space) => Assert.Equal(
        ["a", "b"], Check(Scratch.Write("chain.txt", $"a{space}b\n" + Lines(White, (x, i) => $"{x} {Other[i]}"))).Params.Keys);

    [Theory]
    [InlineData("a,b,c\n,1.5,2.5\n0.5,1.25,2.25\n", "chain.csv:2: column 1 is empty")]
    [InlineData("a,b,c\n0.5,1.25,2.25\n,1.5,2.5\n", "chain.csv:3: column 1 is empty")]
    [InlineData("a,b,c\n1.5,2.5,\n0.5,1.25,2.25\n", "chain.csv:2: column 3 is empty")]
    [InlineData("BZh91AY&SY", "bzip2-compressed; unpack it")]
    public void The_message_names_the_real_fault(string content, string words) =>
        Assert.Contains(words, Refusal(Scratch.Write("chain.csv", content)));
}
