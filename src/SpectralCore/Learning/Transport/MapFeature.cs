namespace Plateau.SpectralCore.Learning.Transport;

/// <summary>What of an axis a feature is a function of. Stored campaigns hold these numbers.</summary>
internal enum FeatureInput
{
    Coordinate = 0,
    Value = 1,
    LogAboveMin = 2,
    LogBelowMax = 3,
    InverseAboveMin = 4,
}

/// <summary>The function. Stored campaigns hold these numbers.</summary>
internal enum FeatureForm
{
    One = 0,
    Power = 1,

    /// <summary>A soft bend at a knot, straight on both sides.</summary>
    Softplus = 2,

    /// <summary>A cubic from a knot outward, as in a spline.</summary>
    Cubic = 3,
}

/// <summary>
/// A function of one axis, scaled to be of order one where the posterior lies. The default is the constant one.
/// </summary>
/// <param name="Order">The power, or the knot in units of 1/<see cref="KnotsPerUnit"/>.</param>
internal readonly record struct MapFeature(FeatureForm Form, int Axis, FeatureInput Input, int Order)
{
    public const int KnotsPerUnit = 256;

    public bool IsOne => Form == FeatureForm.One;

    public bool IsLinear => this is { Form: FeatureForm.Power, Input: FeatureInput.Coordinate, Order: 1 };

    public static MapFeature Power(int axis, FeatureInput input = FeatureInput.Coordinate, int order = 1) =>
        new(FeatureForm.Power, axis, input, order);

    public double At(WarpedAxis axis, double coordinate, double value)
    {
        var u = Input switch
        {
            FeatureInput.Coordinate => coordinate,
            FeatureInput.Value => (value - axis.Mean) / axis.Sd,
            FeatureInput.LogAboveMin => Stretch(axis.Mean - axis.Min) * Math.Log(Share(value, axis.Min)),
            FeatureInput.LogBelowMax => Stretch(axis.Max - axis.Mean) * Math.Log(Share(value, axis.Max)),
            _ => Stretch(axis.Mean - axis.Min) * (1 - 1 / Share(value, axis.Min)),
        };
        var beyond = (Order < 0 ? -1 : 1) * (u - Order / (double)KnotsPerUnit);
        return Form switch
        {
            FeatureForm.Power => Raised(u),
            FeatureForm.Softplus => Math.Max(beyond, 0) + Math.Log(1 + Math.Exp(-2 * Math.Abs(beyond))) / 2,
            FeatureForm.Cubic => beyond > 0 ? beyond * beyond * beyond : 0,
            _ => 1,
        };

        double Stretch(double gap) => Math.Max(1, gap / axis.Sd);

        double Share(double x, double bound) => Math.Max((x - bound) / (axis.Mean - bound), 1e-30);
    }

    // Divided by the factorial, so that a coefficient of order one is as telling at every power.
    private double Raised(double u)
    {
        var power = u;
        for (var k = 2; k <= Order; k++)
            power *= u / k;
        return power;
    }
}

/// <summary>
/// The part of a coordinate's conditional distribution that a term adds to. Stored campaigns hold these numbers.
/// </summary>
internal enum MapSlot
{
    Location = 0,
    LogScale = 1,

    /// <summary>A shift in units of the scale, which stays small where a funnel narrows.</summary>
    Offset = 2,
    Skew = 3,
    LogTailWeight = 4,

    /// <summary>Adds a later axis to this one before the rest of the map, which makes it oblique.</summary>
    Mixing = 5,
}

/// <summary>A product of two features of earlier axes.</summary>
internal readonly record struct MapTerm(int Axis, MapSlot Slot, MapFeature First = default, MapFeature Second = default)
{
    /// <summary>What it has in common with its like on other axes.</summary>
    public MapTerm Kind => this with { Axis = 0 };

    /// <summary>Whether a Gaussian has this term too.</summary>
    public bool IsGaussian =>
        Second.IsOne && (First.IsOne ? Slot <= MapSlot.LogScale : First.IsLinear && Slot == MapSlot.Location);
}
