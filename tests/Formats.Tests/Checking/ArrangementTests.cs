using Plateau.Formats.Checking;
using Plateau.Messages.Campaigns;

namespace Plateau.Formats.Tests.Checking;

/// <summary>Tables whose rows are not one chain's steps in turn.</summary>
public sealed class ArrangementTests : CheckTest
{
    private const int Walkers = 10;
    private const int Steps = 60;

    // Slow walkers that reject nothing. Row by row, their interleaved values look like a far better chain.
    private static readonly double[][] Slow =
        [.. Enumerable.Range(1, Walkers).Select(seed => Autoregressive(Steps, seed, coefficient: 0.95))];

    private static readonly double[] InTurn =
        [.. Enumerable.Range(0, Walkers * Steps).Select(i => Slow[i % Walkers][i / Walkers])];

    [Theory]
    [InlineData("", "{0} {3} {4}", 1)]
    [InlineData("", "{1} {3} {4}", 1)]
    [InlineData("", "{2} {1} {3}", 1)]
    [InlineData("", "{3} {4} {0}", 3)]
    [InlineData("x k y\n", "{3} {0} {4}", 2)]
    public void An_index_is_neither_a_weight_nor_a_parameter(string header, string row, int column)
    {
        var path = Scratch.Write("chain.dat", header + Lines(
            InTurn, (x, i) => string.Format(null, row, i % Walkers, 1 + i % Walkers, 1 + i / Walkers, x, x * x)));

        Assert.Contains($"column {column} looks like the number of a walker", Refusal(path));
    }

    [Fact]
    public void An_index_that_is_ignored_leaves_every_parameter_and_every_row()
    {
        var path = Scratch.Write("chain.dat", Lines(InTurn, (x, i) => $"{1 + i % Walkers} {x} {x * x}"));

        var summary = Check(path, new CheckOptions { Ignore = ["p1"], Ensemble = Walkers, BurnIn = 0 });

        Assert.Equal((Walkers, Walkers * Steps), (summary.Chains, summary.Steps));
        Assert.Equal(InTurn.Average(), summary.Params["p2"].Mean!.Value, 1e-9);
    }

    [Theory]
    [InlineData(300)]
    [InlineData(17_000)]
    public void Numbers_of_chains_are_told_from_weights_however_long_the_first_chain(int length)
    {
        string Table(Func<int, int> first) => Scratch.Write(
            "chain.dat", Lines(Autoregressive(2 * length, 1, coefficient: 0), (x, i) => $"{first(i)} {x * x} {x}"));

        Assert.Contains("column 1 looks like", Refusal(Table(i => 1 + i / length)));
        Assert.Equal(["p1"], Check(Table(i => i == length ? 2 : 1)).Params.Keys);
    }

    [Fact]
    public void Rows_that_share_a_step_are_an_ensemble()
    {
        var summary = Check(Scratch.Write("chain.csv", "step,x\n" + Lines(InTurn, (x, i) => $"{i / Walkers},{x}")));

        Assert.Equal((Walkers, CampaignStatus.NotConverged), (summary.Chains, summary.Status));
    }

    [Fact]
    public void A_discrete_parameter_that_has_moved_once_is_still_tested()
    {
        var rows = Lines(Autoregressive(600, 1, coefficient: 0), (x, i) => $"{x},{i / 300}");

        Assert.StartsWith("model still drifts", Check(Scratch.Write("chain.csv", "x,model\n" + rows)).Message);
    }

    [Fact]
    public void A_transposed_table_and_a_long_one_are_refused()
    {
        var transposed = Scratch.Write("wide.txt", string.Concat(Enumerable.Repeat(string.Join(' ', InTurn) + "\n", 3)));
        var melted = Scratch.Write(
            "long.csv", "Iteration,Parameter,value\n" + Lines(InTurn, (x, i) => $"{i % 300},p{i / 300},{x}"));

        Assert.Contains("transpose", Refusal(transposed));
        Assert.Contains("long form", Refusal(melted, new CheckOptions { Ignore = ["Parameter"] }));
    }
}
