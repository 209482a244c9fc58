using Plateau.SpectralCore.Priors;

namespace Plateau.Messages.Campaigns;

/// <summary>What a model that brings its own parameters, as Cobaya's do, says of them.</summary>
public sealed record ModelDescription(
    ImmutableArray<Parameter> Sampled, ImmutableArray<string> Derived, ImmutableDictionary<string, string> Labels)
{
    /// <summary>The parameters that only its quick parts depend on.</summary>
    public ImmutableArray<string> Fast { get; init; } = [];

    /// <summary>What those parts take of a whole call, if the model declares their speeds.</summary>
    public double? FastCost { get; init; }

    /// <summary>Whether it has priors beside those of its parameters.</summary>
    public bool HasExternalPrior { get; init; }
}
