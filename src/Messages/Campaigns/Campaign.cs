using Plateau.Messages.Journal;
using Plateau.SpectralCore.Methods;

namespace Plateau.Messages.Campaigns;

/// <summary>Limits on a campaign that do not change its chains, only where they pause.</summary>
/// <param name="MaxCalls">Counts the whole campaign.</param>
/// <param name="MaxTime">Counts from the start of each run of the command, as a batch job's limit does.</param>
public sealed record Budget(long? MaxCalls = null, TimeSpan? MaxTime = null);

/// <summary>A campaign file, read and checked, with the flags applied.</summary>
/// <param name="Labels">LaTeX labels by parameter name, without dollar signs.</param>
public sealed record Campaign(
    LikelihoodSpec Likelihood, Problem Problem, Budget Budget, ImmutableDictionary<string, string> Labels)
{
    /// <summary>Of the derived and the fixed parameters.</summary>
    public ImmutableArray<NamedRange> Ranges { get; init; } = [];

    /// <summary>What else decides a Cobaya model's posterior and derived values.</summary>
    public ImmutableArray<Setting> ModelSettings { get; init; } = [];

    /// <summary>Unbounded if none was given.</summary>
    public NamedRange RangeOf(string name) =>
        Ranges.FirstOrDefault(range => range.Name == name, new(name, double.NegativeInfinity, double.PositiveInfinity));
}
