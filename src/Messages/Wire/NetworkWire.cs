using Plateau.Messages.Schemas;
using Plateau.SpectralCore.Learning.Networks;

namespace Plateau.Messages.Wire;

/// <summary>Networks, to and from their schemas, bit for bit.</summary>
internal static class NetworkWire
{
    public static PbNetworkSurface Pack(NetworkSurface s) =>
        new() { Frame = s.Frame.Pack(), Network = Pack(s.Network), Offset = s.Offset };

    public static NetworkSurface Unpack(PbNetworkSurface s) => new(s.Frame.Unpack(), Unpack(s.Network), s.Offset);

    public static PbPerceptron Pack(Perceptron p) => new() { Widths = { p.Widths }, Weights = { p.Weights } };

    public static Perceptron Unpack(PbPerceptron p) => new([.. p.Widths], [.. p.Weights]);
}
