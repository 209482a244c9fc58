using Plateau.SpectralCore.Chains;
using Plateau.SpectralCore.Methods;

namespace Plateau.SpectralCore.Probing;

/// <summary>Runs tracers side by side, one batch of calls at a time, until all have ended.</summary>
/// <param name="Calls">The probes' calls so far, as far as they are kept to learn from.</param>
internal sealed record Tracing(ImmutableArray<Tracer> Tracers, ImmutableArray<Evaluation> Calls) : IJudge
{
    // They are stored with every stage.
    private const int MostValues = 30_000;

    public Stage Stage(Problem problem, int index, ChainPoint known, Findings findings)
    {
        var held = problem.Fast is { Slow: var slow }
            ? this with { Tracers = [.. Tracers.Select(tracer => tracer with { Ascent = tracer.Ascent.Holding(slow) })] }
            : this;
        return PointBatch.Stage(problem, index, StageKind.Probing, held.Points(), known, held, findings);
    }

    public Decision Decide(Problem problem, StageRecord record)
    {
        var (results, tracers, at) = (PointBatch.Results(problem, record, Points()), Tracers.ToBuilder(), 0);
        foreach (var (k, tracer) in Tracers.Index().Where(each => !each.Item.IsDone))
            tracers[k] = tracer.After(problem.Space, results[at..(at += tracer.Ascent.Points().Count())]);
        var next = new Tracing(
            tracers.ToImmutable(),
            [.. Calls.Concat(results.Where(call => call.IsValid)).TakeLast(MostValues / problem.Space.Dimension)]);
        var findings = record.Stage.Findings;
        if (!tracers.All(tracer => tracer.IsDone))
        {
            return new Decision.Advance(
                next.Stage(problem, record.Stage.NextIndex, record.Best, findings),
                "following the posterior outward");
        }
        findings = findings with
        {
            Probes = new ProbeReport(next.Calls, IsComplete: true),
            Profiles = [.. findings.Profiles, .. tracers.Select(tracer => tracer.Profile)],
        };
        return new Decision.Resume(findings, $"followed the posterior in {tracers.Count} directions");
    }

    private double[][] Points() => [.. Tracers.Where(tracer => !tracer.IsDone)
        .SelectMany(tracer => tracer.Ascent.Points().Select(tracer.Profile.Coordinates.Position))];
}
