using Plateau.Formats.Output;
using Plateau.Messages.Campaigns;
using Plateau.Messages.Journal;
using Plateau.SpectralCore.Methods;

namespace Plateau.Formats.Tests.Output;

public sealed class GrowingFilesTests : IDisposable
{
    // Enough to pass through the files' buffers.
    private const int Rows = 20_000;

    private static readonly Problem Problem = Targets.Recipe(Targets.Box(1), seed: 1) with { Chains = 2 };
    private static readonly Stage Tuning = Opening.Begin(Problem) with { Kind = StageKind.Tuning };
    private static readonly Stage Kept = Tuning with { Kind = StageKind.Sampling };

    private readonly Scratch _scratch = new();
    private readonly string _folder;

    public GrowingFilesTests() => _folder = Directory.CreateDirectory(_scratch.PathOf("out")).FullName;

    // Chains are kept, set aside, begun again and given up, and a third set is kept.
    private static Action<GrowingFiles>[] Story =>
    [
        files => files.BeginCampaign(),
        files => files.BeginStage(Kept),
        files => Add(files, 1),
        files =>
        {
            files.SetAside(1);
            files.BeginStage(Tuning);
        },
        files => files.BeginStage(Kept),
        files => Add(files, 2),
        files => files.BeginStage(Kept),
        files => Add(files, 3),
    ];

    [Fact]
    public void A_replay_killed_at_any_point_leaves_the_files_as_they_were()
    {
        Play(Story.Length, live: true).Dispose();
        var before = Contents();
        Assert.Equal(Text(1), before["superseded/stage-1/chain_2.txt"]);
        Assert.Equal(Text(3), before["chain_2.txt"]);

        for (var played = 1; played <= Story.Length; played++)
        {
            using var killed = Play(played, live: false);
            Assert.Equal(before, Contents());
        }
    }

    [Fact]
    public void A_run_killed_before_it_moved_its_chains_moves_them_on_replay()
    {
        Play(3, live: true).Dispose();

        using var files = Play(4, live: false);
        files.Flush();

        Assert.Equal(["superseded/stage-1/chain_1.txt", "superseded/stage-1/chain_2.txt"], Contents().Keys);
        Assert.All(Contents().Values, text => Assert.Equal(Text(1), text));
        Assert.True(File.Exists(Path.Combine(_folder, SupersededChains.Folder(1), "chain.paramnames")));
    }

    [Fact]
    public void A_snapshot_of_empty_chains_does_not_write_over_those_of_a_later_stage()
    {
        ImmutableArray<FileMark> marks;
        using (var early = Play(2, live: true))
            marks = early.Flush();
        Play(Story.Length, live: true).Dispose();
        var before = Contents();

        using var files = Open();
        Assert.True(files.TryResume(Kept, marks));
        Add(files, 1);

        Assert.Equal(before, Contents());
    }

    public void Dispose() => _scratch.Dispose();

    private static void Add(GrowingFiles files, double logPosterior)
    {
        for (var row = 0; row < 2 * Rows; row++)
            files.Add(row % 2, [-logPosterior, row / 2], 1);
    }

    private static string Text(int minusLog) => string.Concat(Enumerable.Range(0, Rows).Select(row => $"1 {minusLog} {row}\n"));

    private GrowingFiles Open() => new(_folder, new Campaign(
        new LikelihoodSpec(LikelihoodKind.Builtin, ["gaussian"], "") { Sampled = ["x1"] }, Problem, new Budget(),
        ImmutableDictionary<string, string>.Empty));

    // A live run flushes as it goes, and a replay only at its end.
    private GrowingFiles Play(int steps, bool live)
    {
        var files = Open();
        foreach (var step in Story.Take(steps))
        {
            step(files);
            if (live)
                files.Flush();
        }
        return files;
    }

    private SortedDictionary<string, string> Contents() => new(
        Directory.GetFiles(_folder, "chain_*.txt", SearchOption.AllDirectories)
            .ToDictionary(path => Path.GetRelativePath(_folder, path).Replace('\\', '/'), File.ReadAllText));
}
