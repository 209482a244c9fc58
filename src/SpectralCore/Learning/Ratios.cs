using Plateau.SpectralCore.Learning.Algebra;
using Plateau.SpectralCore.Methods;

namespace Plateau.SpectralCore.Learning;

/// <summary>The ratio p/q over a kept stage, in units of its mean. A chain stays at a point for about that many steps.</summary>
internal sealed class Ratios
{
    public Ratios(StageRecord record)
    {
        var draw = LearntDraw.Of(record.Stage);
        double[] logs =
        [
            .. record.Chains.SelectMany(chain => chain.Trials).Where(trial => trial.Move == 0)
                .Select(trial => trial.LogPosterior - draw.LogDensity(trial.Position.AsSpan())).Order(),
        ];
        var atHeads = record.Chains.Max(chain => chain.Head.LogPosterior - draw.LogDensity(chain.Head.Position));
        // The largest is left out of the yardstick, which it would otherwise swamp.
        var rest = logs.SkipLast(1).ToArray();
        Largest = Math.Exp(logs.Append(atHeads).Max() - Weights.LogSum(rest)) * rest.Length;
        Spread = rest.Length / Weights.Effective(Weights.Normalised(rest));
    }

    public double Largest { get; }

    /// <summary>The mean square, without the largest.</summary>
    public double Spread { get; }
}
