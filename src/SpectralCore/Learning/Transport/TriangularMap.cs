namespace Plateau.SpectralCore.Learning.Transport;

/// <summary>
/// A triangular transport map (Parno and Marzouk 2018) that takes the posterior to a unit normal. Coordinate v becomes
/// z = sinh(e^δ asinh((v − μ) e^−λ − ν) − ε) (Jones and Pewsey 2009), where μ, λ, ν, ε and δ are sums of terms in the
/// earlier coordinates. A funnel is one term in λ for each offset and a curved valley one in μ, so both extrapolate.
/// </summary>
internal sealed class TriangularMap
{
    public const int Slots = 5;

    // Part of the formula: they keep a wild extrapolation finite.
    private const double MostLogScale = 40;
    private const double MostShape = 2.5;

    private readonly MapFeature[] _features;
    private readonly (int Target, int First, int Second)[] _wiring;
    private readonly int[] _featuresEnd;
    private readonly int[] _termsEnd;
    private readonly int[] _mixing;

    /// <param name="terms">In the order of their axes.</param>
    public TriangularMap(ImmutableArray<WarpedAxis> axes, ImmutableArray<MapTerm> terms, ImmutableArray<double> coefficients)
    {
        (Axes, Terms, Coefficients) = (axes, terms, coefficients);
        _features =
        [
            default,
            .. terms.SelectMany(term => new[] { term.First, term.Second }).Where(f => !f.IsOne).Distinct().OrderBy(f => f.Axis),
        ];
        var index = _features.Index().ToDictionary(each => each.Item, each => each.Index);
        _wiring = [.. terms.Select(term => term.Slot == MapSlot.Mixing
            ? (-1, 0, 0)
            : (term.Axis * Slots + (int)term.Slot, index[term.First], index[term.Second]))];
        _featuresEnd = [.. axes.Select((_, i) => _features.Count(feature => feature.Axis <= i))];
        _termsEnd = [.. axes.Select((_, i) => terms.Count(term => term.Axis <= i))];
        _mixing = [.. Enumerable.Range(0, terms.Length).Where(k => terms[k].Slot == MapSlot.Mixing)];
    }

    private TriangularMap(TriangularMap map, ImmutableArray<double> coefficients)
    {
        (Axes, Terms, Coefficients) = (map.Axes, map.Terms, coefficients);
        (_features, _wiring, _featuresEnd, _termsEnd, _mixing) =
            (map._features, map._wiring, map._featuresEnd, map._termsEnd, map._mixing);
    }

    public ImmutableArray<WarpedAxis> Axes { get; }

    public ImmutableArray<MapTerm> Terms { get; }

    public ImmutableArray<double> Coefficients { get; }

    public int Dimension => Axes.Length;

    /// <summary>Whether the first coordinate is a mix of several axes. No other ever is.</summary>
    public bool IsOblique => _mixing.Length > 0;

    public static TriangularMap Of(ImmutableArray<WarpedAxis> axes, IEnumerable<(MapTerm Term, double Coefficient)> terms)
    {
        var sorted = terms.OrderBy(each => each.Term.Axis).ToArray();
        return new TriangularMap(axes, [.. sorted.Select(each => each.Term)], [.. sorted.Select(each => each.Coefficient)]);
    }

    public TriangularMap With(IEnumerable<double> coefficients) => new(this, [.. coefficients]);

    /// <summary>Whether the shape of later coordinates depends on this one other than as in a Gaussian.</summary>
    public bool IsParent(int axis) => Terms.Any(term => !term.IsGaussian && term.Slot != MapSlot.Mixing
        && ((!term.First.IsOne && term.First.Axis == axis) || (!term.Second.IsOne && term.Second.Axis == axis)));

    /// <summary>Writes the coordinates after mixing.</summary>
    public void Mix(WarpedPoint point, Span<double> mixed)
    {
        point.Coordinates.CopyTo(mixed);
        foreach (var k in _mixing)
            mixed[Terms[k].Axis] += Coefficients[k] * point.Coordinates[Terms[k].First.Axis];
    }

    /// <summary>Writes a point's image, and returns the log of the map's Jacobian there.</summary>
    public double Forward(WarpedPoint point, Span<double> image)
    {
        Span<double> mixed = stackalloc double[Dimension];
        Mix(point, mixed);
        return Forward(point, mixed, image, [], []);
    }

    /// <summary>ln of the density that the map makes of a unit normal, less D/2 ln 2π.</summary>
    public double LogDensity(WarpedPoint point)
    {
        Span<double> image = stackalloc double[Dimension];
        return Forward(point, image) - Algebra.VectorMath.Dot(image, image) / 2;
    }

