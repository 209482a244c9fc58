using System.Text.Json;
using Plateau.Messages.Campaigns;
using Plateau.SpectralCore.Priors;
using Plateau.Walker.Likelihoods.Processes;
using Plateau.Walker.Likelihoods.Python;

namespace Plateau.Walker.Likelihoods;

/// <summary>Asks a Cobaya model for its parameters.</summary>
public static class CobayaModel
{
    /// <summary>Loads the model once. These priors and its host's ln L add up to Cobaya's own log posterior.</summary>
    /// <exception cref="LikelihoodStartException">It cannot be loaded.</exception>
    public static ModelDescription Describe(LikelihoodSpec spec, HostOptions options)
    {
        FramedSession? session = null;
        using var host = SupervisedHost.Start(spec, options, () => session = PythonSession.Launch(spec, options));
        var model = session!.Description;
        return new ModelDescription(
            [.. model.GetProperty("sampled").EnumerateArray().Select(ReadParameter)],
            [.. model.GetProperty("derived").EnumerateArray().Select(name => name.GetString()!)],
            model.GetProperty("labels").EnumerateObject().ToImmutableDictionary(label => label.Name, label => $"{label.Value}"))
        {
            Fast = [.. model.GetProperty("fast").EnumerateArray().Select(name => name.GetString()!)],
            HasExternalPrior = model.GetProperty("external_prior").GetBoolean(),
            FastCost = model.GetProperty("fast_cost").Deserialize<double?>(),
        };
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
