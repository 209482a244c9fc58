using Plateau.Messages.Journal;
using Plateau.SpectralCore.Priors;

namespace Plateau.Messages.Campaigns;

/// <summary>The bounds of a derived parameter, or twice the value of a fixed one. They are only for plots and limits.</summary>
public readonly record struct NamedRange(string Name, double Min, double Max);

/// <summary>What Cobaya would write beside and above its own chains.</summary>
/// <param name="Columns">Those after the weight and −ln posterior.</param>
public sealed record CobayaOutput(ImmutableArray<string> Columns, string InputYaml, string UpdatedYaml);

/// <summary>A model's parameters, as a campaign's <c>params</c> or Cobaya describes them.</summary>
public sealed record ModelDescription(
    ImmutableArray<Parameter> Sampled, ImmutableArray<string> Derived, ImmutableDictionary<string, string> Labels)
{
    /// <summary>The parts of ln prior and of χ², which follow the derived values in the chains.</summary>
    public ImmutableArray<string> Scores { get; init; } = [];

    public ImmutableArray<NamedRange> Ranges { get; init; } = [];

    /// <summary>The other names of each parameter, by which a covmat may know it.</summary>
    public ILookup<string, string> Renames { get; init; } = Array.Empty<string>().ToLookup(name => name);

    /// <summary>The parameters that only its quick parts depend on.</summary>
    public ImmutableArray<string> Fast { get; init; } = [];

    /// <summary>What those parts take of a whole call, if the model declares their speeds.</summary>
    public double? FastCost { get; init; }

    /// <summary>Whether it has priors beside those of its parameters.</summary>
    public bool HasExternalPrior { get; init; }

    /// <summary>What in a Cobaya input decides its posterior and its derived values.</summary>
    public ImmutableArray<Setting> Settings { get; init; } = [];

    /// <summary>The rest of that input as JSON, with its tags and its covmat resolved.</summary>
    public string? InputJson { get; init; }

    public CobayaOutput? Output { get; init; }

    /// <summary>
    /// The same model in the columns of a stored campaign, which may have another order and no scores. Null if that has other
    /// parameters.
    /// </summary>
    public ModelDescription? InColumns(IReadOnlyList<string> stored)
    {
        var arranged = this with
        {
            Sampled = [.. stored.SelectMany(name => Sampled.Where(each => each.Name == name))],
            Derived = [.. stored.Intersect(Derived)],
            Scores = [.. stored.Intersect(Scores)],
        };
        return (arranged.Sampled.Length, arranged.Derived.Length) == (Sampled.Length, Derived.Length)
            && stored.SequenceEqual([.. arranged.Sampled.Select(each => each.Name), .. arranged.Derived, .. arranged.Scores])
            ? arranged
            : null;
    }
}
