using Plateau.SpectralCore.Chains;
using Plateau.SpectralCore.Diagnostics;

namespace Plateau.Report;

/// <summary>A column's periodogram, averaged in bins of equal width in ln j, with the fitted template.</summary>
internal sealed record Spectrum(SpectralFit Fit, double[] Modes, double[] Power, double[] Template)
{
    // Some 25 bins to a decade; the lowest modes keep a bin each.
    private const double BinGrowth = 1.1;

    /// <summary>Only chains of one length can be pooled, so of unequal ones this takes those that hold the most steps.</summary>
    public static Spectrum Of(IEnumerable<ChainDigest> chains, int column)
    {
        var alike = chains.GroupBy(chain => (chain.Steps, chain.BlockSize)).MaxBy(group => group.Sum(chain => chain.Steps))!;
        var fit = SpectralTest.Fit([.. alike], column);
        var periodogram = fit.Periodogram.Power;
        List<double> modes = [], power = [];
        for (int first = 1, last; first <= periodogram.Length; first = last + 1)
        {
            last = Math.Min((int)(first * BinGrowth), periodogram.Length);
            var sum = 0.0;
            foreach (var value in periodogram[(first - 1)..last])
                sum += value;
            modes.Add(Math.Sqrt((double)first * last));
            power.Add(sum / (last - first + 1));
        }
        return new Spectrum(fit, [.. modes], [.. power], [.. modes.ConvertAll(fit.Template.At)]);
    }
}
