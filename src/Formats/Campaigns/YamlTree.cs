using System.Text.Json;
using Plateau.Formats.Text;
using Plateau.Messages;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace Plateau.Formats.Campaigns;

/// <summary>
/// Builds <see cref="YamlValue"/>s from YamlDotNet's events, which is where lines are known and limits can act early.
/// </summary>
internal sealed class YamlTree(string path, IParser parser)
{
    public const int MaxMegabytes = 4;
    public const int MaxDepth = 64;
    public const int MaxValues = 1_000_000;

    private readonly Dictionary<AnchorName, YamlValue> _anchors = [];

    public static YamlValue Read(string path)
    {
        var lines = TextFile.ReadLines(path, MaxMegabytes);
        // Tabs are not YAML, but where nothing else indents a line they can mean only one thing.
        if (!lines.Any(line => line.StartsWith(' ') && line.TrimStart() is not ([] or ['#', ..])))
            lines = lines.ConvertAll(line => new string(' ', 4 * line.TakeWhile(c => c == '\t').Count()) + line.TrimStart('\t'));
        // Text pasted from a web page brings no-break spaces, and blank lines may hold tabs.
        lines = [.. lines.Select(line => string.IsNullOrWhiteSpace(line) ? "" : line.Replace('\u00A0', ' '))];
        var parser = new Parser(new StringReader(string.Join('\n', lines) + "\n"));
        try
        {
            return new YamlTree(path, parser).ReadDocument();
        }
        catch (Exception error) when (error is YamlException or InvalidOperationException or ArgumentException)
        {
            // YamlDotNet reports a tab at the start of the block that holds it.
            var tabbed = error.Message.Contains(" tab") ? 1 + lines.FindIndex(IsIndentedByTab) : 0;
            var reported = ((error as YamlException)?.Start ?? parser.Current?.End)?.Line ?? 1;
            var line = tabbed > 0 ? tabbed : (int)Math.Clamp(reported, 1, Math.Max(lines.Count, 1));
            var cause = error is YamlException ? $" {error.Message}" : "";
            throw BadInputException.At(
                path, line, $"this is not valid YAML.{cause} {Fix(lines.ElementAtOrDefault(line - 1) ?? "")}");
        }
    }

    /// <summary>What another program made of a file, each value at the line of its key there or of the nearest above.</summary>
    public static YamlValue Resolved(string json, YamlValue written) => From(JsonElement.Parse(json), "", written, written.Line);

    private static YamlValue From(JsonElement json, string key, YamlValue written, long line)
    {
        var node = new YamlValue(written.File, line) { Key = key };
        YamlValue Entry(JsonProperty entry) => written.Entries?.GetValueOrDefault(entry.Name) is { } own
            ? From(entry.Value, entry.Name, own, own.Line)
            : From(entry.Value, entry.Name, node, line);

        return json.ValueKind switch
        {
            JsonValueKind.Object =>
                node with { Entries = new(json.EnumerateObject().Select(each => KeyValuePair.Create(each.Name, Entry(each)))) },
            JsonValueKind.Array => node with { Items = [.. json.EnumerateArray().Select(item => From(item, key, node, line))] },
            _ => node with { Scalar = $"{json}" },
        };
    }

    private static bool IsIndentedByTab(string line) => line.TrimStart(' ').StartsWith('\t');

    private static string Fix(string line) =>
        IsIndentedByTab(line) ? "Indent with spaces, not tabs."
        : line.Contains('\\') || line.Contains("latex") ? "Put LaTeX and Windows paths in single quotes."
        : line.StartsWith("```", StringComparison.Ordinal) ? "Remove the Markdown fence."
        : "Check the indentation, brackets and quotes here and just above.";

