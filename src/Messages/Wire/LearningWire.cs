using Plateau.Messages.Schemas;
using Plateau.SpectralCore.Learning;
using Plateau.SpectralCore.Learning.Mixtures;
using Plateau.SpectralCore.Learning.Regression;
using Plateau.SpectralCore.Methods;
using Plateau.SpectralCore.Priors;
using Plateau.SpectralCore.Proposals;

namespace Plateau.Messages.Wire;

/// <summary>The moves and judges of learning.proto, to and from their schemas, bit for bit.</summary>
internal static class LearningWire
{
    public static PbLearntMove PackMove(IMove move) => move is LearntDraw draw
        ? new() { Parameters = { draw.Space.Parameters.Select(CoreWire.Pack) }, Patches = { draw.Patches.Select(Pack) } }
        : throw new NotSupportedException($"{move.GetType().Name} has no schema.");

    public static IMove UnpackMove(PbLearntMove move) =>
        new LearntDraw(new ParameterSpace(move.Parameters.Select(CoreWire.Unpack)), [.. move.Patches.Select(Unpack)]);

    public static PbLearningJudge PackJudge(IJudge judge)
    {
        if (judge is LearningRound round)
            return Pack(round.Memory);
        var kept = judge as KeptRound ?? throw new NotSupportedException($"{judge.GetType().Name} has no schema.");
        var packed = Pack(kept.Memory);
        packed.Rigour = kept.Rigour;
        return packed;
    }

    public static IJudge UnpackJudge(PbLearningJudge j)
    {
        var memory = new Memory(
            [.. j.Samples.Select(s => new Sample(s.Position.Unpack(), s.Height))], [.. j.Strays.Select(CoreWire.Unpack)],
            j.Rounds, j.Calls, new Trend(j.Mismatch, j.Discovery, j.Progress), j.Restarts, j.Owed);
        return j.HasRigour ? new KeptRound(memory, j.Rigour) : new LearningRound(memory);
    }

    private static PbLearningJudge Pack(Memory m) => new()
    {
        Samples = { m.Samples.Select(s => new PbSample { Position = s.Position.Pack(), Height = s.Height }) },
        Strays = { m.Strays.Select(CoreWire.Pack) },
        Rounds = m.Rounds,
        Calls = m.Calls,
        Mismatch = m.Trend.Mismatch,
        Discovery = m.Trend.Discovery,
        Progress = m.Trend.Progress,
        Restarts = m.Restarts,
        Owed = m.Owed,
    };

    private static PbPatch Pack(Patch p) => new()
    {
        Centre = p.Centre.Pack(),
        StandIn = Pack(p.StandIn),
        Envelope = { p.Envelope.Components.Select(Pack) },
        Knee = p.Lift.Knee,
        Slope = p.Lift.Slope,
        Curiosity = p.Lift.Curiosity,
        LogMass = p.LogMass,
        Floor = p.Floor,
        Ceiling = p.Ceiling,
        Peak = p.Peak,
        Share = p.Share,
    };

    private static Patch Unpack(PbPatch p) =>
        new(p.Centre.Unpack(), Unpack(p.StandIn), Unpack(p.Envelope), new Lift(p.Knee, p.Slope, p.Curiosity), p.LogMass, p.Floor,
            p.Ceiling)
        {
            Peak = p.Peak,
            Share = p.Share,
        };

    private static PbStandIn Pack(StandIn s) => new()
    {
        Height = Pack(s.Height),
        Fence = s.Fence is { } fence ? new PbFence { Frame = Pack(fence.Chart.Frame), Walls = fence.Walls.Pack() } : null,
        Region = { s.Region.Components.Select(Pack) },
        Reach = s.Reach,
        Cap = s.Cap,
        Power = s.Power,
        Tolerance = s.Tolerance,
    };

    private static StandIn Unpack(PbStandIn s) => new(
        Unpack(s.Height), s.Fence is { } fence ? new Fence(new Chart(Unpack(fence.Frame), []), fence.Walls.Unpack()) : null,
        Unpack(s.Region), s.Reach, s.Cap, s.Power, s.Tolerance);

    private static PbSurface Pack(Surface s) => new()
    {
        Frame = Pack(s.Chart.Frame),
        Edges = { s.Chart.Edges.Select(edge => new PbEdge { Axis = edge.Axis, Bound = edge.Bound }) },
        Coefficients = s.Coefficients.Pack(),
        Errors = s.Errors.Pack(),
    };

    private static Surface Unpack(PbSurface s) =>
        new(new Chart(Unpack(s.Frame), [.. s.Edges.Select(edge => new Edge(edge.Axis, edge.Bound))]), s.Coefficients.Unpack())
        {
            Errors = s.Errors.Unpack(),
        };

    private static PbComponent Pack(Component c) => new() { Shape = Pack(c.Shape), Share = c.Share };

    private static Mixture Unpack(IEnumerable<PbComponent> all) =>
        new([.. all.Select(c => new Component(Unpack(c.Shape), c.Share))]);

    private static PbEllipsoid Pack(Ellipsoid e) => new() { Mean = e.Mean.Pack(), Factor = e.Factor.Pack() };

    private static Ellipsoid Unpack(PbEllipsoid e) => new(e.Mean.Unpack(), e.Factor.Unpack());
}
