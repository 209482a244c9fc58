using Plateau.Messages.Schemas;
using Plateau.SpectralCore.Algebra;
using Plateau.SpectralCore.Learning.Mixtures;
using Plateau.SpectralCore.Learning.Networks;
using Plateau.SpectralCore.Learning.Surrogates;

namespace Plateau.Messages.Wire;

/// <summary>The surrogate family's components, to and from their schema, bit for bit.</summary>
internal static class SurrogateWire
{
    // Format 1 left these out. They are its values for good, whatever later fits use.
    private static readonly PbSurrogateConstants FormatOne =
        new() { Freedom = 6, Caution = 3, FeasibilityPower = 0.55, MostInflation = 5, FeasibilityFits = 4 };

    public static PbProposalComponent Pack(SurrogateComponent c) => new()
    {
        Surrogate = Pack(c.Surrogate),
        Envelope = { c.Envelope.Components.Select(Pack) },
        Knee = c.Inflation.Knee,
        Slope = c.Inflation.Slope,
        ExplorationWeight = c.Inflation.ExplorationWeight,
        LogMass = c.LogMass,
        Floor = c.Floor,
        Ceiling = c.Ceiling,
        Constants = new PbSurrogateConstants
        {
            Freedom = c.Envelope.Freedom,
            Caution = c.Surrogate.Caution,
            FeasibilityPower = c.Surrogate.FeasibilityPower,
            MostInflation = c.Inflation.Most,
            FeasibilityFits = c.Surrogate.Feasibility?.Fits ?? 0,
        },
    };

    public static SurrogateComponent Unpack(PbProposalComponent c)
    {
        var constants = c.Constants ?? FormatOne;
        return new SurrogateComponent(
            c.Centre.Unpack(), Unpack(c.Surrogate, constants), Unpack(c.Envelope, constants.Freedom),
            new TailInflation(c.Knee, c.Slope, c.ExplorationWeight, constants.MostInflation), c.LogMass, c.Floor, c.Ceiling);
    }

    public static PbEllipsoid Pack(this Ellipsoid e) => new() { Mean = e.Mean.Pack(), Factor = e.Factor.Pack() };

    public static Ellipsoid Unpack(this PbEllipsoid e) => new(e.Mean.Unpack(), e.Factor.Unpack());

    private static PbSurrogate Pack(Surrogate s) => new()
    {
        Surface = s.Regression is Surface surface ? Pack(surface) : null,
        Networks = { ((s.Regression as NetworkEnsemble)?.Members ?? []).Select(NetworkWire.Pack) },
        Feasibility = s.Feasibility is { } f ? new() { Frame = f.Features.Frame.Pack(), Walls = f.Walls.Pack() } : null,
        Region = { s.Region.Components.Select(Pack) },
        Reach = s.Reach,
        Cap = s.Cap,
        Power = s.Power,
        Tolerance = s.Tolerance,
    };

    private static Surrogate Unpack(PbSurrogate s, PbSurrogateConstants constants)
    {
        var feasibility = s.Feasibility is { } f
            ? new FeasibilityClassifier(new(f.Frame.Unpack(), []), f.Walls.Unpack()) { Fits = constants.FeasibilityFits }
            : null;
        IRegression regression =
            s.Surface is null ? new NetworkEnsemble([.. s.Networks.Select(NetworkWire.Unpack)]) : Unpack(s.Surface);
        return new Surrogate(
            regression, feasibility, Unpack(s.Region, constants.Freedom), s.Reach, s.Cap, s.Power, s.Tolerance)
        {
            Caution = constants.Caution,
            FeasibilityPower = constants.FeasibilityPower,
        };
    }

    private static PbSurface Pack(Surface s) => new()
    {
        Frame = s.Features.Frame.Pack(),
        Edges = { s.Features.Edges.Select(edge => new PbEdge { Axis = edge.Axis, Bound = edge.Bound }) },
        Coefficients = s.Coefficients.Pack(),
        Errors = s.Errors.Pack(),
    };

    private static Surface Unpack(PbSurface s) =>
        new(new FeatureMap(s.Frame.Unpack(), [.. s.Edges.Select(e => new Edge(e.Axis, e.Bound))]), s.Coefficients.Unpack())
        {
            Errors = s.Errors.Unpack(),
        };

    public static PbMixtureComponent Pack(Component c) => new() { Shape = c.Shape.Pack(), Share = c.Share };

    public static Mixture Unpack(IEnumerable<PbMixtureComponent> all, double freedom) =>
        new([.. all.Select(c => new Component(c.Shape.Unpack(), c.Share))], freedom);
}
