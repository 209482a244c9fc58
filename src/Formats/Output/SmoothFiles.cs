using Plateau.Messages.Campaigns;
using Plateau.SpectralCore.Emulation;

namespace Plateau.Formats.Output;

/// <summary>The smooth sample as GetDist's root <c>smooth</c>: one chain, with its names and bounds.</summary>
internal static class SmoothFiles
{
    public const string Root = "smooth";
    public const string SampleName = $"{Root}_1.txt";

    /// <summary>Without a sample, any earlier one is removed.</summary>
    public static void Write(string folder, Campaign campaign, SmoothSample? sample)
    {
        foreach (var name in SideFiles.Descriptions.Select(suffix => Root + suffix).Prepend(SampleName))
            File.Delete(Path.Combine(folder, name));
        if (sample is null)
            return;
        ImmutableArray<string> derived = [.. sample.Derived.Select(k => campaign.Likelihood.Derived[k])];
        var likelihood = campaign.Likelihood with { Derived = derived, Scores = 0 };
        SideFiles.WriteDescription(folder, campaign with { Likelihood = likelihood }, Root, "label=emulated");
        var (ranges, first) = (derived.Select(campaign.RangeOf).ToArray(), 1 + likelihood.Sampled.Length);
        using var file = new ChainFile(Path.Combine(folder, SampleName), sample.Rows[0].Row.Length);
        foreach (var (weight, row) in sample.Rows)
        {
            // The fit does not know a derived parameter's bounds.
            for (var k = 0; k < ranges.Length; k++)
                row[first + k] = Math.Min(Math.Max(row[first + k], ranges[k].Min), ranges[k].Max);
            file.Add(row, weight);
        }
        file.Flush();
    }
}
