using Plateau.Messages.Schemas;
using Plateau.SpectralCore.Climbing;
using Plateau.SpectralCore.Learning;
using Plateau.SpectralCore.Methods;
using Plateau.SpectralCore.Optimisation;
using Plateau.SpectralCore.Search;

namespace Plateau.Messages.Wire;

/// <summary>The judges of stages that call listed points before any chain is kept, to and from their schemas.</summary>
internal static class BatchWire
{
    public static PbScaleSearch Pack(this ScaleSearch s) => new()
    {
        Stage = s.Handover.Stage,
        Points = { s.Handover.Points.Select(CoreWire.Pack) },
        Covariance = s.Handover.Covariance.Pack(),
        Findings = s.Handover.Findings.Pack(),
        Trials = { s.Handover.Trials.Select(CoreWire.Pack) },
        Open = { s.Open },
        Rounds = s.Rounds,
    };

    public static ScaleSearch Unpack(this PbScaleSearch s) => new(
        new Handover(
            s.Stage, [.. s.Points.Select(CoreWire.Unpack)], s.Covariance.Unpack(), s.Findings.Unpack(),
            [.. s.Trials.Select(CoreWire.Unpack)]),
        [.. s.Open], s.Rounds);

    public static PbClimbingSearch Pack(this ClimbingSearch s) => new()
    {
        Starts = { s.Starts.Select(CoreWire.Pack) },
        Covariance = s.Guess.Pack(),
        Axes = { s.Axes },
        Keys = { s.Known.Keys },
        Values = { s.Known.Values },
    };

    public static ClimbingSearch Unpack(this PbClimbingSearch s) =>
        new([.. s.Starts.Select(CoreWire.Unpack)], s.Covariance.Unpack(), [.. s.Axes])
        {
            Known = Table(s.Keys, s.Values),
        };

    public static PbTransfer Pack(this Transfer t) => new()
    {
        Stage = t.Handover.Stage,
        Points = { t.Handover.Points.Select(CoreWire.Pack) },
        Covariance = t.Handover.Covariance.Pack(),
        Findings = t.Handover.Findings.Pack(),
        Trials = { t.Handover.Trials.Select(CoreWire.Pack) },
        Asked = { t.Asked.Select(call => call.Pack()) },
    };

    public static Transfer Unpack(this PbTransfer t) => new(
        new Handover(
            t.Stage, [.. t.Points.Select(CoreWire.Unpack)], t.Covariance.Unpack(), t.Findings.Unpack(),
            [.. t.Trials.Select(CoreWire.Unpack)]),
        [.. t.Asked.Select(call => call.Unpack())]);

    public static PbOptimising Pack(this Optimising o) => new()
    {
        Starts = { o.Starts.Select(CoreWire.Pack) },
        Covariance = o.Guess.Pack(),
        Guide = { o.Guide.Select(call => call.Pack()) },
        Keys = { o.Known.Keys },
        Values = { o.Known.Values },
    };

    public static Optimising Unpack(this PbOptimising o) =>
        new([.. o.Starts.Select(CoreWire.Unpack)], o.Covariance.Unpack(), [.. o.Guide.Select(call => call.Unpack())])
        {
            Known = Table(o.Keys, o.Values),
        };

    private static ImmutableSortedDictionary<ulong, double> Table(IEnumerable<ulong> keys, IEnumerable<double> values) =>
        keys.Zip(values).ToImmutableSortedDictionary(each => each.First, each => each.Second);
}
