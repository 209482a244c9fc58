using Plateau.Messages.Journal;
using Plateau.Messages.Schemas;
using Plateau.SpectralCore.Chains;
using Plateau.SpectralCore.Methods;

namespace Plateau.Messages.Wire;

/// <summary>The snapshot of journal.proto, to and from its schema, bit for bit.</summary>
internal static class SnapshotWire
{
    public static PbSnapshot Pack(this Snapshot s) => new()
    {
        Format = JournalFormat.Version,
        State = s.State.Pack(),
        Chains = { s.Chains.Select(Pack) },
        FirstFailure = s.FirstFailure?.Pack(),
        Crashes = s.Crashes,
        Files = { s.Files.Select(Pack) },
    };

    public static Snapshot Unpack(this PbSnapshot s)
    {
        EventWire.Readable(s.Format);
        return new Snapshot(
            s.State.Unpack(), [.. s.Chains.Select(Unpack)], s.FirstFailure?.Unpack(), s.Crashes, [.. s.Files.Select(Unpack)]);
    }

    private static PbCampaignState Pack(this CampaignState s) => new()
    {
        Seed = s.Seed,
        Settings = { s.Settings.Select(EventWire.Pack) },
        Stage = s.Stage.Pack(),
        Check = s.Check,
        Heads = { s.Heads.Select(head => new PbHead { Point = head.Point.Pack(), Step = head.Step }) },
        Tally = s.Tally.Pack(),
        Stages = { s.Stages.Select(EventWire.Pack) },
        Checks = { s.Checks.Select(check => new PbCheckReport { Steps = check.Steps, R = check.R }) },
        Work = { s.Work.Select(Pack) },
        Causes = { s.Causes.Select(Pack) },
        Verdict = s.Verdict?.Pack(),
    };

    private static CampaignState Unpack(this PbCampaignState s) =>
        new(s.Seed, [.. s.Settings.Select(EventWire.Unpack)], s.Stage.Unpack())
        {
            Check = s.Check,
            Heads = [.. s.Heads.Select(head => new ChainHead(head.Point.Unpack(), head.Step))],
            Tally = s.Tally.Unpack(),
            Stages = [.. s.Stages.Select(EventWire.Unpack)],
            Checks = [.. s.Checks.Select(check => new CheckReport(check.Steps, check.R))],
            Work = s.Work.ToImmutableSortedDictionary(count => count.Key, count => count.Count),
            Causes = s.Causes.ToImmutableSortedDictionary(count => count.Key, count => count.Count),
            Verdict = s.Verdict?.Unpack(),
        };

    private static PbCount Pack(KeyValuePair<string, long> count) => new() { Key = count.Key, Count = count.Value };

    private static PbChainRecord Pack(this ChainRecordState c) => new()
    {
        Digest = c.Digest.Pack(),
        Head = c.Head.Pack(),
        Best = c.Best.Pack(),
        Tally = c.Tally.Pack(),
        Trials = { c.Trials.Select(CoreWire.Pack) },
        Waiting = { c.Waiting.Select(CoreWire.Pack) },
    };

    private static ChainRecordState Unpack(this PbChainRecord c) => new(
        c.Digest.Unpack(), c.Head.Unpack(), c.Best.Unpack(), c.Tally.Unpack(), [.. c.Trials.Select(CoreWire.Unpack)],
        [.. c.Waiting.Select(CoreWire.Unpack)]);

    private static PbDigest Pack(this DigestState d) => new()
    {
        Width = d.Width,
        Capacity = d.Capacity,
        Steps = d.Steps,
        Moves = d.Moves,
        BlockSize = d.BlockSize,
        OpenSteps = d.OpenSteps,
        Origin = d.Origin.Pack(),
        Last = d.Last.Pack(),
        Sums = d.Sums.Pack(),
        Products = d.Products.Pack(),
        BlockSums = d.BlockSums.Pack(),
        BlockSquares = d.BlockSquares.Pack(),
        BlockStarts = d.BlockStarts.Pack(),
    };

    private static DigestState Unpack(this PbDigest d) => new(
        d.Width, d.Capacity, d.Steps, d.Moves, d.BlockSize, d.OpenSteps, d.Origin.Unpack(), d.Last.Unpack(), d.Sums.Unpack(),
        d.Products.Unpack(), d.BlockSums.Unpack(), d.BlockSquares.Unpack(), d.BlockStarts.Unpack());

    private static PbFileMark Pack(this FileMark f) =>
        new() { Length = f.Length, Checksum = f.Checksum, OpenRow = { f.OpenRow }, OpenWeight = f.OpenWeight };

    private static FileMark Unpack(this PbFileMark f) => new(f.Length, f.Checksum, [.. f.OpenRow], f.OpenWeight);
}
