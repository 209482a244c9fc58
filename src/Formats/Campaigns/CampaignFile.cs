using Plateau.Messages;
using Plateau.Messages.Campaigns;
using Plateau.SpectralCore.Methods;

namespace Plateau.Formats.Campaigns;

/// <summary>A campaign, with the file that it came from.</summary>
public sealed class CampaignFile
{
    private readonly YamlValue _root;

    internal CampaignFile(YamlValue root, Campaign campaign, ModelDescription model, IReadOnlyList<string> notes) =>
        (_root, Campaign, Model, Notes) = (root, campaign, model, notes);

    public Campaign Campaign { get; }

    public ModelDescription Model { get; }

    /// <summary>What neither the file nor a flag gave. A seed that is not given is zero, and the caller draws one.</summary>
    public Unstated Unstated { get; init; }

    public bool HasSeed => !Unstated.HasFlag(Unstated.Seed);

    /// <summary>What the user should know of how the file was read.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <summary>Null unless it is a Cobaya input that asks for a minimum.</summary>
    internal Goal? Goal { get; init; }

    /// <summary>An error at the line of a dotted key, such as <c>params.tau.prior</c>, or of its nearest parent.</summary>
    public BadInputException ErrorAt(string key, string message) =>
        BadInputException.At(_root.File, LineOf(_root, key + "."), message);

    // A name may hold dots itself, so the longest key that fits wins.
    private static long? LineOf(YamlValue node, string path) =>
        node.Entries?.Values.Where(child => path.StartsWith(child.Key + ".", StringComparison.Ordinal))
            .MaxBy(child => child.Key.Length)
            is { } next
            ? LineOf(next, path[(next.Key.Length + 1)..]) ?? next.Line
            : null;
}
