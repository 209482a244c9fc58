using System.CommandLine;
using System.Globalization;
using Plateau.Formats.Campaigns;
using Plateau.Messages.Campaigns;

namespace Plateau.Cli.Commands;

/// <summary>Flags whose values are checked as they are parsed, each with an error that says what it takes.</summary>
internal static class Flags
{
    public static Option<T?> Of<T>(
        string name, string placeholder, string description, string takes, Func<string, T?> parse)
        where T : struct =>
        new(name)
        {
            HelpName = placeholder,
            Description = description,
            Arity = ArgumentArity.ExactlyOne,
            CustomParser = result =>
            {
                var value = parse(result.Tokens[0].Value);
                if (value is null)
                    result.AddError($"{name} takes {takes}, not '{result.Tokens[0].Value}'.");
                return value;
            },
        };

    public static Option<int?> Count(string name, string placeholder, string description, int least, int most) =>
        Of(name, placeholder, description, $"a whole number from {least} to {most}",
            text => int.TryParse(text, CultureInfo.InvariantCulture, out var count) && count >= least && count <= most
                ? count
                : (int?)null);

    public static Option<int?> Walkers(int least, string more = "") =>
        Count("--walkers", "K", $"Likelihoods evaluated at once on this node; by default its cores.{more}",
            least, Limits.Walkers);

    public static Option<TimeSpan?> Duration(string name, string description) =>
        Of(name, "TIME", description, "a time such as 90s, 30m, 12h or 2d",
            text => Quantities.ParseDuration(text) is { Ticks: > 0 } time ? time : (TimeSpan?)null);
}
