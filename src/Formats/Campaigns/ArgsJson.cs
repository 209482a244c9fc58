using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace Plateau.Formats.Campaigns;

/// <summary>The <c>args</c> block as canonical JSON, with the types that a Python programmer expects of YAML.</summary>
internal static partial class ArgsJson
{
    public static string Write(YamlValue node)
    {
        if (node.Entries is { } entries)
        {
            var sorted = entries.OrderBy(entry => entry.Key, StringComparer.Ordinal);
            return $"{{{string.Join(',', sorted.Select(entry => $"{Text(entry.Key)}:{Write(entry.Value)}"))}}}";
        }
        return node.Items is { } items ? $"[{string.Join(',', items.Select(Write))}]" : Scalar(node, node.Scalar!);
    }

    private static string Scalar(YamlValue node, string text) => node switch
    {
        { Quoted: true } => Text(text),
        { IsNull: true } => "null",
        { AsFlag: { } flag } => flag ? "true" : "false",
        _ when Integer().IsMatch(text) => text.Replace("_", "").Replace('\u2212', '-').TrimStart('+'),
        { AsNumber: { } number } when !Label().IsMatch(text) => Real(number),
        _ => Text(text),
    };

    private static string Text(string text) => $"\"{JsonEncodedText.Encode(text)}\"";

    private static string Real(double number)
    {
        var text = number.ToString("R", CultureInfo.InvariantCulture);
        return Integer().IsMatch(text) ? text + ".0" : text;
    }

    [GeneratedRegex("^[-+\u2212]?(0|[1-9][0-9]*(_[0-9]{3})*)$")]
    private static partial Regex Integer();

    // Run numbers such as 007, hashes such as 12d4 and bare words read as numbers too, but are not meant so.
    [GeneratedRegex("^(0[0-9]+|[0-9]+[dD][0-9]+|[a-zA-Z]+)$")]
    private static partial Regex Label();
}
