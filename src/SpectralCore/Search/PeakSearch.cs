using MathNet.Numerics.LinearAlgebra;
using Plateau.SpectralCore.Chains;
using Plateau.SpectralCore.Methods;

namespace Plateau.SpectralCore.Search;

/// <summary>
/// The multi-start check for several peaks. Scouts from scattered starts climb and tune by local steps alone. Those that share
/// a peak are merged, those of negligible mass are left out, and what remains once all have settled are the peaks.
/// </summary>
/// <param name="Scouts">Heaviest first.</param>
/// <param name="Bridges">If any, this stage's chains evaluate these; otherwise they are the scouts that still walk.</param>
internal sealed record PeakSearch(ImmutableArray<Scout> Scouts, ImmutableArray<Bridge> Bridges) : IJudge
{
    public const int MostDisputes = 2;

    public static Stage Begin(
        Problem problem, int index, ImmutableArray<ChainPoint> starts, Matrix<double> guess, Findings findings) =>
        Walk(problem, index, [.. starts.Select(start => Scout.At(start, guess))], findings);

    /// <summary>
    /// Sends chains that stay apart to be compared as scouts, each from where it is. Null once that has been tried enough.
    /// </summary>
    /// <param name="others">Further points to send scouts from.</param>
    public static Decision? Dispute(Problem problem, StageRecord record, Matrix<double> guess, params ChainPoint[] others)
    {
        var findings = record.Stage.Findings;
        if (findings.Disputes >= MostDisputes)
            return null;
        var search = Begin(
            problem, record.Stage.Index + 1, [.. record.Chains.Select(chain => chain.Head), .. others], guess,
            findings with { Disputes = findings.Disputes + 1 });
        return new Decision.Advance(search, "the chains stay apart; looking for several peaks");
    }

    public Decision Decide(Problem problem, StageRecord record)
    {
        var (index, findings) = (record.Stage.Index + 1, record.Stage.Findings);
        ImmutableArray<Scout> scouts;
        if (Bridges.IsEmpty)
        {
            var rounds = new Queue<ChainRecord>(record.Chains);
            var walked = Scouts.Select(scout => Walks(scout, Scouts) ? scout.After(rounds.Dequeue(), problem.Space) : scout);
            (scouts, findings) = Sifting.Sift(problem, walked, findings);
            if (Bridge.Among(scouts, problem.Space) is { IsEmpty: false } bridges)
            {
                ImmutableArray<ChainPlan> plans = [.. bridges.Select(bridge => bridge.Plan(scouts, problem.Space))];
                return Then(new Stage(index, StageKind.Search, plans, Bridge.Steps, new PeakSearch(scouts, bridges), findings));
            }
        }
        else
        {
            scouts = Sifting.Merge(Scouts, Bridges.Where((bridge, i) => bridge.Holds(Scouts, record.Chains[i])));
        }
        return scouts.Any(scout => Walks(scout, scouts))
            ? Then(Walk(problem, index, scouts, findings))
            : SearchResult.Conclude(problem, record, scouts, findings);

        Decision Then(Stage next) =>
            new Decision.Advance(
                next, $"{scouts.Length} chains not yet merged, {scouts.Count(scout => !scout.IsCalm)} still climbing");
    }

    // A calm scout waits while all the others climb: it has nobody to be compared with, and may never have.
    private static bool Walks(Scout scout, ImmutableArray<Scout> all) =>
        !scout.Tuner.IsStuck && !scout.IsSettled && (scout.Tuner.Calm < 2 || all.Count(other => other.IsCalm) > 1);

    private static Stage Walk(Problem problem, int index, ImmutableArray<Scout> scouts, Findings findings)
    {
        var walking = scouts.Where(scout => Walks(scout, scouts)).ToArray();
        // All chains of a stage have one length. The shortest wanted keeps climbers from paying for another's long round.
        var steps = CheckSchedule.After(walking.Min(scout => scout.Tuner.Length));
        var trials = problem.Method == Method.Auto ? Math.Min(steps, 1_000_000 / (walking.Length * problem.Space.RowWidth)) : 0;
        return new Stage(
            index, StageKind.Search,
            [.. walking.Select(scout => new ChainPlan(scout.Head, scout.Tuner.Proposal(), TrialSteps: trials))],
            steps, new PeakSearch(scouts, []), findings);
    }
}
