using MathNet.Numerics.Statistics;
using Plateau.Formats.Chains;

namespace Plateau.Formats.Checking;

/// <summary>
/// Chooses the steps to drop from the start of a chain. It never looks at the verdict: a search for the cut that passes would cut
/// away any drift or jump. It drops only an approach from outside the region that the chain's second half fills.
/// </summary>
internal static class BurnInChoice
{
    private const double OutsideSigmas = 3;
    private const int FewestPoints = 16;

    // The share of the chain by which the approach must be over. A low ln posterior proves that a stretch is no part of the
    // posterior; a stretch elsewhere at a usual ln posterior is rather another peak, and must stay in the test.
    private const double ShareByLogPosterior = 0.4;
    private const double ShareWithoutLogPosterior = 0.25;
    private const double ShareAgainstLogPosterior = 0.1;
    private const double MostMargin = 0.1;

    public static long Of(ScannedChain chain, ChainLayout layout, double? fraction, Remarks remarks)
    {
        var warmUp = chain.WarmUp < chain.Steps ? chain.WarmUp : 0;
        if (warmUp > 0)
            remarks.Notes.Add($"The burn-in of {chain.Name} includes the {warmUp} warm-up draws that CmdStan saved.");
        if (fraction is { } given)
            return warmUp + (long)(given * (chain.Steps - warmUp));
        if (layout.BurnInRemoved)
            return warmUp;
        var steps = Math.Max(warmUp, Approach(chain, layout, warmUp));
        if (chain.LastUpdate <= steps)
            return steps;
        if (chain.LastUpdate <= chain.Steps / 2)
        {
            remarks.Notes.Add($"The burn-in of {chain.Name} ends at its last proposal update, after {chain.LastUpdate} steps.");
            return chain.LastUpdate;
        }
        remarks.Warnings.Add(
            $"The proposal of {chain.Name} was still updated after {chain.LastUpdate} of {chain.Steps} steps. The steps "
            + "before are kept, though they are not strictly Markovian; --burn-in drops them.");
        return steps;
    }

    private static long Approach(ScannedChain chain, ChainLayout layout, long from)
    {
        var (profile, width) = (chain.Profile, 1 + layout.Parameters.Length);
        var first = (int)((from + profile.BlockSize - 1) / profile.BlockSize);
        var length = profile.Blocks - first;
        if (length < FewestPoints)
            return 0;
        var hasLogPosterior = profile.Variance(0) != 0;
        var longest = 0.0;
        for (var column = 0; column < profile.Width; column++)
        {
            if (column % width > 0 && layout.Parameters[column % width - 1].Kind == ParameterKind.Derived)
                continue;
            var share = column % width == 0 ? ShareByLogPosterior
                : hasLogPosterior ? ShareAgainstLogPosterior
                : ShareWithoutLogPosterior;
            var arrival = Arrival(profile.Thinned(column)[first..]);
            if (arrival <= share * length)
                longest = Math.Max(longest, arrival + Math.Min(arrival, MostMargin * length));
        }
        return longest == 0 ? 0 : (first + (long)longest) * profile.BlockSize;
    }

    /// <summary>
    /// Where a series that starts far from its later values first crosses their median; zero if it starts among them.
    /// </summary>
    private static int Arrival(double[] series)
    {
        var later = series[(series.Length / 2)..];
        var (median, sd) = (later.Median(), later.StandardDeviation());
        var side = series[0] - median;
        return Math.Abs(side) > OutsideSigmas * sd ? Array.FindIndex(series, value => (value - median) * side <= 0) : 0;
    }
}
