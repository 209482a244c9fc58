using MathNet.Numerics;
using MathNet.Numerics.Statistics;
using Plateau.SpectralCore.Chains;
using Plateau.SpectralCore.Diagnostics;

namespace Plateau.Formats.Checking;

/// <summary>
/// Corrects a test that took an ensemble's walkers for independent chains. Walkers steer one another, and the series of their
/// mean holds every correlation between them (Goodman and Weare 2010). A fit to that one series is noisy, so its power is
/// compared with the walkers' own, mode by mode, and their P0 is raised by any excess.
/// </summary>
internal static class Ensembles
{
    // The plateau that one chain must show. Walkers share their start and their history, so more of them do not shorten it.
    private const double PlateauModes = 20;
    private const double PlateauModesPerEnsemble = 4;
    private const double ExcessChance = 1e-4;

    public static Diagnosis Correct(Diagnosis walkers, Pieces pieces, double target)
    {
        var means = pieces.Equal.ConvertAll(piece => piece.Mean!);
        var modes = Math.Max(PlateauModes / means.Count, PlateauModesPerEnsemble);
        var columns = walkers.Columns.Select(column => Correct(column, pieces.Digests, means)).ToList();
        // The factor by which the run must grow for a column to pass; zero for a derived one that is constant.
        var growths = columns.ConvertAll(c => double.IsFinite(c.R) ? Math.Max(c.R / target, modes / Math.Max(c.JStar, 1)) : 0);
        var (worst, growth) = growths.Index().MaxBy(column => column.Item);
        var corrected = walkers with { Columns = [.. columns.Select((c, i) => c with { Passed = c.Passed && growths[i] < 1 })] };
        if (growth < 1)
            return corrected;
        corrected = corrected with { StepsToGo = Math.Max(walkers.StepsToGo, 1 + (long)(walkers.Steps * (growth - 1))) };
        var shortfall = columns[worst].JStar <= modes ? Shortfall.NoPlateau : Shortfall.TooFewSamples;
        return walkers.Passed ? corrected with { Shortfall = shortfall, Worst = worst } : corrected;
    }

    private static ColumnDiagnosis Correct(ColumnDiagnosis column, IReadOnlyList<ChainDigest> walkers, List<ChainDigest> means)
    {
        var (own, common) = (Power(walkers, column.Column), Power(means, column.Column));
        // Were the walkers independent, this would be 1 over any band of modes, and scatter as a gamma variable does.
        double Ratio(Range band) => walkers.Count / means.Count * common.Take(band).Sum() / own.Take(band).Sum();
        var plateau = (int)Math.Min(Math.Max(column.JStar, PlateauModes), own.Length);
        var (excess, jStar) = (Math.Max(Ratio(..plateau), 1), column.JStar);
        if (!double.IsFinite(excess))
            return column;
        // A slow motion of the whole ensemble is faint in each walker, and stands out in the lowest modes of their mean.
        var usual = Math.Max(Ratio((plateau / 2)..plateau), 1);
        for (var modes = plateau / 2; modes >= 1; modes /= 2)
        {
            var (ratio, count) = (Ratio(..modes), modes * means.Count);
            if (ratio > excess && SpecialFunctions.GammaUpperRegularized(count, count * ratio / usual) < ExcessChance)
                (excess, jStar) = (ratio, Math.Min(jStar, modes));
        }
        return column with { P0 = column.P0 * excess, R = column.R * excess, JStar = jStar };
    }

    /// <summary>The pooled periodogram in the column's own units.</summary>
    private static double[] Power(IReadOnlyList<ChainDigest> chains, int column)
    {
        var variance = chains.Average(chain => chain.Variance(column))
            + chains.Select(chain => chain.Mean(column)).PopulationVariance();
        return [.. SpectralTest.Fit(chains, column).Periodogram.Power.ToArray().Select(power => power * variance)];
    }
}
