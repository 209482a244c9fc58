using Plateau.Formats.Text;
using Plateau.Messages.Campaigns;
using Plateau.SpectralCore.Priors;

namespace Plateau.Formats.Campaigns;

/// <summary>The <c>params</c> block, in Cobaya's grammar.</summary>
internal sealed class ParamsBlock(List<string> notes)
{
    private const string UseCobaya =
        "only Cobaya can run. Compute it in the likelihood, or use 'likelihood: {cobaya: INPUT.yaml}'.";

    // A start is redrawn until it is inside the prior, so this share of the ref must be.
    private const double LeastOverlap = 1e-3;

    private static readonly string[] Keys =
        ["prior", "ref", "proposal", "value", "derived", "latex", "periodic", "min", "max", "renames", "drop"];

    private readonly List<Parameter> _sampled = [];
    private readonly List<string> _derived = [];
    private readonly List<FixedValue> _fixed = [];
    private readonly List<NamedRange> _ranges = [];
    private readonly Dictionary<string, string> _labels = [];

    public static (ModelDescription Model, ImmutableArray<FixedValue> Fixed) Read(YamlValue block, List<string> notes)
    {
        if (block.Entries is null)
            throw block.Expected("a block with one 'name: {prior: ...}' for each parameter");
        var reader = new ParamsBlock(notes);
        foreach (var (name, node) in block.Entries)
            reader.Add(name, Expanded(node).Block(Keys));
        var model = new ModelDescription([.. reader._sampled], [.. reader._derived], reader._labels.ToImmutableDictionary())
        {
            Ranges = [.. reader._ranges],
            Renames = Renames(block),
        };
        return (model, [.. reader._fixed]);
    }

    private static ILookup<string, string> Renames(YamlValue block) =>
        (from parameter in block.Children
         let renames = parameter["renames"]
         where renames is not null
         from rename in renames.Items ?? [renames]
         where rename.Scalar is not null
         select (parameter.Key, Other: rename.Scalar)).ToLookup(pair => pair.Key, pair => pair.Other);

    /// <summary>Refuses a name that GetDist, or the header of a covmat, could not hold.</summary>
    private static void CheckName(string name, YamlValue node)
    {
        if (node.IsNull && name.Contains(':'))
            throw node.Error($"{Wording.Quote(name)} reads as one name. Put a space after the colon.");
        if (name.Length is 0 or > 200
            || name.Any(letter => char.IsWhiteSpace(letter) || char.IsControl(letter) || "*?#,;:\"".Contains(letter)))
        {
            throw node.Error(
                $"the name {Wording.Quote(name)} would break the chain files. Use 1 to 200 characters, with no space "
                + "and none of * ? # , ; : \"");
        }
        if (Numbers.TryParsePlain(name, out _))
        {
            throw node.Error(
                $"the name {Wording.Quote(name)} is a number. Start it with a letter, or check for a decimal comma.");
        }
    }

    // Cobaya's short forms: nothing, a value, or [min, max, mean, sd, proposal] cut to two, four or five.
    private static YamlValue Expanded(YamlValue node)
    {
        YamlValue Part(string key, int first) => node with { Key = key, Items = [.. node.Items!.Skip(first).Take(2)] };
        YamlValue[] parts = node switch
        {
            { Entries: not null } => [.. node.Children],
            { IsNull: true } => [],
            { Scalar: not null } => [node],
            { Items.Count: 2 } => [Part("prior", 0)],
            { Items.Count: 4 } => [Part("prior", 0), Part("ref", 2)],
            { Items: [_, _, _, _, var proposal] } => [Part("prior", 0), Part("ref", 2), proposal with { Key = "proposal" }],
            _ => throw node.Expected("[min, max], [min, max, mean, sd] or [min, max, mean, sd, proposal]"),
        };
        var entries = parts.Select(part => KeyValuePair.Create(node.Scalar is null ? part.Key : "value", part));
        return node with { Entries = new(entries) };
    }

