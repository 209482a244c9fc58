using Plateau.SpectralCore.Learning;
using Plateau.SpectralCore.Refinement;
using Plateau.SpectralCore.Search;

namespace Plateau.SpectralCore.Methods;

/// <summary>The one place that knows every part of the sampler, and says which takes over from which.</summary>
internal static class MethodChoice
{
    /// <summary>The judge's decision, after the checks that every method's chains must pass.</summary>
    public static Decision Decide(Problem problem, StageRecord record)
    {
        var decision = record.Stage.Judge.Decide(problem, record);
        if (decision is Decision.Finish { Verdict.Outcome: Outcome.Converged }
            && Coverage.Objection(problem, record) is { } objection)
        {
            decision = objection with { Diagnosis = decision.Diagnosis };
        }
        return Follow(problem, decision);
    }

    /// <summary>Turns a handoff into the next stage, or into a verdict if there is none. Other decisions stay.</summary>
    public static Decision Follow(Problem problem, Decision decision)
    {
        var followed = decision switch
        {
            Handoff.ToSearch to =>
                new Decision.Advance(PeakSearch.Begin(problem, to.Stage, to.Starts, to.Guess, to.Findings), to.Note),
            Handoff.ToMethod to when problem.Method == Method.Recipe => Walk(problem, to.Handover, to.Note),
            Handoff.ToMethod to when LearningStart.IsTooLarge(problem, to.Handover) =>
                Walk(problem, LearningStart.Declined(to.Handover), to.Note),
            Handoff.ToMethod to => new Decision.Advance(LearningStart.Begin(problem, to.Handover), to.Note),
            Handoff.ToRecipe to => Walk(problem, to.Handover, to.Note),
            _ => decision,
        };
        return followed with { Diagnosis = decision.Diagnosis };
    }

    private static Decision Walk(Problem problem, Handover handover, string note) => handover.Findings.Peaks.Length > 1
        ? Verdicts.SeveralPeaks(problem, handover.Findings)
        : new Decision.Advance(Recipe.Begin(problem, handover), note);
}