    private YamlValue ReadDocument()
    {
        parser.Consume<StreamStart>();
        var root = new YamlValue(path, 1) { Scalar = "" };
        while (parser.TryConsume<DocumentStart>(out var start))
        {
            var document = ReadNode(0);
            if (!root.IsNull && !document.IsNull)
            {
                throw BadInputException.At(
                    path, start.Start.Line, "a second YAML document starts here. Keep one campaign in a file.");
            }
            root = document.IsNull ? root : document;
            parser.Consume<DocumentEnd>();
        }
        return root;
    }

    private YamlValue ReadNode(int depth)
    {
        if (parser.TryConsume<AnchorAlias>(out var alias))
        {
            return _anchors.GetValueOrDefault(alias.Value) ?? throw BadInputException.At(
                path, alias.Start.Line, $"the alias *{alias.Value} has no anchor. Define &{alias.Value} above it.");
        }
        var start = parser.Consume<NodeEvent>();
        var tag = start.Tag is { IsEmpty: false, IsLocal: true } own ? own.Value : null;
        var node = new YamlValue(path, start.Start.Line) { Tag = tag };
        if (depth > MaxDepth)
            throw TooDeep(node);
        node = start switch
        {
            Scalar scalar => node with
            {
                Scalar = TextFile.Meant(scalar.Value, path, node.Line),
                Quoted = scalar.Style != ScalarStyle.Plain || scalar.Tag == "tag:yaml.org,2002:str",
                Size = 1 + scalar.Value.Length / 64,
            },
            SequenceStart => Measured(node with { Items = ReadItems(depth) }),
            _ => Measured(node with { Entries = ReadEntries(depth) }),
        };
        if (!start.Anchor.IsEmpty)
            _anchors[start.Anchor] = node;
        return node;
    }

    private static BadInputException TooDeep(YamlValue node) =>
        node.Error($"the nesting is past the limit of {MaxDepth} levels. Flatten it.");

    private static YamlValue Measured(YamlValue node)
    {
        node = node with
        {
            Size = 1 + node.Children.Sum(child => child.Size),
            Depth = 1 + node.Children.Select(child => child.Depth).DefaultIfEmpty().Max(),
        };
        if (node.Size > MaxValues)
        {
            throw node.Error(
                $"with its aliases written out, this is past the limit of {MaxValues:N0} values. Put data in a file of its own.");
        }
        return node.Depth <= MaxDepth ? node : throw TooDeep(node);
    }

    private List<YamlValue> ReadItems(int depth)
    {
        var items = new List<YamlValue>();
        while (!parser.TryConsume<SequenceEnd>(out _))
            items.Add(ReadNode(depth + 1));
        return items;
    }

    private OrderedDictionary<string, YamlValue> ReadEntries(int depth)
    {
        var (merged, own) = (new OrderedDictionary<string, YamlValue>(), new OrderedDictionary<string, YamlValue>());
        while (!parser.TryConsume<MappingEnd>(out _))
        {
            var (key, value) = (ReadNode(depth + 1), ReadNode(depth + 1));
            var name = key.Scalar ?? throw key.Error("a key must be a name, not a list or a block. Check the brackets.");
            if (name == "<<" && !key.Quoted)
                Merge(value with { Key = name, Line = key.Line }, merged);
            else if (!own.TryAdd(name, Keyed(value, name, key.Line)))
                throw key.Error($"duplicate key {Wording.Quote(name)}: line {own[name].Line} has it too. Remove one of them.");
        }
        foreach (var (name, value) in own)
            merged[name] = value;
        return merged;
    }

    private static YamlValue Keyed(YamlValue value, string key, long line) =>
        value with { Key = key, Line = line, Items = value.Items?.Select(item => item with { Key = key }).ToList() };

    private static void Merge(YamlValue value, OrderedDictionary<string, YamlValue> into)
    {
        if (Measured(value).Tag is not null)
            return;
        foreach (var source in value.Items ?? [value])
        {
            foreach (var (name, entry) in source.Entries ?? throw value.Expected("an alias of a block, or a list of them"))
                into.TryAdd(name, entry);
        }
    }
}
