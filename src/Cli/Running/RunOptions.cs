using Plateau.Formats.Campaigns;

namespace Plateau.Cli.Running;

/// <summary>The arguments of <c>run</c>, <c>minimize</c> and <c>profile</c>.</summary>
/// <param name="Store">A PostgreSQL address; null for SQLite in the output folder.</param>
/// <param name="Dashboard">The port of the live page.</param>
internal sealed record RunOptions(
    string Campaign, string Out, CampaignOverrides Overrides, int Walkers, (string Host, int Port)? Listen,
    string? Store, int? Dashboard)
{
    /// <summary>The folder of an earlier campaign to begin from.</summary>
    public string? From { get; init; }

    /// <summary>Null for a run that samples.</summary>
    public OptimumRequest? Optimum { get; init; }

    // A record would print the store's password.
    public override string ToString() => nameof(RunOptions);
}
