using MathNet.Numerics.LinearAlgebra;
using Plateau.SpectralCore.Chains;
using Plateau.SpectralCore.Methods;
using Plateau.SpectralCore.Proposals;

namespace Plateau.SpectralCore.Climbing;

/// <summary>
/// Mends guesses of the widths that are wrong by orders of magnitude, before any method relies on them. It steps to both sides of
/// the best start along each parameter, and grows or shrinks the step until ln p changes by a fair amount.
/// </summary>
/// <param name="Handover">With the guesses as mended so far, and the calls so far.</param>
/// <param name="Open">The parameters still in doubt.</param>
internal sealed record ScaleSearch(Handover Handover, ImmutableArray<int> Open, int Rounds) : IJudge
{
    private const int MostRounds = 12;

    // Of the second difference. Correlations make a right guess look many times too wide, but never too narrow.
    private const double LeastCurvature = 0.01;
    private const double MostCurvature = 3000;
    private const double LargestFactor = 100;

    // Starts this far below the references' centre are of no use, even as signs of other peaks.
    private const double Hopeless = 1e4;

    private ChainPoint Best => Handover.Points.MaxBy(point => point.LogPosterior)!;

    public static Stage Begin(Problem problem, Handover handover) =>
        new ScaleSearch(WithinPrior(problem, handover), [.. Enumerable.Range(0, problem.Space.Dimension)], 0)
            .Stage(problem, handover.Stage);

    /// <summary>
    /// Chains of one call each around the references' centre. They run beside the start points, so that guesses which need no
    /// mending hold up no walker for a stage of their own.
    /// </summary>
    public static IEnumerable<ChainPlan> AtCentre(Problem problem) => problem is { Method: Method.Auto, Fast: null }
        ? AroundCentre(problem).Select(point => new ChainPlan(
            ChainPoint.Nowhere(problem.Space), new Proposal(new ListedPoints([.. point])), TrialSteps: 1))
        : [];

    /// <summary>The handover, if the calls of <see cref="AtCentre"/> show that nothing needs mending.</summary>
    public static Handover? Confirmed(Problem problem, Handover handover)
    {
        var results = PointBatch.Results(problem.Space, handover.Trials.Select(Evaluation.Of), AroundCentre(problem));
        var (level, widths) = (results[^1].LogPosterior, Widths(problem, problem.Covariance));
        var holds = Math.Abs(level - handover.Points.Max(point => point.LogPosterior)) < Hopeless && widths.Index().All(each =>
            Factor(results.AsSpan(2 * each.Index, 2), level, Widest(problem, each.Index) / each.Item) == 1);
        return holds ? WithinPrior(problem, handover) : null;
    }

    public Decision Decide(Problem problem, StageRecord record)
    {
        var (results, level) = (PointBatch.Results(problem, record, Points(problem)), Best.LogPosterior);
        // A reference far too wide has scattered the starts, and its centre is then much the better one.
        if (Rounds == 0 && results[^1].LogPosterior - level > Hopeless && record.Best is var centre)
        {
            var anew = this with { Handover = Handover with { Points = [.. Handover.Points.Select(_ => centre)] }, Rounds = 1 };
            return new Decision.Advance(anew.Stage(problem, record.Stage.NextIndex), "moved to the centre of the references");
        }
        double[] factors = [.. Enumerable.Repeat(1.0, problem.Space.Dimension)];
        foreach (var (k, i) in Open.Index())
        {
            var room = Widest(problem, i) / Math.Sqrt(Handover.Covariance[i, i]);
            factors[i] = Factor(results.AsSpan(2 * k, 2), level, room);
        }
        var handover = Rescaled(Handover, factors) with
        {
            Stage = record.Stage.NextIndex,
            Trials = [.. Handover.Trials, .. record.Chains.SelectMany(chain => chain.Trials)],
        };
        var next = new ScaleSearch(handover, [.. Open.Where(i => factors[i] != 1)], Rounds + 1);
        return next.Open.IsEmpty || next.Rounds == MostRounds
            ? new Handoff.ToMethod(handover, "widths checked")
            : new Decision.Advance(next.Stage(problem, handover.Stage), $"{next.Open.Length} widths rescaled");
    }

    private static double Widest(Problem problem, int parameter) => problem.Space.Parameters[parameter].Prior.Width();

    private static double[] Widths(Problem problem, Matrix<double> covariance) =>
        [.. covariance.Diagonal().Select((variance, i) => Math.Min(Math.Sqrt(variance), Widest(problem, i)))];

    private static Handover WithinPrior(Problem problem, Handover handover) => Rescaled(
        handover, [.. Widths(problem, handover.Covariance).Select((width, i) => width / Math.Sqrt(handover.Covariance[i, i]))]);

    private static double[][] AroundCentre(Problem problem)
    {
        double[] centre = [.. problem.Space.Parameters.Select(p => (p.Reference ?? p.Prior).Quantile(0.5))];
        return [.. Widths(problem, problem.Covariance).SelectMany((width, i) => Sides(centre, i, width)), centre];
    }

    private static IEnumerable<double[]> Sides(double[] centre, int parameter, double step) =>
        new[] { step, -step }.Select(double[] (offset) => [.. centre.Select((x, i) => i == parameter ? x + offset : x)]);

    // By what to multiply the step that led to these two sides.
    private static double Factor(ReadOnlySpan<Evaluation> sides, double level, double room)
    {
        var (ahead, behind) = (sides[0].LogPosterior - level, sides[1].LogPosterior - level);
        if (!double.IsFinite(ahead) && !double.IsFinite(behind))
            return 1 / Math.Sqrt(LargestFactor);
        // With one side cut off, its slope cannot be told from its curvature.
        var curvature = Math.Abs(double.IsFinite(ahead + behind) ? ahead + behind : 2 * Math.Max(ahead, behind));
        curvature = curvature < 1e-13 * Math.Abs(level) ? 0 : curvature;
        if (curvature > MostCurvature)
            return Math.Max(1 / Math.Sqrt(curvature), 1 / (LargestFactor * LargestFactor));
        var grown = Math.Min(Math.Min(1 / Math.Sqrt(curvature), LargestFactor), room);
        return curvature < LeastCurvature && grown > 2 ? grown : 1;
    }

    private static Handover Rescaled(Handover handover, double[] factors) => handover with
    {
        Covariance = handover.Covariance.MapIndexed((i, j, value) => value * (factors[i] * factors[j]), Zeros.Include),
    };

    private Stage Stage(Problem problem, int index) =>
        PointBatch.Stage(problem, index, StageKind.Tuning, Points(problem), Best, this, Handover.Findings);

    private double[][] Points(Problem problem)
    {
        var points = Open.SelectMany(i => Sides(Best.Position.ToArray(), i, Math.Sqrt(Handover.Covariance[i, i])));
        double[] centre = [.. problem.Space.Parameters.Select((p, i) => p.Reference?.Quantile(0.5) ?? Best.Row[1 + i])];
        return [.. Rounds == 0 ? points.Append(centre) : points];
    }
}
