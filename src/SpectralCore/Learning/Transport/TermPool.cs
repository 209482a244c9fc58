namespace Plateau.SpectralCore.Learning.Transport;

/// <summary>The terms that may join a map. As in MARS (Friedman 1991), they grow out of those that it has.</summary>
internal sealed class TermPool(TriangularMap map, WarpedPoint[] points)
{
    private const int Knots = 14;
    private const int MostPower = 7;

    // A bound within this many widths makes its log a likely feature, as for a scale or a rate.
    private const double NearBound = 8;

    private static readonly MapSlot[] Varying = [MapSlot.Location, MapSlot.LogScale, MapSlot.Offset];

    public static IEnumerable<FeatureInput> Inputs(WarpedAxis axis, bool oblique)
    {
        yield return FeatureInput.Coordinate;
        if (oblique)
            yield break;
        if (axis.Warp != Warp.None)
            yield return FeatureInput.Value;
        if (axis.Mean - axis.Min < NearBound * axis.Sd && axis.Warp != Warp.LogAboveMin)
            yield return FeatureInput.LogAboveMin;
        if (axis.Max - axis.Mean < NearBound * axis.Sd && axis.Warp != Warp.LogBelowMax)
            yield return FeatureInput.LogBelowMax;
        if (axis.Mean - axis.Min < NearBound * axis.Sd)
            yield return FeatureInput.InverseAboveMin;
    }

    /// <summary>
    /// The next power of each feature in use, and knots between those in use. They differ little, yet add much.
    /// </summary>
    public IEnumerable<MapTerm> Successors()
    {
        var bent = map.Terms.Where(term => term is { Slot: MapSlot.Location, IsGaussian: false }).ToArray();
        var splines = bent.Where(term => term is { First.Form: FeatureForm.Cubic, Second.IsOne: true })
            .GroupBy(term => (term.Axis, Of: term.First.Axis)).SelectMany(spline =>
            {
                var (low, high) = Range(spline.Key.Of);
                int[] knots = [.. spline.Select(term => term.First.Order).Concat([low, 0, high]).Order()];
                return knots.Zip(
                    knots.Skip(1), (a, b) => spline.First() with { First = spline.First().First with { Order = (a + b) / 2 } });
            });
        return bent.SelectMany(term => new[] { term with { First = Next(term.First) }, term with { Second = Next(term.Second) } })
            .Concat(splines).Except(map.Terms);
    }

    public IEnumerable<MapTerm> Candidates()
    {
        var inputs = map.Axes.Select((axis, j) => Inputs(axis, j == 0 && map.IsOblique).ToArray()).ToArray();
        var parents = Enumerable.Range(0, map.Dimension).Where(map.IsParent).ToArray();
        var knots = map.Axes.Select((_, j) => parents.Contains(j) && Range(j) is var (low, high)
            ? Enumerable.Range(1, Knots).Select(k => low + (high - low) * k / (Knots + 1)).ToArray()
            : []).ToArray();
        var alone = Enumerable.Range(0, map.Dimension).SelectMany(i => Enumerable.Range(0, i)
            .SelectMany(j => inputs[j].SelectMany(input => Alone(i, j, input, knots[j]))));
        var shapes = Enumerable.Range(0, map.Dimension)
            .SelectMany(i => new MapTerm[] { new(i, MapSlot.Skew), new(i, MapSlot.LogTailWeight), new(i, MapSlot.Offset) });
        // A term in one axis times a parent's feature; or, for a parent's term, times any earlier coordinate.
        var products = map.Terms.Where(term => term.Slot <= MapSlot.Offset && !term.First.IsOne)
            .SelectMany(term => new[] { term.First, term.Second }.Where(feature => !feature.IsOne).Select(f => (term, f)))
            .SelectMany(each => Enumerable.Range(0, each.term.Axis).Where(j => j != each.f.Axis)
                .SelectMany(j => parents.Contains(j) ? inputs[j].Select(input => MapFeature.Power(j, input))
                    : each.term.IsGaussian && !parents.Contains(each.f.Axis) && map.Dimension > 8 ? []
                    : [MapFeature.Power(j)])
                .SelectMany(other =>
                    new[] { each.term.Slot, MapSlot.Offset }.Select(slot => Product(each.term.Axis, slot, each.f, other))));
        return shapes.Concat(alone).Concat(products).Except(map.Terms);
    }

    // Of a coordinate over the calls, as knots. The ends are left out, since a few calls are wild.
    private (int Low, int High) Range(int axis)
    {
        var mixed = new double[map.Dimension];
        var sorted = points.Select(point =>
        {
            map.Mix(point, mixed);
            return (int)(MapFeature.KnotsPerUnit * Math.Clamp(mixed[axis], -1e4, 1e4));
        }).Order().ToArray();
        return (sorted[sorted.Length / 200], sorted[^(1 + sorted.Length / 200)]);
    }

    /// <param name="knots">None unless the feature's axis is a parent.</param>
    private static IEnumerable<MapTerm> Alone(int axis, int of, FeatureInput input, int[] knots)
    {
        foreach (var slot in Varying)
            yield return new MapTerm(axis, slot, MapFeature.Power(of, input));
        yield return new MapTerm(axis, MapSlot.Location, MapFeature.Power(of, input, 2));
        if (input > FeatureInput.LogAboveMin)
            yield break;
        yield return new MapTerm(axis, MapSlot.LogScale, MapFeature.Power(of, input, 2));
        if (knots.Length == 0)
            yield break;
        yield return new MapTerm(axis, MapSlot.Location, MapFeature.Power(of, input, 3));
        yield return new MapTerm(axis, MapSlot.Skew, MapFeature.Power(of, input));
        yield return new MapTerm(axis, MapSlot.LogTailWeight, MapFeature.Power(of, input));
        foreach (var knot in input == FeatureInput.Coordinate ? knots : [])
        {
            yield return new MapTerm(axis, MapSlot.Location, new MapFeature(FeatureForm.Cubic, of, input, knot));
            yield return new MapTerm(axis, MapSlot.LogScale, new MapFeature(FeatureForm.Softplus, of, input, knot));
        }
        for (var knot = -2; knot <= 2 && input != FeatureInput.Value; knot++)
        {
            foreach (var slot in Varying)
                yield return new MapTerm(
                    axis, slot, new MapFeature(FeatureForm.Softplus, of, input, knot * MapFeature.KnotsPerUnit));
        }
    }

    private static MapFeature Next(MapFeature feature) =>
        feature is { Form: FeatureForm.Power, Order: < MostPower } ? feature with { Order = feature.Order + 1 } : feature;

    private static MapTerm Product(int axis, MapSlot slot, MapFeature a, MapFeature b) =>
        a.Axis < b.Axis ? new MapTerm(axis, slot, a, b) : new MapTerm(axis, slot, b, a);
}
