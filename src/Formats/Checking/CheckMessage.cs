using Plateau.Formats.Chains;
using Plateau.Formats.Text;
using Plateau.SpectralCore.Diagnostics;

namespace Plateau.Formats.Checking;

/// <summary>The outcome of a check in plain words, with what to do next.</summary>
internal static class CheckMessage
{
    /// <param name="chains">The number of chains, or of walkers, that share the steps still needed.</param>
    public static string Of(Diagnosis diagnosis, ChainLayout layout, int chains, double target, ScannedChain? outlier)
    {
        var worst = diagnosis.Columns[diagnosis.Worst];
        var name = layout.Parameters[worst.Column - 1].Name;
        var each = chains > 1 ? $" in all ({(diagnosis.StepsToGo + chains - 1) / chains} for each {Unit(layout)})" : "";
        var longer = $"Run about {diagnosis.StepsToGo} more steps{each}, and check again.";
        return diagnosis.Shortfall switch
        {
            Shortfall.None => $"The test passed: every spectrum has a plateau, and the largest r is "
                + $"{diagnosis.Columns.Max(column => column.R):G2}, under {target}. It cannot see a peak that no chain visited.",
            Shortfall.NeverMoved =>
                $"{name} never moves{(chains > 1 ? " in at least one chain" : "")}. Check its proposal and its start, "
                + "or leave it out with --ignore if it is fixed.",
            Shortfall.NoPlateau when worst.P0 < 2 && worst.JStar > 20 =>
                $"The draws of {name} look independent, but some lie further from the rest than chance allows. Either it drifts "
                + $"or jumps, or it has a heavy tail, which makes its mean hard to know. {longer} It may take more.",
            Shortfall.NoPlateau =>
                $"{name} still drifts or jumps on the scale of the whole chain (j* = {worst.JStar:G3}), so its mean "
                + $"cannot be trusted yet. {longer} It may take more.",
            Shortfall.ChainsDisagree when outlier is not null =>
                $"Part of {outlier.Name} disagrees with the other steps on {name}. {longer} If it has only just started, "
                    + "leave it out.",
            Shortfall.ChainsDisagree =>
                $"The chains disagree on {name} by more than chance allows (R-hat = {worst.RHat:F3}), or one "
                + $"of them hardly moves. {longer}",
            _ => $"The mean of {name} is not known well enough yet: r = {worst.R:G2}, and the target is {target}. {longer}",
        };
    }

    public static string Of(SeparatePeaks peaks, ChainLayout layout)
    {
        var places = peaks.Groups.Select(chains =>
            $"{chains.Average(chain => chain.Mean(peaks.Column)):G4} ({Wording.Count(chains.Count, Unit(layout))})");
        var name = layout.Parameters[peaks.Column - 1].Name;
        return $"The chains sit in {peaks.Groups.Count} peaks that they do not cross, at {name} = {Wording.List(places)}. "
            + "The pooled figures mean nothing, and running longer may not help. Sample each peak by itself, or use a sampler "
            + "that crosses between them.";
    }

    private static string Unit(ChainLayout layout) => layout.Walkers > 1 ? "walker" : "chain";
}
