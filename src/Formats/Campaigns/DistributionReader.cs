using Plateau.Formats.Text;
using Plateau.Messages;
using Plateau.SpectralCore.Priors;

namespace Plateau.Formats.Campaigns;

/// <summary>
/// Reads <c>prior</c> and <c>ref</c> as Cobaya does: SciPy's arguments, or <c>min</c> and <c>max</c> in their place.
/// </summary>
internal static class DistributionReader
{
    private static readonly Dictionary<string, (Family Family, string[] Shapes)> Families = new()
    {
        ["uniform"] = (Family.Uniform, []),
        ["norm"] = (Family.Norm, []),
        ["truncnorm"] = (Family.TruncNorm, ["a", "b"]),
        ["halfnorm"] = (Family.HalfNorm, []),
        ["lognorm"] = (Family.LogNorm, ["s"]),
        ["loguniform"] = (Family.LogUniform, ["a", "b"]),
        ["expon"] = (Family.Expon, []),
        ["beta"] = (Family.Beta, ["a", "b"]),
        ["gamma"] = (Family.Gamma, ["a"]),
        ["cauchy"] = (Family.Cauchy, []),
    };

    public static Distribution Prior(YamlValue node, List<string> notes) => Usable(node, node switch
    {
        { Items: [var min, var max] } => Uniform(node, min.Bound(), max.Bound()),
        { Entries.Count: > 0 } => FromBlock(node, notes),
        _ => throw node.Expected("a range such as {min: 0, max: 1}, or a distribution such as {dist: norm, loc: 0, scale: 1}"),
    });

    /// <summary>Null where chains start from the prior.</summary>
    public static Distribution? Reference(YamlValue node, List<string> notes) => node switch
    {
        { AsNumber: double.NaN } => null,
        { AsNumber: not null } => Distribution.Point(node.Finite()),
        { Items: [var mean, { AsNumber: 0 }] } => Distribution.Point(mean.Finite()),
        { Items: [var mean, var sd] } => Usable(node, Distribution.Normal(mean.Finite(), sd.Positive())),
        { Entries.Count: > 0 } => Usable(node, FromBlock(node, notes)),
        _ => throw node.Expected("a number, [mean, sd], or a distribution such as {dist: norm, loc: 0, scale: 1}"),
    };

    public static void CheckOrder(YamlValue node, double min, double max, string low = "min", string high = "max")
    {
        if (min > max)
            throw node.Error($"{low} ({min}) is above {high} ({max}). Swap them.");
        if (min == max)
            throw node.Error($"{low} equals {high} ({max}). Widen the range, or fix the parameter with a bare number.");
    }

    private static Distribution Usable(YamlValue node, Distribution distribution) =>
        distribution.Width() is > 1e-150 and < 1e150 && double.IsFinite(distribution.LogDensity(distribution.Quantile(0.5)))
            ? distribution
            : throw node.Error(
                $"this {node.Key} is too narrow, too wide or too far in a tail to compute with. Rescale the parameter.");

    private static Distribution Uniform(YamlValue node, double min, double max)
    {
        CheckOrder(node, min, max);
        return double.IsFinite(max - min)
            ? Distribution.Uniform(min, max)
            : throw node.Error(
                "a uniform distribution needs finite bounds. Give them, or use a 'dist' such as norm or halfnorm.");
    }

    private static Distribution FromBlock(YamlValue node, List<string> notes)
    {
        var name = node["dist"]?.Text("the name of a distribution") ?? "uniform";
        if (!Families.TryGetValue(name, out var form))
        {
            var fix = name.ToUpperInvariant() is "NORMAL" or "GAUSSIAN" or "GAUSS"
                ? "Did you mean 'norm'?"
                : Wording.Suggest(name, Families.Keys);
            throw node["dist"]!.Error($"unknown distribution {Wording.Quote(name)}. {fix}");
        }
        node.Block(["dist", "loc", "scale", "min", "max", .. form.Shapes]);
        foreach (var empty in node.Children.Where(child => child.IsNull))
            throw empty.Expected("given a value");
        var (loc, scale) = (node["loc"]?.Finite() ?? 0, node["scale"]?.Positive() ?? 1);
        if ((node["min"] ?? node["max"]) is null)
            return WithShapes(node, name, loc, scale);
        if (form.Family == Family.TruncNorm)
            return Truncated(node, loc, scale);
        if (form.Family is not (Family.Uniform or Family.Beta or Family.LogUniform))
        {
            throw node.Error(
                $"a {name} distribution takes loc and scale, not min and max. A normal with bounds is 'dist: truncnorm'.");
        }
        if ((node["loc"] ?? node["scale"]) is not null)
            throw node.Error("give min and max, or loc and scale, not both.");
        var range = Uniform(node, node["min"]?.Bound() ?? 0, node["max"]?.Bound() ?? 1);
        if (form.Family == Family.LogUniform && (node["a"] ?? node["b"]) is not null)
            throw node.Error("give min and max, or a and b, not both.");
        if (node["min"] is null || node["max"] is null)
            notes.Add($"Line {node.Line}: one bound is missing, so as in Cobaya the range is {range.Min} to {range.Max}.");
        if (form.Family == Family.LogUniform)
        {
            return Distribution.Of(
                Family.LogUniform, a: (node["min"] ?? throw Missing(node, name, "min")).Positive(), b: range.Max);
        }
        return form.Family == Family.Uniform ? range : WithShapes(node, name, range.Loc, range.Scale);
    }

    private static Distribution Truncated(YamlValue node, double loc, double scale)
    {
        if ((node["a"] ?? node["b"]) is not null)
            throw node.Error("give min and max, or a and b, not both.");
        var (min, max) = (node["min"]?.Bound() ?? double.NegativeInfinity, node["max"]?.Bound() ?? double.PositiveInfinity);
        CheckOrder(node, min, max);
        return new Distribution(Family.TruncNorm, loc, scale, (min - loc) / scale, (max - loc) / scale, min, max);
    }

    private static Distribution WithShapes(YamlValue node, string name, double loc, double scale)
    {
        var (family, keys) = Families[name];
        var shapes = keys.Select(key => node[key] ?? throw Missing(node, name, key))
            .Select(shape => family == Family.TruncNorm ? shape.Bound() : shape.Positive()).ToList();
        if (family is Family.TruncNorm or Family.LogUniform)
            CheckOrder(node, shapes[0], shapes[1], "a", "b");
        if (family == Family.Uniform && node["scale"] is null)
            throw node.Error("a uniform distribution needs its range. Add min and max, or name another 'dist'.");
        return Distribution.Of(family, loc, scale, shapes.ElementAtOrDefault(0), shapes.ElementAtOrDefault(1));
    }

    private static BadInputException Missing(YamlValue node, string name, string key) =>
        node.Error($"a {name} distribution needs '{key}'. Add it.");
}
