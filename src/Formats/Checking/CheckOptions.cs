using System.IO.Enumeration;
using Plateau.Formats.Campaigns;
using Plateau.Formats.Chains;
using Plateau.Messages;

namespace Plateau.Formats.Checking;

/// <summary>The flags of <c>plateau check</c>.</summary>
public sealed record CheckOptions
{
    /// <summary>The share of each chain to drop; chosen from the chain itself if null.</summary>
    public double? BurnIn { get; init; }

    /// <summary>The target r: by default 0.01, or a Plateau campaign's own.</summary>
    public double? R { get; init; }

    /// <summary>The number of walkers that take turns in the rows, where the file does not show it.</summary>
    public int? Ensemble { get; init; }

    /// <summary>The names to test, in which * matches anything; all if empty.</summary>
    public IReadOnlyList<string> Params { get; init; } = [];

    /// <summary>The names not to test.</summary>
    public IReadOnlyList<string> Ignore { get; init; } = [];

    internal static bool Matches(string pattern, string name) =>
        pattern == name || FileSystemName.MatchesSimpleExpression(pattern, name, ignoreCase: false);

    internal bool Wants(string name) =>
        (Params.Count == 0 || Params.Any(pattern => Matches(pattern, name))) && !Ignore.Any(pattern => Matches(pattern, name));

    internal void Check()
    {
        new CampaignOverrides { R = R }.Check();
        if (BurnIn is not (null or (>= 0 and < 1)))
            throw new BadInputException($"--burn-in must be a fraction from 0 to below 1, such as 0.3, but is {BurnIn}.");
        if (Ensemble is < 1 or > Layouts.MaxWalkers)
            throw new BadInputException($"--ensemble must be from 1 to {Layouts.MaxWalkers}, but is {Ensemble}.");
    }
}
