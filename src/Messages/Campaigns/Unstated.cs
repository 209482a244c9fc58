using System.Globalization;
using Plateau.Messages.Journal;
using Plateau.SpectralCore.Methods;

namespace Plateau.Messages.Campaigns;

/// <summary>The settings that a user left out. A stored campaign's then hold, and not the defaults.</summary>
[Flags]
public enum Unstated
{
    None = 0,
    Seed = 1,
    Method = 2,
    Chains = 4,
    Starts = 8,
}

public static class StoredSettings
{
    /// <summary>The problem, with the stored value of each setting that was left out.</summary>
    public static Problem Adopting(this Problem problem, CampaignState stored, Unstated unstated)
    {
        string Value(string key) => stored.Settings.Single(setting => setting.Key == key).Value;
        int Count(string key) => int.Parse(Value(key), CultureInfo.InvariantCulture);

        problem = problem with
        {
            Seed = unstated.HasFlag(Unstated.Seed) ? stored.Seed : problem.Seed,
            Method = unstated.HasFlag(Unstated.Method) ? Enum.Parse<Method>(Value("method"), ignoreCase: true) : problem.Method,
            Chains = unstated.HasFlag(Unstated.Chains) ? Count("chains") : problem.Chains,
        };
        // Starts that are set cover every parameter, so a default that agrees must stay one.
        return unstated.HasFlag(Unstated.Starts) && Count("starts") != problem.Starts
            ? problem with { Starts = Count("starts") }
            : problem;
    }
}
