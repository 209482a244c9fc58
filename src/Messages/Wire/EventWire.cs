using Plateau.Messages.Journal;
using Plateau.Messages.Schemas;
using Plateau.SpectralCore.Diagnostics;
using Plateau.SpectralCore.Methods;

namespace Plateau.Messages.Wire;

/// <summary>The events of journal.proto, to and from their schemas.</summary>
internal static class EventWire
{
    public static PbCampaignOpened Pack(this CampaignOpened e) =>
        new() { Format = e.Format, Seed = e.Seed, Settings = { e.Settings.Select(Pack) }, First = e.First.Pack() };

    public static CampaignOpened Unpack(this PbCampaignOpened e) =>
        new(Readable(e.Format), e.Seed, [.. e.Settings.Select(Unpack)], e.First.Unpack());

    public static PbSegmentKept Pack(this SegmentKept e) => new() { Segment = e.Segment.Pack(), Work = { e.Work.Select(Pack) } };

    public static SegmentKept Unpack(this PbSegmentKept e) => new(e.Segment.Unpack(), [.. e.Work.Select(Unpack)]);

    public static PbCheckMade Pack(this CheckMade e) => new() { R = e.R, NextCheck = e.NextCheck };

    public static CheckMade Unpack(this PbCheckMade e) => new(e.R, e.NextCheck);

    public static PbStageBegan Pack(this StageBegan e)
    {
        var packed = new PbStageBegan { Stage = e.Stage.Pack(), Ended = e.Ended.Pack() };
        if (e.SetsAside is { } stage)
            packed.SetsAside = stage;
        return packed;
    }

    public static StageBegan Unpack(this PbStageBegan e) =>
        new(e.Stage.Unpack(), e.Ended.Unpack(), e.HasSetsAside ? e.SetsAside : null);

    public static PbStageResumed Pack(this StageResumed e) => new() { Findings = e.Findings.Pack(), Ended = e.Ended.Pack() };

    public static StageResumed Unpack(this PbStageResumed e) => new(e.Findings.Unpack(), e.Ended.Unpack());

    public static PbVerdictGiven Pack(this VerdictGiven e) =>
        new() { Verdict = e.Verdict.Pack(), R = e.R, Work = { e.Work.Select(Pack) }, Rule = e.Rule?.Pack() };

    public static VerdictGiven Unpack(this PbVerdictGiven e) =>
        new(e.Verdict.Unpack(), e.R, [.. e.Work.Select(Unpack)], e.Rule?.Unpack());

    public static PbStopRule Pack(this StopRule rule)
    {
        var packed = new PbStopRule { R = rule.R };
        if (rule.RMinusOne is { } limit)
            packed.RMinusOne = limit;
        if (rule.Tails is { } tails)
            packed.Tails = new PbTailRule { Sigma = tails.Sigma, Error = tails.Error };
        return packed;
    }

    public static StopRule Unpack(this PbStopRule rule) => new(
        rule.R, rule.HasRMinusOne ? rule.RMinusOne : null, rule.Tails is { } tails ? new(tails.Sigma, tails.Error) : null);

    public static PbSetting Pack(this Setting s) => new() { Key = s.Key, Value = s.Value };

    public static Setting Unpack(this PbSetting s) => new(s.Key, s.Value);

    public static PbStageReport Pack(this StageReport s) =>
        new() { Kind = (int)s.Kind, Steps = s.Steps, Calls = s.Calls, Acceptance = s.Acceptance, P0 = s.P0, Note = s.Note };

    public static StageReport Unpack(this PbStageReport s) =>
        new((StageKind)s.Kind, s.Steps, s.Calls, s.Acceptance, s.P0, s.Note);

    public static PbVerdict Pack(this Verdict v) =>
        new() { Outcome = (int)v.Outcome, Message = v.Message, Findings = v.Findings.Pack() };

    public static Verdict Unpack(this PbVerdict v) => new((Outcome)v.Outcome, v.Message, v.Findings.Unpack());

    public static int Readable(int format) => format <= JournalFormat.Version
        ? format
        : throw new BadInputException(
            $"This campaign is stored in format {format}, and this release reads up to {JournalFormat.Version}. Update Plateau.");

    private static PbCount Pack(this NodeCalls c) => new() { Key = c.Node, Count = c.Calls };

    private static NodeCalls Unpack(this PbCount c) => new(c.Key, c.Count);
}
