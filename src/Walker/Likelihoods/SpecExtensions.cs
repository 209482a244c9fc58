using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.RegularExpressions;
using Plateau.Messages.Campaigns;

namespace Plateau.Walker.Likelihoods;

internal static partial class SpecExtensions
{
    public const string ArgsKey = "likelihood.args";

    /// <summary>Reads the NaN and infinities that <see cref="ParseJson"/> has put in quotes.</summary>
    public static JsonSerializerOptions Json { get; } =
        new() { NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals };

    public static string Key(this LikelihoodSpec spec) => $"likelihood.{spec.Kind.ToString().ToLowerInvariant()}";

    public static LikelihoodStartException Mistake(this LikelihoodSpec spec, string message) => new(spec.Key(), message);

    /// <summary>The full path of the file that holds the model.</summary>
    public static string ModelFile(this LikelihoodSpec spec)
    {
        var path = Path.GetFullPath(spec.Target[0], spec.Folder);
        return File.Exists(path)
            ? path
            : throw spec.Mistake($"There is no file {path}. Paths are relative to the campaign file.");
    }

    public static Dictionary<string, JsonElement> Args(this LikelihoodSpec spec) =>
        ParseJson(spec.ArgsJson).EnumerateObject().ToDictionary(arg => arg.Name, arg => arg.Value);

    public static string FixedJson(this LikelihoodSpec spec) =>
        $"{{{string.Join(", ", spec.Fixed.Select(parameter => $"{Quote(parameter.Name)}: {Number(parameter.Value)}"))}}}";

    /// <summary>Parses JSON as Python writes it, with NaN and ±Infinity as bare words.</summary>
    public static JsonElement ParseJson(string json) =>
        JsonElement.Parse(StringOrBareWord().Replace(json, match => match.Value[0] == '"' ? match.Value : $"\"{match.Value}\""));

    public static string Quote(string text) => $"\"{JsonEncodedText.Encode(text)}\"";

    // With an exponent, so that Python reads a whole number as a float too.
    private static string Number(double value) => $"{value:E16}";

    [GeneratedRegex("""
        "(?:[^"\\]|\\.)*"|NaN|-?Infinity
        """)]
    private static partial Regex StringOrBareWord();
}
