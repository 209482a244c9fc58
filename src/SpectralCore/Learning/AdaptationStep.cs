using Plateau.SpectralCore.Chains;
using Plateau.SpectralCore.Methods;
using Plateau.SpectralCore.Randomness;

namespace Plateau.SpectralCore.Learning;

/// <summary>What a stage that has ended taught, and what follows: more learning, kept chains, or the recipe.</summary>
/// <param name="Source">The ended stage's proposal.</param>
/// <param name="Before">The trend before that stage.</param>
internal sealed record AdaptationStep(
    Problem Problem, IndependenceProposal Source, Trend Before, ImmutableArray<PeakFits> Peaks, NextStage Next)
{
    public AdaptationState State => Next.State;

    public AdaptationDefaults Defaults => State.Policy.Defaults;

    public int Dimension => Problem.Space.Dimension;

    public double TotalVariation => State.Trend.TotalVariation;

    /// <summary>The calls of learning. Kept chains that were given up are not held against it.</summary>
    public long Spent => State.Calls - State.Restarts * (State.Owed + 5 * ValidationCalls);

    public bool IsSpent
    {
        get
        {
            var budget = Peaks.Length * (Defaults.Budget + Defaults.BudgetInQuadratics * GaussianRules.QuadraticCalls(Dimension));
            var hopeless = Math.Min(Before.TotalVariation, TotalVariation) > Defaults.HopelessVariation;
            return State.Rounds >= Defaults.MostRounds || Spent >= (hopeless ? budget / 2 : budget);
        }
    }

    /// <summary>Whether another round should spare the kept chains more calls than it takes.</summary>
    public bool Pays => Math.Clamp(3 * State.Trend.Progress, Defaults.LeastProgress, 1) * Defaults.Horizon * TotalVariation
        / ((1 - TotalVariation) * (1 - TotalVariation)) > Batch;

    private int ValidationCalls => AdaptationDefaults.ValidationCalls(Dimension);

    private int Batch => Peaks.Sum(peak => BatchFor(peak.Leader));

    /// <summary>Validates the stage's proposal on its calls, and fits every family again.</summary>
    public static AdaptationStep After(Problem problem, StageRecord record, AdaptationState before)
    {
        var source = IndependenceProposal.Of(record.Stage);
        var chains = record.Chains.Where((_, i) => !BarrierCheck.IsPath(record.Stage.Chains[i])).ToArray();
        var trials = chains.SelectMany(chain => chain.Trials).OrderBy(trial => trial.Step).ToArray();
        var heads = Array.ConvertAll(chains, chain => chain.Head);
        // A kept chain may have stuck at a point that came too late to be a trial.
        var stuck = record.Stage.Kind == StageKind.Sampling ? heads : [];
        int PeakOf(Evaluation call) => source.PeakOf(call.Position.AsSpan());

        var fresh = trials.Where(trial => trial.Move == 0).Select(Evaluation.Of).Concat(stuck.Select(Evaluation.Of))
            .ToLookup(PeakOf);
        var state = before.With(trials.Select(Evaluation.Of).Concat(heads.Select(Evaluation.Of)), record.Tally.Calls);
        var (known, count) = (state.Evaluations.ToLookup(PeakOf), source.Components[^1].Peak + 1);
        var work = state.Policy.Defaults.WorkPerCall * trials.Length / count;
        // Chains' streams are keyed from zero up, so these keys are free.
        ImmutableArray<PeakFits> peaks = [.. Enumerable.Range(0, count).Select(k => PeakFits.Of(
            state.Policy, source, k, [.. fresh[k]], [.. known[k]], work,
            new StreamKey(problem.Seed, record.Stage.Index, -1 - k)))];
        state = state with
        {
            Trend = before.Trend.After(peaks.Max(p => p.Validation.TotalVariation), peaks.Max(p => p.Validation.MissedMass)),
            Unassigned = [.. state.Unassigned, .. stuck.Where(point => IsRemote(source, point)).Take(LearningRound.MostChains)],
        };

        // A chain left far below every peak may lie where no proposal will ever reach, and would then never move.
        var lowest = peaks.Min(peak => peak.Leader.Level) - GaussianRules.Depth(problem.Space.Dimension);
        var best = heads.MaxBy(head => head.LogPosterior)!;
        var next = new NextStage(
            record.Stage.NextIndex, [.. heads.Select(head => head.LogPosterior < lowest ? best : head)], state,
            before.Noted(record.Stage.Findings));
        return new AdaptationStep(problem, source, before.Trend, peaks, next);
    }

    public Decision Decide()
    {
        var ready = !State.Policy.Checks.Any(check => check.Objects(this));
        if (IsSpent && !ready)
            return Next.FallBack(Problem, Peaks[0].Leader.Exploratory);

        var due = ready || TotalVariation < Defaults.TellingVariation;
        var apart = due ? State.Unassigned.Where(point => !IsExplained(point)).ToArray() : [];
        var next = due ? Next with { State = State with { Unassigned = [] } } : Next;
        var note = TotalVariation < 1 ? $"the fit matches {100 * (1 - TotalVariation):F0}% of the posterior" : "seeking the peak";
        if (ready && apart.Length == 0)
            return new Decision.Advance(KeptRound.Begin(Problem, next, Peaks), $"{note}; proposal frozen");
        var calls = Pays ? Batch : Math.Max(Peaks.Length * ValidationCalls, Batch / 2);
        var components = Peaks.Select(peak => peak.ToLearn(Defaults));
        return new Decision.Advance(LearningRound.Begin(Problem, next, components, calls, apart), note);
    }

    private static bool IsRemote(IndependenceProposal source, ChainPoint point) => source.Components.All(
        component => component.Distance(source.Space, point.Position) > 2 * GaussianRules.Radius(point.Dimension));

    private bool IsExplained(ChainPoint point) => Source.Components.Any(component => component.Explains(Source.Space, point));

    private int BatchFor(IFamilyFit fit)
    {
        if (fit.IsExact && State.Rounds < Defaults.QuickRounds)
            return ValidationCalls;
        var least = Math.Max(fit.IsReady ? ValidationCalls : 0, GaussianRules.QuadraticCalls(Dimension) * 2 / 3);
        return Math.Max(least, (int)(Defaults.Growth * fit.Useful));
    }
}
