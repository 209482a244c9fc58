using Plateau.Messages;

namespace Plateau.Coordinator;

/// <summary>The stored campaign differs from the one asked for, in a key that would change its chains.</summary>
public sealed class ChangedCampaignException(string key, string was, string now) : BadInputException(
    $"'{key}' has changed since this campaign began: it was {was}, and is now {now}. "
    + "Change it back to resume, or give another --out folder to begin a new campaign.")
{
    public string Key { get; } = key;

    /// <summary>The stored campaign's sampled and derived names.</summary>
    public IReadOnlyList<string> Columns { get; init; } = [];
}
