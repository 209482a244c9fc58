using System.Text.RegularExpressions;

namespace Plateau.Formats.Chains;

/// <summary>Tells parameters from weights, ln posteriors and bookkeeping by the names that samplers give them.</summary>
internal static partial class NamedColumns
{
    /// <summary>Whether a name marks the header of a sampler, and not a title that happens to have as many words.</summary>
    public static bool IsTelling(string name) => name is "weight" or "minuslogpost" or "lp__" or "post";

    /// <param name="sample">The first rows. A name such as "index" is bookkeeping only over whole numbers.</param>
    public static ChainLayout Layout(string format, IReadOnlyList<string> names, RowSample sample)
    {
        int? First(Regex pattern, bool whole = false) => Enumerable.Range(0, names.Count).Cast<int?>()
            .FirstOrDefault(i => pattern.IsMatch(names[i!.Value]) && (!whole || sample.IsWhole(i.Value)));
        bool IsBookkeeping(int i) =>
            Score().IsMatch(names[i]) || MinusLogPosterior().IsMatch(names[i]) || LogPosterior().IsMatch(names[i])
            || (new[] { Step(), Counter(), Walker(), ChainId(), Divergent() }.Any(pattern => pattern.IsMatch(names[i]))
                && sample.IsWhole(i))
            || (i == 0 && sample.Counts(i));

        var layout = new ChainLayout(format, [])
        {
            Weight = First(Weight()),
            LogWeight = First(LogWeight()),
            LogPosterior =
                First(MinusLogPosterior()) is { } minus ? (minus, -1) : First(LogPosterior()) is { } plus ? (plus, 1) : null,
            ChainId = First(ChainId(), whole: true),
            Divergent = First(Divergent(), whole: true),
        };
        layout = layout with
        {
            Walkers = First(Walker(), whole: true) is { } walker ? sample.Period(walker)
                : layout is { ChainId: null } && First(Step(), whole: true) is { } step ? sample.RunLength(step)
                : 1,
        };
        var rest = Enumerable.Range(0, names.Count)
            .Where(i => i != layout.Weight && i != layout.LogWeight && i != layout.LogPosterior?.Index && i != layout.ChainId)
            .ToLookup(IsBookkeeping);
        return layout with
        {
            Parameters = [.. rest[false].Select(i => new Column(names[i], i))],
            Bookkeeping = [.. rest[true].Select(i => names[i])],
        };
    }

    /// <summary>Whether a column says how the rows make chains, and so must be read even if it is not tested.</summary>
    public static bool IsStructural(string name) =>
        new[] { Weight(), LogWeight(), ChainId(), Walker() }.Any(pattern => pattern.IsMatch(name));

    /// <summary>Whether a derived parameter is a part of ln posterior, as CosmoMC's chi2_* are.</summary>
    public static bool IsScore(string name) => Score().IsMatch(name);

    [GeneratedRegex("^(((importance|sample|posterior)_)?weights?|mult|multiplicity|repeats)$", RegexOptions.IgnoreCase)]
    private static partial Regex Weight();

    [GeneratedRegex(@"^\.?(log|ln)_?(weights?|wt)$", RegexOptions.IgnoreCase)]
    private static partial Regex LogWeight();

    [GeneratedRegex("^(minus|neg|-)_?(log|ln)[_ ]?(p|post|posterior|prob|l|like|lkl|likelihood)$", RegexOptions.IgnoreCase)]
    private static partial Regex MinusLogPosterior();

    [GeneratedRegex("^(lp__|lp|post|posterior|joint|(log|ln)[_ ]?(p|post|posterior|prob|probability))$", RegexOptions.IgnoreCase)]
    private static partial Regex LogPosterior();

    // Not logL, which to an astronomer is as often a luminosity.
    [GeneratedRegex(
        "^(.*__|chi2(_.*)?|minuslogprior.*|prior|like|likelihood|(log|ln)_?(prior|like|likelihood)|deviance)$",
        RegexOptions.IgnoreCase)]
    private static partial Regex Score();

    [GeneratedRegex(@"^\.?(step|iter|iteration|draw)$", RegexOptions.IgnoreCase)]
    private static partial Regex Step();

    [GeneratedRegex(@"^(\.?(sample|index|row|accept|accepted)|unnamed: 0)$", RegexOptions.IgnoreCase)]
    private static partial Regex Counter();

    [GeneratedRegex(@"^\.?chain(_?id|__)?$", RegexOptions.IgnoreCase)]
    private static partial Regex ChainId();

    [GeneratedRegex("^(divergent__|diverging)$", RegexOptions.IgnoreCase)]
    private static partial Regex Divergent();

    [GeneratedRegex(@"^\.?walker$", RegexOptions.IgnoreCase)]
    private static partial Regex Walker();
}
