using System.Text.RegularExpressions;
using Plateau.Formats.Campaigns;
using Plateau.Formats.Text;
using Plateau.Messages;

namespace Plateau.Formats.Chains;

/// <summary>The small files that samplers leave beside a chain: names, bounds and settings.</summary>
internal sealed partial class RunFiles(string chain)
{
    private const int MaxMegabytes = 16;

    public string? ParamNames => Find(".paramnames");

    /// <summary>How many of the last columns of Plateau's own chains are no parameters.</summary>
    public long Scores => Lines(".properties.ini").Select(line => line.Split('='))
        .Select(pair => pair is [Output.SideFiles.ScoresKey, var count] ? Quantities.ParseCount(count) : null).Max() ?? 0;

    /// <summary>The parameters of a <c>.paramnames</c> file, which start in the third column.</summary>
    public static ImmutableArray<Column> ReadParamNames(string path) =>
    [
        .. TextFile.ReadLines(path, MaxMegabytes).Select((text, i) => (Words: Words(text.Split('#')[0], 2), Line: i + 1))
            .Where(line => line.Words.Length > 0)
            .Select((line, i) => new Column(TextFile.Meant(line.Words[0].TrimEnd('*'), path, line.Line), 2 + i)
            {
                Kind = line.Words[0].EndsWith('*') ? ParameterKind.Derived : ParameterKind.Unstated,
                // CosmoMC writes ! for a backslash.
                Label = line.Words.ElementAtOrDefault(1)?.Replace("\\!", "\\,").Replace('!', '\\'),
            }),
    ];

    /// <summary>The parameters of MontePython's <c>log.param</c>: those that vary, then the derived ones.</summary>
    public ImmutableArray<Column> ReadLogParam()
    {
        var path = Path.Combine(Path.GetDirectoryName(chain) ?? "", "log.param");
        var entries =
            from line in File.Exists(path) ? TextFile.ReadLines(path, MaxMegabytes) : []
            let match = LogParamEntry().Match(line)
            let rank = match.Groups["role"].Value switch { "derived" => 1, "derived_lkl" => 2, _ => 0 }
            where match.Success && (rank > 0 || Quantities.ParseNumber(match.Groups["sigma"].Value.Trim()) != 0)
            orderby rank
            select (Name: match.Groups["name"].Value, Kind: rank > 0 ? ParameterKind.Derived : ParameterKind.Unstated);
        return [.. entries.Select((entry, i) => new Column(entry.Name, 2 + i, entry.Kind))];
    }

    /// <summary>Adds what GetDist's <c>.ranges</c> and <c>.properties.ini</c> and Cobaya's <c>.updated.yaml</c> say.</summary>
    public ChainLayout Complete(ChainLayout layout) => WithCobayaInput(WithProperties(WithRanges(layout)));

    private static string[] Words(string line, int most) =>
        line.Split((char[]?)null, most, StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);

    private static double? Finite(double? value) => value is { } known && double.IsFinite(known) ? known : null;

    private static Column Described(Column column, YamlValue? entry) => entry is null ? column : column with
    {
        Kind = entry["prior"] is null ? ParameterKind.Derived : ParameterKind.Sampled,
        Label = entry["latex"]?.Scalar,
        Min = Finite((entry["prior"] ?? entry)["min"]?.AsNumber),
        Max = Finite((entry["prior"] ?? entry)["max"]?.AsNumber),
        Periodic = entry["periodic"]?.Scalar?.ToUpperInvariant() is "TRUE",
    };

    private string? Find(string suffix) => ChainFinder.Roots(chain).Select(root => root + suffix).FirstOrDefault(File.Exists);

    private List<string> Lines(string suffix) => Find(suffix) is { } path ? TextFile.ReadLines(path, MaxMegabytes) : [];

    private ChainLayout WithRanges(ChainLayout layout)
    {
        var ranges = Lines(".ranges").Select(line => Words(line, 4)).Where(words => words.Length >= 3)
            .ToLookup(words => words[0]);
        Column Bounded(Column column) => ranges[column.Name].FirstOrDefault() is { } words
            ? column with
            {
                Min = Finite(Quantities.ParseNumber(words[1])),
                Max = Finite(Quantities.ParseNumber(words[2])),
                Periodic = words.ElementAtOrDefault(3)?.ToUpperInvariant() is "PERIODIC" or "T" or "TRUE",
            }
            : column;
        return layout with { Parameters = [.. layout.Parameters.Select(Bounded)] };
    }

    private ChainLayout WithProperties(ChainLayout layout)
    {
        var settings = Lines(".properties.ini").Select(line => line.Replace(" ", "").ToUpperInvariant()).ToList();
        if (settings.FindIndex(line => line is "SAMPLER=NESTED" or "SAMPLER=UNCORRELATED") is >= 0 and var index)
            throw BadInputException.At(Find(".properties.ini")!, index + 1, NoChain.FromSampler("nested or uncorrelated"));
        return layout with { BurnInRemoved = settings.Any(line => line is "BURN_REMOVED=T" or "BURN_REMOVED=TRUE") };
    }

    private ChainLayout WithCobayaInput(ChainLayout layout)
    {
        if (Find(".updated.yaml") is not { } path)
            return layout;
        YamlValue input;
        try
        {
            input = YamlTree.Read(path);
        }
        catch (BadInputException error)
        {
            return layout.Noting(
                $"Derived parameters are tested as sampled ones, because Cobaya's input is unreadable: {error.Message}");
        }
        if (input["sampler"]?.Children.FirstOrDefault(sampler => NoChain.Samplers.Contains(sampler.Key)) is { } other)
            throw other.Error(NoChain.FromSampler(other.Key));
        if (input["sampler"]?["mcmc"]?["temperature"]?.AsNumber is { } temperature and not 1 && input["post"] is null)
        {
            layout = layout.Noting(
                $"The chains were run at temperature {temperature}; the figures are those of the heated posterior.");
        }
        var entries = input["params"];
        return layout with { Parameters = [.. layout.Parameters.Select(column => Described(column, entries?[column.Name]))] };
    }

    [GeneratedRegex(
        """^\s*data\.parameters\[['"](?<name>[^'"]+)['"]\]\s*=\s*"""
        + """\[([^,]*,){3}(?<sigma>[^,]*),[^,]*,\s*['"](?<role>\w+)""")]
    private static partial Regex LogParamEntry();
}
