using Plateau.Messages.Campaigns;
using Plateau.SpectralCore.Chains;

namespace Plateau.Formats.Output;

/// <summary>The small files that GetDist and Cobaya read beside the chains.</summary>
public static class SideFiles
{
    internal static readonly string[] Descriptions = [".paramnames", ".ranges", ".properties.ini"];

    /// <param name="properties">Further lines for GetDist.</param>
    public static void WriteDescription(string folder, Campaign campaign, string root = "chain", params string[] properties)
    {
        string Named(string name, string mark) => campaign.Labels.TryGetValue(name, out var label)
            ? $"{name}{mark}\t{label.ReplaceLineEndings(" ")}"
            : name + mark;

        var (parameters, derived) = (campaign.Problem.Space.Parameters, campaign.Likelihood.Derived);
        Write(folder, $"{root}.paramnames",
            [.. parameters.Select(p => Named(p.Name, "")), .. derived.Select(name => Named(name, "*"))]);
        Write(folder, $"{root}.ranges",
        [
            .. parameters.Select(p => $"{p.Name} {Bound(p.Prior.Min)} {Bound(p.Prior.Max)}{(p.Periodic ? " periodic" : "")}"),
            .. derived.Select(name => $"{name} N N"),
        ]);
        Write(folder, $"{root}.properties.ini", ["burn_removed=T", .. properties]);
    }

    /// <summary>The covariance of the sampled parameters over all kept chains. Without any, the file is removed.</summary>
    /// <param name="chains">With periodic columns unwrapped.</param>
    public static void WriteCovariance(string folder, ImmutableArray<string> sampled, IReadOnlyList<ChainDigest> chains)
    {
        const string Name = "chain.covmat";
        if (chains.Count == 0)
        {
            File.Delete(Path.Combine(folder, Name));
            return;
        }
        var means = sampled.Select((_, i) => chains.Average(chain => chain.Mean(1 + i))).ToArray();
        var covariance = chains.Select(chain => chain.CovarianceMatrix(1, sampled.Length).MapIndexed(
            (i, j, within) => within + (chain.Mean(1 + i) - means[i]) * (chain.Mean(1 + j) - means[j]),
            MathNet.Numerics.LinearAlgebra.Zeros.Include)).Aggregate((a, b) => a + b) / chains.Count;
        Write(folder, Name,
            [$"# {string.Join(' ', sampled)}", .. covariance.EnumerateRows().Select(row => string.Join(' ', row))]);
    }

    private static string Bound(double bound) => double.IsFinite(bound) ? $"{bound:R}" : "N";

    private static void Write(string folder, string name, IEnumerable<string> lines) =>
        WholeFile.Write(Path.Combine(folder, name), string.Concat(lines.Select(line => line + '\n')));
}
