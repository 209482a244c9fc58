using System.Text.Json;
using System.Text.Json.Serialization;
using Plateau.Messages;
using Plateau.Messages.Campaigns;

namespace Plateau.Formats.Summaries;

/// <summary>Reads and writes a <see cref="Summary"/> as JSON.</summary>
public static class SummaryJson
{
    public const string FileName = "summary.json";

    private static readonly SummaryContext Context = new(new JsonSerializerOptions
    {
        WriteIndented = true,
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        Converters = { new JsonStringEnumConverter<CampaignStatus>(JsonNamingPolicy.KebabCaseLower) },
    });

    /// <param name="content">A <see cref="Summary"/>, or <see cref="Optima"/> or a part of them.</param>
    public static string Write(object content) => JsonSerializer.Serialize(content, content.GetType(), Context);

    /// <summary>The summary of an output folder.</summary>
    public static Summary Read(string folder)
    {
        var path = Path.Combine(folder, FileName);
        if (!File.Exists(path))
            throw BadInputException.At(folder, null, $"there is no {FileName} here. Name the --out folder of a campaign.");
        try
        {
            return JsonSerializer.Deserialize(File.ReadAllText(path), Context.Summary) ?? throw new JsonException();
        }
        catch (JsonException error)
        {
            throw BadInputException.At(
                path, error.LineNumber + 1, "this is not a Plateau summary. Run the campaign again to rewrite it.");
        }
    }

    /// <summary>Null if the file is missing or is not of this type.</summary>
    internal static T? TryRead<T>(string path) where T : class
    {
        try
        {
            return File.Exists(path) ? (T?)JsonSerializer.Deserialize(File.ReadAllText(path), typeof(T), Context) : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    /// <summary>The word for a status, as in the JSON.</summary>
    public static string Word(this CampaignStatus status) => JsonNamingPolicy.KebabCaseLower.ConvertName(status.ToString());

    /// <summary>A figure as the summary holds it: null unless finite.</summary>
    public static double? Known(this double figure) => double.IsFinite(figure) ? figure : null;
}

[JsonSerializable(typeof(Summary))]
[JsonSerializable(typeof(Optima))]
[JsonSourceGenerationOptions(GenerationMode = JsonSourceGenerationMode.Metadata)]
internal sealed partial class SummaryContext : JsonSerializerContext;
