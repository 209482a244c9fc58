using Plateau.SpectralCore.Priors;

namespace Plateau.Messages.Campaigns;

/// <summary>What a model that brings its own parameters, as Cobaya's do, says of them.</summary>
public sealed record ModelDescription(
    ImmutableArray<Parameter> Sampled, ImmutableArray<string> Derived, ImmutableDictionary<string, string> Labels);