    private void Add(string name, YamlValue node)
    {
        if (new[] { node["value"], node["derived"] }.FirstOrDefault(entry => entry is { IsPython: true }) is { } formula)
            throw formula.Error($"{Wording.Quote(name)} is a Python function, which {UseCobaya}");
        if (node["value"] is { } value)
        {
            AddFixed(name, node, value);
            return;
        }
        CheckName(name, node);
        if (node["latex"] is { } latex)
            _labels[name] = Label(latex);
        if (node.Entries!.TryGetValue("prior", out var prior))
            AddSampled(name, node, DistributionReader.Prior(prior, notes));
        else
            AddDerived(name, node);
    }

    private void AddFixed(string name, YamlValue node, YamlValue value)
    {
        if (node["prior"] is not null)
            throw value.Error($"{Wording.Quote(name)} has both a value and a prior. Remove one of them.");
        var number = value.Number("a number (anything else belongs under the likelihood's 'args')", x => !double.IsNaN(x));
        if (node["drop"]?.Flag() != true)
            _fixed.Add(new FixedValue(name, number));
        _ranges.Add(new NamedRange(name, number, number));
    }

    private void AddSampled(string name, YamlValue node, Distribution prior)
    {
        if (node["drop"]?.Flag() == true)
        {
            throw node["drop"]!.Error(
                $"'drop' keeps {Wording.Quote(name)} from the likelihood, for use in a function that {UseCobaya}");
        }
        if (node["derived"]?.Flag() == true)
            throw node["derived"]!.Error($"{Wording.Quote(name)} has a prior and is derived too. Remove one of them.");
        if ((node["min"] ?? node["max"]) is { } bound)
        {
            notes.Add(
                $"Line {bound.Line}: as in Cobaya, min and max beside a prior do not bound {name}. Bounds go inside the prior.");
        }
        var periodic = node["periodic"]?.Flag() ?? false;
        if (periodic && !double.IsFinite(prior.Max - prior.Min))
        {
            throw node["periodic"]!.Error(
                $"{Wording.Quote(name)} is periodic, so its prior needs both bounds. Give it min and max.");
        }
        var reference = node["ref"] is { } start ? DistributionReader.Reference(start, notes) : null;
        if (reference is not null && !Overlaps(reference, prior))
        {
            throw node["ref"]!.Error($"the start of {Wording.Quote(name)}, at {reference.Quantile(0.5):G6}, is outside its prior "
                + $"({prior.Min} to {prior.Max}). Move the ref inside, or widen the prior.");
        }
        var width = node["proposal"]?.Number("a width above zero", value => value is > 1e-150 and < 1e150);
        _sampled.Add(new Parameter(name, prior, reference, width, periodic));
    }

    private void AddDerived(string name, YamlValue node)
    {
        if ((node["ref"] ?? node["proposal"]) is { } stray)
            throw stray.Error($"{Wording.Quote(name)} has a {stray.Key} but no prior. Add 'prior: {{min: ..., max: ...}}'.");
        var (min, max) = (node["min"]?.Bound() ?? double.NegativeInfinity, node["max"]?.Bound() ?? double.PositiveInfinity);
        DistributionReader.CheckOrder(node, min, max);
        if (node["periodic"]?.Flag() == true && !double.IsFinite(max - min))
            throw node["periodic"]!.Error($"{Wording.Quote(name)} is periodic, so it needs both bounds. Give it min and max.");
        if (node["derived"] is null && double.IsFinite(max - min))
            notes.Add($"Line {node.Line}: {name} has no prior, so it is derived. To sample it, put min and max under 'prior'.");
        if (node["derived"]?.Flag() == false)
            return;
        _derived.Add(name);
        _ranges.Add(new NamedRange(name, min, max));
    }

    private static bool Overlaps(Distribution reference, Distribution prior) => reference.Family == Family.Point
        ? double.IsFinite(prior.LogDensity(reference.Loc))
        : reference.Quantile(LeastOverlap) < prior.Max && reference.Quantile(1 - LeastOverlap) > prior.Min;

    private static string Label(YamlValue latex)
    {
        var text = latex.Text("a LaTeX label, in single quotes if it starts with a bracket").TrimEnd('\n');
        // Between double quotes, YAML turns the start of \tau, \beta or \nu into a control character.
        return text.Any(char.IsControl)
            ? throw latex.Error("this label holds a control character. Put LaTeX on one line, in single quotes, not double ones.")
            : text.Trim().Trim('$');
    }
}
