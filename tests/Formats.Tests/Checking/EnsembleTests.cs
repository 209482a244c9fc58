using CsCheck;
using Plateau.Formats.Chains;
using Plateau.Messages;
using Plateau.Messages.Campaigns;

namespace Plateau.Formats.Tests.Checking;

public sealed class EnsembleTests : CheckTest
{
    private const int Walkers = 8;
    private const int Steps = 4000;

    [Fact]
    public void Walkers_that_move_together_count_for_less()
    {
        var shared = Autoregressive(Steps, seed: 100);
        var apart = Check(Array(Ensemble((x, _) => x))).Params["p1"];
        var together = Check(Array(Ensemble((x, step) => (x + shared[step]) / Math.Sqrt(2)))).Params["p1"];

        // Half the variance is common to all walkers, and does not average down.
        var error = 3 * 1.8 / Math.Sqrt(apart.JStar!.Value);
        Assert.Equal(0, Math.Log(apart.P0!.Value / 19), error);
        Assert.Equal(0, Math.Log(together.P0!.Value / (19 * (Walkers + 1) / 2.0)), error);
    }

    [Fact]
    public void A_slow_swing_of_the_whole_ensemble_fails_though_no_walker_shows_it()
    {
        // At the second mode this adds half of a walker's own power, and fifty times that of their mean.
        static double Swing(double share) => 0.15 * Math.Sin(4 * Math.PI * share);
        double[][] walkers = [.. Enumerable.Range(0, 128).Select(k => Shifted(Autoregressive(1500, k), Swing))];
        Assert.Equal(CampaignStatus.Converged, CheckChains(walkers).Status);
        Assert.Contains("drifts", Check(Array(walkers)).Message);
    }

    [Fact]
    public void Many_walkers_do_not_make_up_for_a_short_run()
    {
        var walkers = Enumerable.Range(0, 64).Select(k => Autoregressive(400, k)).ToArray();
        Assert.Equal(CampaignStatus.Converged, CheckChains(walkers).Status);
        Assert.Equal(CampaignStatus.NotConverged, Check(Array(walkers)).Status);
    }

    [Fact]
    public void A_stuck_walker_fails()
    {
        var walkers = Ensemble((x, _) => x);
        walkers[3] = [.. walkers[3].Select(_ => 0.25)];
        Assert.Contains("never moves", Check(Array(walkers)).Message);
    }

    [Fact]
    public void A_start_in_a_tiny_ball_is_burn_in() =>
        Assert.InRange(
            Check(Array(Ensemble((x, step) => x * Math.Min(1, 1e-6 * Math.Exp(step / 10.0))))).BurnIn!.Value, 0.03, 0.15);

    [Fact]
    public void Walkers_written_in_turn_are_found()
    {
        // Every third step is rejected.
        double[][] walkers = [.. Ensemble((x, _) => x)
            .Select((chain, k) => chain.Select((x, i) => (i + k) % 3 == 0 && i > 0 ? chain[i - 1] : x).ToArray())];
        var expected = Check(Array(walkers)).Params["p1"].R;
        var rows = InTurn(walkers);

        Assert.Equal(expected, Check(Scratch.Write("flat.txt", Lines(rows, (x, _) => $"{x}") + "0.5\n")).Params["p1"].R);
        Assert.Equal(
            expected, Check(Scratch.Write("long.csv", "walker,x\n" + Lines(rows, (x, i) => $"{i % Walkers},{x}"))).Params["x"].R);
        Assert.Contains("swapaxes", Refusal(WriteArray($"({Walkers}, {Steps}, 1)", [.. walkers.SelectMany(chain => chain)])));
    }

    [Fact]
    public void Walkers_that_never_repeat_are_counted_by_the_header_or_the_flag()
    {
        var rows = Lines(InTurn(Ensemble((x, _) => x)), (x, _) => $"{x}\t0");
        Assert.Equal(Walkers, Check(Scratch.Write("zeus.txt", $"#a--x\tpost\n#sampler=zeus\n#walkers={Walkers}\n{rows}")).Chains);
        Assert.Equal(Walkers, Check(Scratch.Write("flat.txt", rows), new() { Ensemble = Walkers }).Chains);
    }

    [SkippableFact]
    public void Arrays_are_read_as_NumPy_saves_them()
    {
        Child.Run(Outside.Python("numpy"), "-c", """
            import sys, numpy as np
            a = np.arange(1200000).reshape(200000, 3, 2)
            for i, b in enumerate([a, a.astype('f4'), a.astype('>f8'), np.asfortranarray(a.astype('f8')), a.astype('i4')]):
                np.save(f'{sys.argv[1]}/{i}.npy', b)
            """, Scratch.Folder).Expect(0);
        Assert.All(Enumerable.Range(0, 5), file =>
        {
            using var array = (NpyReader)BinaryFormats.TryOpen(Scratch.PathOf($"{file}.npy"))!;
            var next = 0;
            while (array.Read() && array.Row[0] == next && array.Row[1] == next + 1)
                next += 2;
            Assert.Equal((3, 1_200_000), (array.Walkers, next));
        });
    }

    [Fact]
    public void A_damaged_array_is_judged_or_refused()
    {
        var path = WriteArray("(20, 2, 2)", Autoregressive(80, seed: 1));
        var whole = File.ReadAllBytes(path);
        var letters = Gen.OneOf(Gen.Byte, Gen.Char["0123456789,()"].Select(letter => (byte)letter));
        Gen.Select(Gen.Int[6, 80], letters, Gen.OneOf(Gen.Const(whole.Length), Gen.Int[0, whole.Length])).ForAll(1000, damage =>
        {
            File.WriteAllBytes(path, [.. whole.Select((old, i) => i == damage.Item1 ? damage.Item2 : old).Take(damage.Item3)]);
            var error = Record.Exception(() => Check(path));
            Assert.True(error is null or BadInputException, error?.ToString());
        });
    }

    private static double[][] Ensemble(Func<double, int, double> change) =>
        [.. Enumerable.Range(0, Walkers).Select(k => Autoregressive(Steps, k).Select(change).ToArray())];

    private static double[] InTurn(double[][] walkers) =>
        [.. walkers[0].SelectMany((_, step) => walkers.Select(chain => chain[step]))];

    private string Array(double[][] walkers) => WriteArray($"({walkers[0].Length}, {walkers.Length}, 1)", InTurn(walkers));
}
