using Plateau.SpectralCore.Chains;
using Plateau.SpectralCore.Learning.Regression;
using Plateau.SpectralCore.Methods;
using Plateau.SpectralCore.Randomness;

namespace Plateau.SpectralCore.Learning;

/// <summary>Learns from a stage that has ended, and chooses what follows: more learning, kept chains, or the recipe.</summary>
internal sealed class Review
{
    // The learning is sized for a run of this many independent samples, since the stop rule may not shape the chains.
    private const double Horizon = 1000;
    private const int MostRounds = 60;
    private const double Growth = 0.35;
    // Multiplications; about a millisecond.
    private const double WorkPerCall = 1e7;
    private const double SlightDiscovery = 0.003;
    private const double ClearDiscovery = 0.15;
    private const double GreatDiscovery = 0.5;
    private const double HopelessMismatch = 0.8;

    private readonly Problem _problem;
    private readonly LearntDraw _draw;
    private readonly Trend _before;
    private readonly Lesson[] _lessons;
    private readonly Course _course;

    public Review(Problem problem, StageRecord record, Memory memory)
    {
        (_problem, _draw, _before) = (problem, LearntDraw.Of(record.Stage), memory.Trend);
        var peaks = _draw.Patches.GroupBy(patch => patch.Peak, (_, patches) => patches.ToArray()).ToArray();
        var chains = record.Chains.Where((_, i) => record.Stage.Chains[i].Proposal.Moves[0].Move is LearntDraw).ToArray();
        var trials = chains.SelectMany(chain => chain.Trials).OrderBy(trial => trial.Step).ToArray();
        var heads = Array.ConvertAll(chains, chain => chain.Head);
        // A kept chain may have stuck at a point that came too late to be a trial.
        var stuck = record.Stage.Kind == StageKind.Sampling ? heads : [];
        var fresh = trials.Where(trial => trial.Move == 0).Select(Sample.Of).Concat(stuck.Select(Sample.Of)).ToLookup(PeakOf);
        var audits = peaks.Select((patches, k) => Audit.Of(_draw, patches[0], [.. fresh[k]])).ToArray();
        memory = memory.With(trials.Select(Sample.Of).Concat(heads.Select(Sample.Of)), record.Tally.Calls) with
        {
            Trend = _before.After(audits.Max(audit => audit.Mismatch), audits.Max(audit => audit.Discovery)),
            Strays = [.. memory.Strays, .. stuck.Where(IsRemote).Take(LearningRound.MostChains)],
        };

        var (known, work) = (memory.Samples.ToLookup(PeakOf), WorkPerCall * trials.Length / peaks.Length);
        // Chains' streams are keyed from zero up, so these keys are free.
        _lessons = [.. peaks.Select((patches, k) => Lesson.Learn(
            problem.Space, patches, [.. known[k]], audits[k].Level, work,
            new StreamKey(problem.Seed, record.Stage.Index, -1 - k)))];

        // A chain left far below every peak may lie where no proposal will ever reach, and would then never move.
        var lowest = _lessons.Min(lesson => lesson.Level) - Lesson.Depth(Dimension);
        var best = heads.MaxBy(head => head.LogPosterior)!;
        _course = new Course(
            record.Stage.NextIndex, [.. heads.Select(head => head.LogPosterior < lowest ? best : head)], memory,
            record.Stage.Findings);
    }

    private int Dimension => _problem.Space.Dimension;

    private Memory Memory => _course.Memory;

    private double Mismatch => Memory.Trend.Mismatch;

    // Kept chains that were given up are not held against the learning, which may then go on for a while.
    private long Spent => Memory.Calls - Memory.Restarts * (Memory.Owed + 5 * AuditCalls);

    // Enough calls to try a stand-in on.
    private int AuditCalls => 40 + 2 * Dimension;

    public Decision Next()
    {
        var (batch, spent) = (_lessons.Sum(Batch), IsSpent());
        var pays = Saving() > batch;
        var ready = _lessons.All(lesson => lesson.Sober is not null) && !StillGrows(spent)
            && (spent ? Mismatch < HopelessMismatch : !pays && !FindsTails());
        if (spent && !ready)
            return _course.FallBack(_problem, _lessons[0].Bold);

        // Strays wait for a stand-in that is good enough to judge them by.
        var due = ready || Mismatch < 0.5;
        var strays = due ? Memory.Strays.Where(stray => !Strays.IsExplained(stray, _draw)).ToArray() : [];
        var course = due ? _course with { Memory = Memory with { Strays = [] } } : _course;
        var note = Mismatch < 1 ? $"stand-in off by {100 * Mismatch:F0}%" : "seeking the peak";
        if (ready && strays.Length == 0)
            return new Decision.Advance(KeptRound.Begin(_problem, course, _lessons, Mismatch), $"{note}; proposal frozen");
        var calls = pays ? batch : Math.Max(_lessons.Length * AuditCalls, batch / 2);
        var patches = _lessons.Select(lesson => lesson.ToLearn());
        return new Decision.Advance(LearningRound.Begin(_problem, course, patches, calls, strays), note);
    }

    private int PeakOf(Sample sample) => _draw.PeakOf(sample.Position.AsSpan());

    private bool IsRemote(ChainPoint point) => _draw.Patches.All(patch =>
        patch.StandIn.Region.Nearest(patch.Unwrapped(_draw.Space, point.Position)).Distance > 2 * Ground.Radius(Dimension));

    // The calls that another round should spare the kept chains. A mismatch costs the more, the nearer it is to one.
    private double Saving() =>
        Math.Clamp(3 * Memory.Trend.Progress, 0.36, 1) * Horizon * Mismatch / ((1 - Mismatch) * (1 - Mismatch));

    // Tails are followed until two rounds running find no more of them. A rough fit always seems to find some, hence the limit.
    private bool FindsTails() => Math.Max(_before.Discovery, Memory.Trend.Discovery) > SlightDiscovery
        && Spent < Horizon + 3 * Lesson.QuadraticCalls(Dimension);

    // Along a very thin ridge each round finds much new mass, and far out; mere misfit gives at most twice the mismatch. Chains
    // frozen then would pass on the part found so far. Once the calls are spent, only strong growth is worth the recipe's cost.
    private bool StillGrows(bool spent) => new[] { _before, Memory.Trend }.Any(trend =>
        trend.Discovery > (spent ? GreatDiscovery : ClearDiscovery)
        && (trend.Discovery > 2.5 * trend.Mismatch || Memory.Rounds >= MostRounds));

    private bool IsSpent()
    {
        var budget = _lessons.Length * (3000 + 8 * Lesson.QuadraticCalls(Dimension));
        var hopeless = Math.Min(_before.Mismatch, Mismatch) > HopelessMismatch;
        return Memory.Rounds >= MostRounds || Spent >= (hopeless ? budget / 2 : budget);
    }

    private int Batch(Lesson lesson)
    {
        var quadratic =
            lesson is { Sober: not null, Error: < Regress.SmallError, Bold.StandIn: { Fence: null, Height.Units: 0 } };
        if (quadratic && Memory.Rounds < 4)
            return AuditCalls;
        var least = Math.Max(lesson.Sober is null ? 0 : AuditCalls, Lesson.QuadraticCalls(Dimension) * 2 / 3);
        return Math.Max(least, (int)(Growth * lesson.Useful));
    }
}
