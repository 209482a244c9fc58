using System.Globalization;
using System.Text.RegularExpressions;
using Plateau.Formats.Text;

namespace Plateau.Formats.Campaigns;

/// <summary>Durations, counts and sizes as campaign files and flags give them. What cannot be read is null.</summary>
public static partial class Quantities
{
    private const double LongestSeconds = 100 * 366 * 86400.0;

    /// <summary>A positive duration: 12h, 90m, 1h30m, 2d, 500ms, 1-12:00:00 as SLURM has it, or bare seconds.</summary>
    public static TimeSpan? ParseDuration(string text)
    {
        text = text.Trim();
        // Here a d is days, never Fortran's exponent.
        var seconds = SumOfUnits(text) ?? ClockTime(text) ?? (Numbers.TryParsePlain(text, out var bare) ? bare : null);
        return seconds is >= 1e-6 and <= LongestSeconds ? TimeSpan.FromSeconds(seconds.Value) : null;
    }

    /// <summary>A whole number that is not negative: 1000000, 1_000_000 or 1e6.</summary>
    public static long? ParseCount(string text) =>
        long.TryParse(text.Trim(), NumberStyles.None, CultureInfo.InvariantCulture, out var exact) ? exact
        : ParseNumber(text.Trim()) is >= 0 and <= 9e18 and var number && double.IsInteger(number) ? (long)number
        : null;

    /// <summary>A size with its unit: 4GB, 500M or 2GiB. All are powers of 1,024, as in batch systems.</summary>
    internal static long? ParseBytes(string text) =>
        Size().Match(text.Trim()) is { Success: true, Groups: var parts }
        && ParseNumber(parts[1].Value) * Math.Pow(1024, 1 + "KMGT".IndexOf(char.ToUpperInvariant(parts[2].Value[0])))
            is >= 1 and <= 9e18 and var bytes
            ? (long)bytes
            : null;

    internal static double? ParseNumber(string text) =>
        Numbers.TryParse(DigitGroup().Replace(text, ""), out var value) ? value : null;

    private static double? SumOfUnits(string text) =>
        Units().Match(text) is { Success: true } match
            ? match.Groups["number"].Captures.Zip(match.Groups["unit"].Captures, (number, unit) =>
                ParseNumber(number.Value) * unit.Value.ToUpperInvariant() switch
                {
                    "MS" => 1e-3,
                    ['D', ..] => 86400,
                    ['H', ..] => 3600,
                    ['M', ..] => 60,
                    _ => 1,
                }).Sum()
            : null;

    private static double? ClockTime(string text) =>
        Clock().Match(text) is { Success: true, Groups: var parts }
            ? (((ParseNumber(parts[1].Value) ?? 0) * 24 + ParseNumber(parts[2].Value)) * 60 + ParseNumber(parts[3].Value)) * 60
                + ParseNumber(parts[4].Value)
            : null;

    [GeneratedRegex(
        @"^((?<number>(?>[0-9]+(\.[0-9]*)?|\.[0-9]+)(e[-+]?[0-9]+)?) *"
        + "(?<unit>ms|d(ays?)?|h(ours?|rs?)?|m(in(ute)?s?)?|s(ec(ond)?s?)?) *)+$",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture)]
    private static partial Regex Units();

    [GeneratedRegex("^(?:([0-9]+)-)?([0-9]+):([0-5][0-9]):([0-5][0-9])$")]
    private static partial Regex Clock();

    [GeneratedRegex("^([0-9.]+) *([KMGT])(?:i?B)?$", RegexOptions.IgnoreCase)]
    private static partial Regex Size();

    [GeneratedRegex("(?<=[0-9])_(?=[0-9]{3})")]
    private static partial Regex DigitGroup();
}
