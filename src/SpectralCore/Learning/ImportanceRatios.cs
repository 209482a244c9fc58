using Plateau.SpectralCore.Algebra;
using Plateau.SpectralCore.Methods;

namespace Plateau.SpectralCore.Learning;

/// <summary>The ratio p/q over a kept stage, in units of its mean. A chain stays at a point for about that many steps.</summary>
internal static class ImportanceRatios
{
    // The fewest that a good proposal is judged on. A rough one will run for longer, and large ratios are no news in it.
    private const int FewestSteps = 400;

    /// <summary>
    /// Whether one point's ratio is so large that it alone adds half to the mean square, and so to the steps needed.
    /// </summary>
    public static bool HoldSurprise(StageRecord record)
    {
        var draw = IndependenceProposal.Of(record.Stage);
        double[] logs =
        [
            .. record.Chains.SelectMany(chain => chain.Trials).Where(trial => trial.Move == 0)
                .Select(trial => trial.LogPosterior - draw.LogDensity(trial.Position.AsSpan())).Order(),
        ];
        var atHeads = record.Chains.Max(chain => chain.Head.LogPosterior - draw.LogDensity(chain.Head.Position));
        // The largest is left out of the yardstick, which it would otherwise swamp.
        var rest = logs.SkipLast(1).ToArray();
        var largest = Math.Exp(logs.Append(atHeads).Max() - Weights.LogSum(rest)) * rest.Length;
        var meanSquare = rest.Length / Weights.Effective(Weights.Normalised(rest));
        var steps = Math.Max(record.Steps * record.Chains.Length, FewestSteps * meanSquare * meanSquare);
        return largest * largest / steps > meanSquare / 2;
    }
}