    /// <summary>Writes the position that has this image.</summary>
    public void Invert(ReadOnlySpan<double> image, Span<double> position)
    {
        Span<double> coordinates = stackalloc double[Dimension];
        Span<double> features = stackalloc double[_features.Length];
        Span<double> slots = stackalloc double[Slots];
        features[0] = 1;
        for (var i = 0; i < Dimension; i++)
        {
            Sum(i, features, slots);
            var plain = slots is [.., 0, 0] ? image[i] : Math.Sinh((Math.Asinh(image[i]) + slots[3]) * Math.Exp(-slots[4]));
            coordinates[i] = slots[0] + Math.Exp(slots[1]) * (plain + slots[2]);
            // The value is wrong for an oblique axis, but no feature reads that.
            Fill(i, coordinates[i], Axes[i].Value(coordinates[i]), features);
        }
        for (var m = _mixing.Length - 1; m >= 0; m--)
            coordinates[Terms[_mixing[m]].Axis] -= Coefficients[_mixing[m]] * coordinates[Terms[_mixing[m]].First.Axis];
        for (var i = 0; i < Dimension; i++)
            position[Axes[i].Parameter] = Axes[i].Value(coordinates[i]);
    }

    /// <inheritdoc cref="Forward(WarpedPoint, Span{double})"/>
    /// <param name="bySlot">Takes the derivatives of the log density by each axis's slots, unless it is empty.</param>
    /// <param name="imageBySlot">Takes those of each axis's image, with them.</param>
    public double Forward(
        WarpedPoint point, ReadOnlySpan<double> mixed, Span<double> image, Span<double> bySlot, Span<double> imageBySlot)
    {
        Span<double> features = stackalloc double[_features.Length];
        Span<double> slots = stackalloc double[Slots];
        var logJacobian = point.LogJacobian;
        features[0] = 1;
        for (var i = 0; i < Dimension; i++)
        {
            Sum(i, features, slots);
            Fill(i, mixed[i], point.Values[i], features);
            var precision = Math.Exp(-slots[1]);
            var plain = image[i] = (mixed[i] - slots[0]) * precision - slots[2];
            logJacobian -= slots[1];
            var isPlain = slots is [.., 0, 0];
            if (isPlain && bySlot.IsEmpty)
                continue;
            var root = Math.Sqrt(1 + plain * plain);
            var (weight, arc) = (isPlain ? 1 : Math.Exp(slots[4]), Math.CopySign(Math.Log(Math.Abs(plain) + root), plain));
            var z = image[i] = isPlain ? plain : Math.Sinh(weight * arc - slots[3]);
            var cosh = Math.Sqrt(1 + z * z);
            logJacobian += isPlain ? 0 : slots[4] + Math.Log(cosh / root);
            if (bySlot.IsEmpty)
                continue;
            var byArc = z / cosh - z * cosh;
            var (byPlain, stretch) = ((byArc * weight - plain / root) / root, weight * cosh / root);
            ReadOnlySpan<double> slopes =
                [-byPlain * precision, -1 - byPlain * (plain + slots[2]), -byPlain, -byArc, 1 + byArc * weight * arc];
            slopes.CopyTo(bySlot[(i * Slots)..]);
            slopes = [-stretch * precision, -stretch * (plain + slots[2]), -stretch];
            slopes.CopyTo(imageBySlot[(i * Slots)..]);
        }
        return logJacobian;
    }

    private void Sum(int axis, ReadOnlySpan<double> features, Span<double> slots)
    {
        slots.Clear();
        for (var k = axis == 0 ? 0 : _termsEnd[axis - 1]; k < _termsEnd[axis]; k++)
        {
            if (_wiring[k] is var (target, first, second) and ( >= 0, _, _))
                slots[target - axis * Slots] += Coefficients[k] * features[first] * features[second];
        }
        slots[1] = Math.Clamp(slots[1], -MostLogScale, MostLogScale);
        (slots[3], slots[4]) = (Math.Clamp(slots[3], -MostShape, MostShape), Math.Clamp(slots[4], -MostShape, MostShape));
    }

    private void Fill(int axis, double coordinate, double value, Span<double> features)
    {
        for (var f = axis == 0 ? 1 : _featuresEnd[axis - 1]; f < _featuresEnd[axis]; f++)
            features[f] = _features[f].At(Axes[axis], coordinate, value);
    }
}
