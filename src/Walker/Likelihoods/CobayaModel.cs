using System.Text.Json;
using Plateau.Messages.Campaigns;
using Plateau.Messages.Journal;
using Plateau.SpectralCore.Priors;
using Plateau.Walker.Likelihoods.Processes;
using Plateau.Walker.Likelihoods.Python;

namespace Plateau.Walker.Likelihoods;

/// <summary>Asks a Cobaya model for its parameters. plateau_description.py gives the answer.</summary>
public static class CobayaModel
{
    /// <summary>Loads the model once. These priors and its host's ln L add up to Cobaya's own log posterior.</summary>
    /// <exception cref="LikelihoodStartException">It cannot be loaded.</exception>
    public static ModelDescription Describe(LikelihoodSpec spec, HostOptions options)
    {
        FramedSession? session = null;
        using var host = SupervisedHost.Start(spec, options, () => session = PythonSession.Launch(spec, options));
        var model = session!.Description;
        IEnumerable<JsonProperty> Entries(string key) => model.GetProperty(key).EnumerateObject();
        ImmutableArray<string> Names(string key) => model.GetProperty(key).Deserialize<ImmutableArray<string>>();

        ImmutableArray<Parameter> sampled = [.. model.GetProperty("sampled").EnumerateArray().Select(ReadParameter)];
        return new ModelDescription(
            sampled, Names("derived"), Entries("labels").ToImmutableDictionary(label => label.Name, label => $"{label.Value}"))
        {
            Scores = Names("scores"),
            Ranges = [.. Entries("ranges").Select(ReadRange)],
            Renames = Entries("renames").SelectMany(entry => entry.Value.EnumerateArray(), (entry, other) => (entry.Name, other))
                .ToLookup(pair => pair.Name, pair => $"{pair.other}"),
            Fast = Names("fast"),
            FastCost = model.GetProperty("fast_cost").Deserialize<double?>(),
            HasExternalPrior = model.GetProperty("external_prior").GetBoolean(),
            Settings = [.. Entries("settings").Select(entry => new Setting(entry.Name, $"{entry.Value}"))],
            InputJson = model.GetProperty("input").GetRawText(),
            Output = model.GetProperty("files").Deserialize<string[]>() is [var input, var updated]
                ? new CobayaOutput([.. sampled.Select(p => p.Name), .. Names("derived"), .. Names("scores")], input, updated)
                : null,
        };
    }

    private static NamedRange ReadRange(JsonProperty range)
    {
        var ends = range.Value.Deserialize<double[]>(SpecExtensions.Json)!;
        return new NamedRange(range.Name, ends[0], ends[1]);
    }

    private static Parameter ReadParameter(JsonElement parameter) => new(
        parameter.GetProperty("name").GetString()!,
        ReadDistribution(parameter.GetProperty("prior"))!,
        ReadDistribution(parameter.GetProperty("ref")),
        parameter.GetProperty("proposal").Deserialize<double?>(),
        parameter.GetProperty("periodic").GetBoolean());

    private static Distribution? ReadDistribution(JsonElement distribution)
    {
        if (distribution.ValueKind == JsonValueKind.Null)
            return null;
        var family = Enum.Parse<Family>(distribution.GetProperty("family").GetString()!, ignoreCase: true);
        var numbers = distribution.GetProperty("numbers").Deserialize<double[]>(SpecExtensions.Json)!;
        return new Distribution(family, numbers[0], numbers[1], numbers[2], numbers[3], numbers[4], numbers[5]);
    }
}
