using Plateau.SpectralCore.Climbing;
using Plateau.SpectralCore.Learning;
using Plateau.SpectralCore.Optimisation;
using Plateau.SpectralCore.Probing;
using Plateau.SpectralCore.Refinement;
using Plateau.SpectralCore.Search;

namespace Plateau.SpectralCore.Methods;

/// <summary>The one place that knows every part of the sampler, and says which takes over from which.</summary>
internal static class MethodChoice
{
    /// <summary>The judge's decision, after the checks that every method's chains must pass.</summary>
    public static Decision Decide(Problem problem, StageRecord record)
    {
        var judged = record.Stage.Judge.Decide(problem, record);
        var decision = judged is Decision.Finish { Verdict.Outcome: Outcome.Converged }
            ? Coverage.Objection(problem, record) ?? judged
            : judged;
        // The probes' calls speak only of the chains that they set out from.
        decision = Follow(problem, Probes.Before(decision, problem, record) ?? decision) switch
        {
            Decision.Advance { Next: { Kind: not StageKind.Probing } next } advance =>
                advance with { Next = next with { Findings = next.Findings with { Probes = null } } },
            Decision.Finish { Verdict: var verdict } => new Decision.Finish(verdict with { Findings = Final(problem, verdict) }),
            var other => other,
        };
        return decision with { Diagnosis = judged.Diagnosis };
    }

    /// <summary>Turns a handoff into the next stage, or into a verdict if there is none.</summary>
    public static Decision Follow(Problem problem, Decision decision) => decision switch
    {
        Handoff.ToSearch { Climbs: true } to => new Decision.Advance(
            ClimbingSearch.Compare(problem, new Handover(to.Stage, to.Starts, to.Guess, to.Findings, [])), to.Note),
        Handoff.ToSearch to =>
            new Decision.Advance(PeakSearch.Begin(problem, to.Stage, to.Starts, to.Guess, to.Findings), to.Note),
        Handoff.ToMethod to when problem.Goal is not null => Optimising.Begin(problem, to.Handover),
        Handoff.ToMethod to when Transfer.IsDue(problem, to.Handover.Findings) =>
            new Decision.Advance(Transfer.Begin(problem, to.Handover), to.Note),
        Handoff.ToMethod to when problem.Method == Method.Recipe => Walk(problem, to.Handover, to.Note),
        Handoff.ToMethod to when LearningStart.NeedsCurvature(problem, to.Handover) =>
            new Decision.Advance(ClimbingSearch.Climb(problem, to.Handover), to.Note),
        Handoff.ToMethod to => new Decision.Advance(LearningStart.Begin(problem, to.Handover), to.Note),
        Handoff.ToClimb to when problem.Space.Dimension > Ascent.MostFull || problem.Fast is not null =>
            new Decision.Advance(ClimbingSearch.Climb(problem, to.Handover), to.Note),
        Handoff.ToClimb to => new Decision.Advance(Climb.Begin(problem, to.Handover), to.Note),
        Handoff.ToRecipe to => Walk(problem, to.Handover, to.Note),
        _ => decision,
    };

    private static Decision Walk(Problem problem, Handover handover, string note) => handover.Findings.Peaks.Length > 1
        ? Verdicts.SeveralPeaks(problem, handover.Findings)
        : new Decision.Advance(Recipe.Begin(problem, handover), note);

    private static Findings Final(Problem problem, Verdict verdict) =>
        (verdict.Outcome == Outcome.Converged ? Probes.Noted(problem, verdict.Findings) : verdict.Findings) with
        {
            Probes = null,
            Profiles = [],
        };
}
