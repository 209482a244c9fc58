using System.Globalization;
using Plateau.SpectralCore.Chains;

namespace Plateau.Formats.Output;

/// <summary>The calls that a campaign remembers, for another to begin from: ln posterior, then the sampled values.</summary>
internal static class CallsFile
{
    public const string FileName = "calls.txt";

    private const string Heading = "# log_posterior";

    /// <summary>Without any calls, the file is removed.</summary>
    public static void Write(string folder, IEnumerable<string> sampled, Evaluation[] calls)
    {
        var path = Path.Combine(folder, FileName);
        if (calls.Length == 0)
        {
            File.Delete(path);
            return;
        }
        var rows = calls.Select(
            call => $"{(call.IsValid ? $"{call.LogPosterior:R}" : "-inf")} {string.Join(' ', call.Position)}\n");
        WholeFile.Write(path, string.Concat(rows.Prepend($"{Heading} {string.Join(' ', sampled)}\n")));
    }

    /// <summary>Null if the file is missing, damaged, or of other parameters; the chains then have to serve.</summary>
    public static Evaluation[]? Read(string folder, IReadOnlyList<string> sampled)
    {
        var path = Path.Combine(folder, FileName);
        if (!File.Exists(path) || File.ReadAllText(path).Split('\n') is not [var heading, .. var lines, ""]
            || heading != $"{Heading} {string.Join(' ', sampled)}")
        {
            return null;
        }
        double[][] rows = [.. lines.Select(line => Array.ConvertAll(line.Split(' '), Number))];
        return rows.Any(row => double.IsFinite(row[0]))
            && rows.All(row => row.Length == 1 + sampled.Count && row[0] < double.PositiveInfinity
                && row[1..].All(double.IsFinite))
            ? [.. rows.Select(row => new Evaluation([.. row[1..]], row[0]))]
            : null;
    }

    private static double Number(string cell) => cell == "-inf" ? double.NegativeInfinity
        : double.TryParse(cell, CultureInfo.InvariantCulture, out var value) ? value : double.NaN;
}
