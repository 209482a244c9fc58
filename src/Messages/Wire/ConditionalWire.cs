using Plateau.Messages.Schemas;
using Plateau.SpectralCore.Learning;
using Plateau.SpectralCore.Learning.Conditionals;
using Plateau.SpectralCore.Learning.Surrogates;
using Plateau.SpectralCore.Priors;

namespace Plateau.Messages.Wire;

/// <summary>Conditional densities and the ensembles that draw from them, to and from their schemas, bit for bit.</summary>
internal static class ConditionalWire
{
    public static PbConditional Pack(ConditionalComponent c) => new()
    {
        Marginal = c.Marginal is { Component: var slow } ? LearningWire.Pack(slow) : null,
        Rest = Pack(c.Rest),
        Bulk = c.Bulk.Pack(),
    };

    public static ConditionalComponent Unpack(PbConditional c, ParameterSpace space)
    {
        var rest = Unpack(c.Rest);
        var slow = c.Marginal is null ? null : space.Of(rest.Order[..rest.Given]);
        var marginal = slow is null ? null : new SlowMarginal(slow, (SurrogateComponent)LearningWire.Unpack(c.Marginal!, slow));
        return new ConditionalComponent(marginal, rest, c.Bulk.Unpack());
    }

    public static PbFastEnsemble Pack(FastEnsemble e) =>
        new() { Conditionals = { e.Conditionals.Select(Pack) }, Size = e.Size, KeepsAll = e.KeepsAll };

    public static FastEnsemble Unpack(PbFastEnsemble e, IndependenceProposal draw) =>
        new(draw, [.. e.Conditionals.Select(Unpack)], e.Size, e.KeepsAll);

    private static PbAutoregression Pack(Autoregression a) => new()
    {
        Order = { a.Order },
        Frame = a.Frame.Pack(),
        Given = a.Given,
        Centre = a.Centre.Pack(),
        Network = a.Network is null ? null : NetworkWire.Pack(a.Network),
        Couplings = { a.Couplings },
        Terms = a.Terms,
        Narrow = a.Narrow,
        Chance = a.Chance,
    };

    private static Autoregression Unpack(PbAutoregression a) => new([.. a.Order], a.Frame.Unpack(), a.Given, a.Centre.Unpack())
    {
        Network = a.Network is null ? null : NetworkWire.Unpack(a.Network),
        Couplings = [.. a.Couplings],
        Terms = a.Terms,
        Narrow = a.Narrow,
        Chance = a.Chance,
    };
}
