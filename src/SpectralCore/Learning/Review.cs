using Plateau.SpectralCore.Learning.Regression;
using Plateau.SpectralCore.Methods;
using Plateau.SpectralCore.Randomness;
using Plateau.SpectralCore.Refinement;

namespace Plateau.SpectralCore.Learning;

/// <summary>Learns from a stage that has ended, and chooses what follows: more learning, kept chains, or the recipe.</summary>
internal sealed class Review
{
    // The learning is sized for a run of this many independent samples, since the stop rule may not shape the chains.
    private const double Horizon = 1000;
    private const int MostRounds = 60;
    private const double WorkPerCall = 1e7;

    private readonly Problem _problem;
    private readonly Lesson[] _lessons;
    private readonly double _mismatch;
    private readonly double _discovery;
    private readonly Course _course;

    public Review(Problem problem, StageRecord record, Memory memory)
    {
        _problem = problem;
        var draw = LearntDraw.Of(record.Stage);
        var peaks = draw.Patches.GroupBy(patch => patch.Peak, (_, patches) => patches.ToArray()).ToArray();
        var trials = record.Chains.SelectMany(chain => chain.Trials).OrderBy(trial => trial.Step).ToArray();
        var heads = record.Chains.Select(chain => chain.Head).ToArray();
        // A kept chain may have stuck at a point that came too late to be a trial.
        var witnesses = record.Stage.Kind == StageKind.Sampling ? heads.Select(Sample.Of) : [];
        var fresh = trials.Where(trial => trial.Move == 0).Select(Sample.Of).Concat(witnesses).ToLookup(PeakOf);
        var audits = peaks.Select((patches, k) => Audit.Of(draw, patches[0], [.. fresh[k]])).ToArray();
        (_mismatch, _discovery) = (audits.Max(audit => audit.Mismatch), Math.Max(memory.Trend.Discovery, audits.Max(audit => audit.Discovery)));

        memory = memory.With(trials.Select(Sample.Of).Concat(heads.Select(Sample.Of)), record.Tally.Calls)
            with { Trend = memory.Trend.After(_mismatch, audits.Max(audit => audit.Discovery)) };
        var known = memory.Samples.ToLookup(PeakOf);
        var work = 1 * WorkPerCall * trials.Length / peaks.Length;
        // Chains' streams are keyed from zero up, so these keys are free.
        _lessons = [.. peaks.Select((patches, k) => Lesson.Learn(
            problem.Space, patches, [.. known[k]], audits[k].Level, work, new StreamKey(problem.Seed, record.Stage.Index, -1 - k)))];

        // A chain left far below every peak may lie where no proposal will ever reach, and would then never move.
        var (lowest, best) = (_lessons.Min(lesson => lesson.Level) - Lesson.Depth(Dimension), heads.MaxBy(head => head.LogPosterior)!);
        _course = new Course(
            record.Stage.Index + 1, [.. heads.Select(head => head.LogPosterior < lowest ? best : head)], memory, record.Stage.Findings);

        int PeakOf(Sample sample) => draw.PeakOf(sample.Position.AsSpan());
    }

    private int Dimension => _problem.Space.Dimension;

    // A stand-in that fits needs only to be tried on fresh points.
    private int Trial => 40 + 2 * Dimension;

    public Decision Next()
    {
        var (batch, memory) = (_lessons.Sum(Batch), _course.Memory);
        var spent = memory.Rounds >= MostRounds || memory.Calls >= _lessons.Length * (3000 + 8 * Lesson.QuadraticCalls(Dimension));
        // Another round cuts the mismatch by about a third, and a mismatch costs the more steps the nearer it is to one.
        var pays = 3 * Math.Clamp(memory.Trend.Progress, 0.12, 0.33) * Horizon * _mismatch / ((1 - _mismatch) * (1 - _mismatch)) > batch;
        // Tails are followed until two rounds running find no more of them.
        var finds = _discovery > 0.003 && memory.Calls < 1 * Horizon + 3 * Lesson.QuadraticCalls(Dimension);
        var note = _mismatch < 1 ? $"stand-in off by {100 * _mismatch:F0}%" : "seeking the peak";
        if (_lessons.All(lesson => lesson.Sober is not null) && (!(pays || finds) || (spent && _mismatch < 0.8)))
            return new Decision.Advance(KeptRound.Begin(_problem, _course, _lessons, _mismatch), $"{note}; proposal frozen");
        if (spent)
            return FallBack(_problem, _course, _lessons[0].Bold);
        if (!pays)
            batch = Math.Max(_lessons.Length * Trial, batch / 2);
        return new Decision.Advance(LearningRound.Begin(_problem, _course, [.. _lessons.Select(lesson => lesson.ToLearn())], batch), note);
    }

    public static Decision FallBack(Problem problem, Course course, Patch patch)
    {
        var note = $"Learning a proposal did not pay after {course.Memory.Calls} calls, so the recipe took over.";
        var handover = new Handover(
            course.Stage, course.Starts(problem.Chains), patch.StandIn.Height.Chart.Frame.Covariance(), course.Findings.Noting(note), []);
        return new Decision.Advance(Recipe.Begin(problem, handover), "learning does not pay; on with the recipe");
    }

    private int Batch(Lesson lesson) =>
        lesson is { Sober: not null, Error: < Regress.SmallError, Bold.StandIn: { Fence: null, Height.Units: 0 } } && _course.Memory.Rounds < 4
            ? Trial
            : new[] { lesson.Sober is null ? 0 : Trial, Lesson.QuadraticCalls(Dimension) * 2 / 3, (int)(0.35 * lesson.Useful) }.Max();
}
