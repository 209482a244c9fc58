using MathNet.Numerics.LinearAlgebra;
using Plateau.Messages.Schemas;
using Plateau.SpectralCore.Chains;
using Plateau.SpectralCore.Climbing;
using Plateau.SpectralCore.Methods;
using Plateau.SpectralCore.Priors;
using Plateau.SpectralCore.Probing;

namespace Plateau.Messages.Wire;

/// <summary>The judges of probes.proto and what they find, to and from their schemas, bit for bit.</summary>
internal static class ProbeWire
{
    public static PbEvaluation Pack(this Evaluation e)
    {
        var packed = new PbEvaluation { Position = e.Position.Pack(), LogPosterior = e.LogPosterior };
        if (!double.IsNaN(e.LogWeight))
            packed.LogWeight = e.LogWeight;
        return packed;
    }

    public static Evaluation Unpack(this PbEvaluation e) =>
        new(e.Position.Unpack(), e.LogPosterior) { LogWeight = e.HasLogWeight ? e.LogWeight : double.NaN };

    public static PbProbeReport Pack(this ProbeReport r) => new() { Calls = { r.Calls.Select(Pack) }, IsComplete = r.IsComplete };

    public static ProbeReport Unpack(this PbProbeReport r) => new([.. r.Calls.Select(Unpack)], r.IsComplete);

    public static PbMarginalProfile Pack(this MarginalProfile p) => new()
    {
        Parameter = p.Parameter,
        IsUpward = p.IsUpward,
        Coordinates = Pack(p.Coordinates),
        Direction = { p.Direction },
        LogSampled = p.LogSampled,
        Slices = { p.Slices.Select(Pack) },
        HasEnded = p.HasEnded,
        Calls = p.Calls,
        MetWall = p.MetWall,
    };

    public static MarginalProfile Unpack(this PbMarginalProfile p) =>
        new(p.Parameter, p.IsUpward, Unpack(p.Coordinates), [.. p.Direction], p.LogSampled, [.. p.Slices.Select(Unpack)])
        {
            HasEnded = p.HasEnded,
            Calls = p.Calls,
            MetWall = p.MetWall,
        };

    public static PbClimb Pack(this Climb c) =>
        new() { Coordinates = Pack(c.Coordinates), Ascent = Pack(c.Ascent), Others = { c.Others.Select(CoreWire.Pack) } };

    public static Climb Unpack(this PbClimb c) =>
        new(Unpack(c.Coordinates), Unpack(c.Ascent), [.. c.Others.Select(CoreWire.Unpack)]);

    public static PbTracing Pack(this Tracing t) =>
        new() { Tracers = { t.Tracers.Select(Pack) }, Calls = { t.Calls.Select(Pack) } };

    public static Tracing Unpack(this PbTracing t) => new([.. t.Tracers.Select(Unpack)], [.. t.Calls.Select(Unpack)]);

    private static PbProfileSlice Pack(ProfileSlice s) => new()
    {
        At = s.At,
        LogMarginal = s.LogMarginal,
        Top = s.Top.Pack(),
        Around = { s.Around.Select(Pack) },
        Covariance = s.Covariance.Pack(),
    };

    private static ProfileSlice Unpack(PbProfileSlice s) =>
        new(s.At, s.LogMarginal, s.Top.Unpack(), [.. s.Around.Select(Unpack)], s.Covariance.Unpack());

    private static PbUnbounded Pack(Unbounded u) => new() { Origin = { u.Origin }, Below = { u.Below }, Above = { u.Above } };

    private static Unbounded Unpack(PbUnbounded u) => new([.. u.Origin], [.. u.Below], [.. u.Above]);

    private static PbAscent Pack(Ascent a) => new()
    {
        Centre = { a.Centre },
        Frame = a.Frame.Pack(),
        IsFull = a.IsFull,
        Step = { a.Step ?? Enumerable.Empty<double>() },
        Value = a.Value,
        Gain = a.Gain,
        FitsFrame = a.FitsFrame,
        Stencils = a.Stencils,
        Reach = a.Reach,
    };

    private static Ascent Unpack(PbAscent a) => new(Vector(a.Centre), a.Frame.Unpack(), a.IsFull)
    {
        Step = a.Step.Count > 0 ? Vector(a.Step) : null,
        Value = a.Value,
        Gain = a.Gain,
        FitsFrame = a.FitsFrame,
        Stencils = a.Stencils,
        Reach = a.HasReach ? a.Reach : 1,
    };

    private static PbTracer Pack(Tracer t) => new()
    {
        Profile = t.Profile.Pack(),
        Ascent = Pack(t.Ascent),
        Last = Pack(t.Last),
        Tangent = { t.Tangent },
        Stride = t.Stride,
        Setbacks = t.Setbacks,
        IsDone = t.IsDone,
        Limit = t.Limit,
        Held = t.Held.Pack(),
    };

    private static Tracer Unpack(PbTracer t) =>
        new(t.Profile.Unpack(), Unpack(t.Ascent), Unpack(t.Last), Vector(t.Tangent), t.Held.Unpack(), t.Stride, t.Limit)
        {
            IsDone = t.IsDone,
            Setbacks = t.Setbacks,
        };

    private static Vector<double> Vector(IEnumerable<double> values) => Vector<double>.Build.DenseOfEnumerable(values);
}
