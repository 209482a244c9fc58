using MathNet.Numerics.LinearAlgebra;
using Plateau.SpectralCore.Algebra;
using Plateau.SpectralCore.Chains;
using Plateau.SpectralCore.Methods;
using Plateau.SpectralCore.Priors;

namespace Plateau.SpectralCore.Climbing;

/// <summary>Climbs from a start far below the peak, and then hands the campaign's method a start and a covariance.</summary>
/// <param name="Others">Starts that may lie on other peaks. They are handed on.</param>
internal sealed record Climb(Unbounded Coordinates, Ascent Ascent, ImmutableArray<ChainPoint> Others) : IJudge
{
    private const int MostStencils = 40;

    public static Stage Begin(Problem problem, Handover handover)
    {
        var (start, guess, findings) = (handover.Points[0], handover.Covariance, handover.Findings);
        var (coordinates, dimension) = (Unbounded.At(problem.Space, start.Position, (_, _) => true), problem.Space.Dimension);
        var frame = Matrix<double>.Build.Dense(
            dimension, dimension,
            (i, j) => i == j ? Math.Min(Math.Sqrt(guess[i, i]), coordinates.LongestStep(problem.Space, i) / 4) : 0);
        var ascent = new Ascent(Vector<double>.Build.Dense(dimension), frame, IsFull: dimension <= Ascent.MostFull);
        return new Climb(coordinates, ascent, handover.Points[1..])
            .Stage(problem, handover.Stage, start, findings with { Climbs = findings.Climbs + 1 });
    }

    public Decision Decide(Problem problem, StageRecord record)
    {
        var (next, best) = (Ascent.After(problem.Space, Coordinates, PointBatch.Results(problem, record, Points())), record.Best);
        // The posterior's mass lies about D/2 below its top, and a funnel's top is no place to start from.
        var arrived = next is { Step: not null, FitsFrame: true } && next.Gain < problem.Space.Dimension;
        if (!arrived && next.Stencils < MostStencils)
        {
            var stage = (this with { Ascent = next }).Stage(problem, record.Stage.NextIndex, best, record.Stage.Findings);
            return new Decision.Advance(stage, "climbing");
        }
        var slopes = Coordinates.Slopes(best.Position);
        var frame = next.Frame.MapIndexed((i, _, length) => length * Math.Max(slopes[i], 1e-30), Zeros.Include);
        var handover = new Handover(
            record.Stage.NextIndex, [.. Enumerable.Repeat(best, problem.Chains), .. Others],
            Ellipsoid.Steadied(frame.TransposeAndMultiply(frame)), record.Stage.Findings,
            [.. record.Chains.SelectMany(chain => chain.Trials)]);
        return new Handoff.ToMethod(handover, "climbed to the peak");
    }

    private double[][] Points() => [.. Ascent.Points().Select(Coordinates.Position)];

    private Stage Stage(Problem problem, int index, ChainPoint best, Findings findings) => PointBatch.Stage(
        problem, index, StageKind.Tuning, Points(), best, this, findings);
}
