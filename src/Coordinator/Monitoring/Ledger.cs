using Plateau.Coordinator.Machine;
using Plateau.Messages.Journal;
using Plateau.SpectralCore.Chains;
using Plateau.SpectralCore.Methods;

namespace Plateau.Coordinator.Monitoring;

/// <summary>
/// The spectral monitor without its actor: follows the stored events into digests and files, and calls the judge.
/// </summary>
internal sealed class Ledger
{
    private readonly IGrowingFiles _files;

    public Ledger(CampaignOpened opened, IGrowingFiles files)
    {
        (_files, State, Record) = (files, CampaignState.After(null, opened), new StageRecord(opened.First));
        files.BeginCampaign();
    }

    private Ledger(Snapshot snapshot, IGrowingFiles files) =>
        (_files, State, Record) =
        (files, snapshot.State, new StageRecord(snapshot.State.Stage, snapshot.Chains, snapshot.FirstFailure, snapshot.Crashes));

    public CampaignState State { get; private set; }

    public StageRecord Record { get; private set; }

    /// <summary>Null if the files no longer match the snapshot; all events must then be replayed to rebuild them.</summary>
    public static Ledger? Resume(Snapshot snapshot, IGrowingFiles files) =>
        files.TryResume(snapshot.State.Stage, snapshot.Files) ? new Ledger(snapshot, files) : null;

    public void Apply(CampaignEvent happened)
    {
        State = CampaignState.After(State, happened);
        if (happened is SegmentKept kept)
        {
            Record.Add(kept.Segment, _files);
        }
        else if (happened is StageBegan began)
        {
            Record = new StageRecord(began.Stage);
            _files.BeginStage(began.Stage);
        }
    }

    /// <summary>Only reads. No event can come between a check and its decision, so this may run on another thread.</summary>
    public Judged Judge(Problem problem)
    {
        var decision = Record.Decide(problem);
        var p0 = decision.Diagnosis?.Columns.Select(column => column.P0).DefaultIfEmpty(double.NaN).Max()
            ?? (decision as Decision.Advance)?.P0 ?? double.NaN;
        var walked = Record.Stage.Chains.Any(
            plan => plan.Start.IsValid && plan.Proposal.Moves[0].Move is not SpectralCore.Proposals.ListedPoints);
        var report = new StageReport(
            Record.Stage.Kind, Record.Steps * Record.Chains.Length, Record.Tally.Calls,
            walked ? Record.Acceptance : double.NaN, p0, "");
        return new Judged(decision, report);
    }

    public Snapshot Save() => new(State, Record.Save(), Record.FirstFailure, Record.Crashes, _files.Flush());

    /// <summary>Makes the files whole, and returns a copy of what they show.</summary>
    public Sight Look(ImmutableDictionary<string, int> walkers)
    {
        _files.Flush();
        var kept = Record.Stage.Kind == StageKind.Sampling && Record.Steps > 0;
        var best = Record.Chains.Select(chain => chain.Best).MaxBy(point => point.LogPosterior)!;
        return new Sight(
            State, kept ? [.. Record.Digests.Select(digest => new ChainDigest(digest.Save()))] : [], Record.Acceptance, best,
            walkers);
    }
}
