using Plateau.Formats.Chains;
using Plateau.Formats.Output;
using Plateau.Formats.Summaries;
using Plateau.Messages;

namespace Plateau.Report;

/// <summary>What an output folder holds besides its summary and its chains.</summary>
/// <param name="Smooth">The smooth sample, as one chain.</param>
public sealed record Appendix(OutputChains? Smooth, Optima Optima)
{
    public static Appendix None { get; } = new(null, Optima.None);

    /// <summary>A smooth sample counts only if it is the one that the summary describes.</summary>
    public static Appendix Read(string folder, Summary summary) => new(
        summary.Smooth is { } described ? Sample(folder, summary, described) : null,
        Optima.Read(folder, summary.Params.Where(each => !each.Value.Derived).Select(each => each.Key)));

    private static OutputChains? Sample(string folder, Summary summary, SmoothSummary described)
    {
        try
        {
            var sample = OutputChains.Read(folder, summary, SmoothFiles.Root);
            return sample.Chains is [{ Steps: var steps }] && steps == described.Samples
                && sample.Names.All(summary.Params.ContainsKey) ? sample : null;
        }
        catch (BadInputException)
        {
            return null;
        }
    }
}
