using MathNet.Numerics.LinearAlgebra;
using Plateau.SpectralCore.Methods;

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

    private Chains.ChainPoint Best => Handover.Points.MaxBy(point => point.LogPosterior)!;

    public static Stage Begin(Problem problem, Handover handover)
    {
        var cuts = problem.Space.Parameters.Select(
            (p, i) => Math.Min(1, Widest(problem, i) / Math.Sqrt(handover.Covariance[i, i])));
        return new ScaleSearch(Rescaled(handover, [.. cuts]), [.. Enumerable.Range(0, problem.Space.Dimension)], 0)
            .Stage(problem, handover.Stage);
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
            factors[i] = Factor(results[2 * k].LogPosterior - level, results[2 * k + 1].LogPosterior - level, level, room);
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

    // By what to multiply a step that changed ln p by this much on either side.
    private static double Factor(double ahead, double behind, double level, double room)
    {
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
        var points = Open.SelectMany(i => new[] { 1, -1 }.Select(side =>
        {
            var point = Best.Position.ToArray();
            point[i] += side * Math.Sqrt(Handover.Covariance[i, i]);
            return point;
        }));
        double[] centre = [.. problem.Space.Parameters.Select((p, i) => p.Reference?.Quantile(0.5) ?? Best.Row[1 + i])];
        return [.. Rounds == 0 ? points.Append(centre) : points];
    }
}
