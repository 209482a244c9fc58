using Plateau.Messages.Campaigns;
using Plateau.SpectralCore.Chains;

namespace Plateau.Formats.Output;

/// <summary>The small files that GetDist and Cobaya read beside the chains.</summary>
public static class SideFiles
{
    internal const string CovarianceName = "chain.covmat";

    /// <summary>The property that says how many of the last columns are no parameters.</summary>
    internal const string ScoresKey = "scores";

    internal static readonly string[] Descriptions = [".paramnames", ".ranges", ".properties.ini"];

    /// <param name="properties">Further lines for GetDist.</param>
    public static void WriteDescription(string folder, Campaign campaign, string root = "chain", params string[] properties)
    {
        string Named(string name, string mark) => campaign.Labels.TryGetValue(name, out var label)
            ? $"{name}{mark}\t{ForGetDist(label)}"
            : name + mark;

        var (parameters, derived) = (campaign.Problem.Space.Parameters, campaign.Likelihood.Derived);
        var constants = campaign.Ranges.Where(
            p => p.Min == p.Max && !derived.Contains(p.Name) && p.Name.Length > 0 && !p.Name.Any(char.IsWhiteSpace));
        Write(folder, $"{root}.paramnames",
            [.. parameters.Select(p => Named(p.Name, "")), .. derived.Select(name => Named(name, "*"))]);
        Write(folder, $"{root}.ranges",
        [
            .. parameters.Select(p => $"{p.Name} {Bound(p.Prior.Min)} {Bound(p.Prior.Max)}{(p.Periodic ? " periodic" : "")}"),
            .. derived.Select(campaign.RangeOf).Concat(constants).Select(p => $"{p.Name} {Bound(p.Min)} {Bound(p.Max)}"),
        ]);
        string[] scores = campaign.Likelihood.Scores > 0 ? [$"{ScoresKey}={campaign.Likelihood.Scores}"] : [];
        Write(folder, $"{root}.properties.ini", ["burn_removed=T", .. scores, .. properties]);
    }

    /// <summary>The covariance of the sampled parameters over all kept chains. Without any, the file is removed.</summary>
    /// <param name="chains">With periodic columns unwrapped.</param>
    public static void WriteCovariance(string folder, ImmutableArray<string> sampled, IReadOnlyList<ChainDigest> chains)
    {
        if (chains.Count == 0)
        {
            File.Delete(Path.Combine(folder, CovarianceName));
            return;
        }
        var means = sampled.Select((_, i) => chains.Average(chain => chain.Mean(1 + i))).ToArray();
        var covariance = chains.Select(chain => chain.CovarianceMatrix(1, sampled.Length).MapIndexed(
            (i, j, within) => within + (chain.Mean(1 + i) - means[i]) * (chain.Mean(1 + j) - means[j]),
            MathNet.Numerics.LinearAlgebra.Zeros.Include)).Aggregate((a, b) => a + b) / chains.Count;
        Write(folder, CovarianceName,
            [$"# {string.Join(' ', sampled)}", .. covariance.EnumerateRows().Select(row => string.Join(' ', row))]);
    }

    // It reads ! as a backslash and # as the start of a comment. A negative space can go, and the others have look-alikes.
    private static string ForGetDist(string label) =>
        label.ReplaceLineEndings(" ").Replace(@"\!", "{}").Replace('!', '\u01C3').Replace(@"\#", "#").Replace('#', '\u266F');

    private static string Bound(double bound) => double.IsFinite(bound) ? $"{bound:R}" : "N";

    private static void Write(string folder, string name, IEnumerable<string> lines) =>
        WholeFile.Write(Path.Combine(folder, name), string.Concat(lines.Select(line => line + '\n')));
}
