using Plateau.SpectralCore.Algebra;

namespace Plateau.SpectralCore.Learning.Transport;

/// <summary>The derivatives of a map at one point by the coefficients of some terms, which the map need not have yet.</summary>
internal sealed class MapJacobian
{
    // An oblique coordinate enters many features, so its derivatives are taken numerically.
    private const double Nudge = 1e-8;

    private readonly TriangularMap _map;
    private readonly MapFeature[] _features;
    private readonly (int Target, int First, int Second)[] _wiring;
    private readonly int[][] _byAxis;
    private readonly double[] _values;
    private readonly double[] _products;
    private readonly double[] _mixed;
    private readonly double[] _image;
    private readonly double[] _nudged;

    // The last cell of the first is by the oblique coordinate; the second has the image's by it in _nudged.
    private readonly double[] _densityBySlot;
    private readonly double[] _imageBySlot;

    public MapJacobian(TriangularMap map, IReadOnlyList<MapTerm> terms)
    {
        var (dimension, slots) = (map.Dimension, map.Dimension * TriangularMap.Slots);
        _features = [.. terms.SelectMany(term => new[] { term.First, term.Second }).Distinct()];
        var index = _features.Index().ToDictionary(each => each.Item, each => each.Index);
        _wiring = [.. terms.Select(term => (
            term.Slot == MapSlot.Mixing ? slots : term.Axis * TriangularMap.Slots + (int)term.Slot, index[term.First],
            index[term.Second]))];
        _byAxis = [.. map.Axes.Select((_, i) => Enumerable.Range(0, terms.Count)
            .Where(k => terms[k].Slot == MapSlot.Mixing || (terms[k].Axis == i && terms[k].Slot <= MapSlot.Offset)).ToArray())];
        (_map, _values, _products) = (map, new double[_features.Length], new double[terms.Count]);
        (_mixed, _image, _nudged) = (new double[dimension], new double[dimension], new double[dimension]);
        (_densityBySlot, _imageBySlot) = (new double[slots + 1], new double[slots]);
    }

    /// <summary>Moves to a point, writes the derivatives of the log density, and returns the log density.</summary>
    public double At(WarpedPoint point, Span<double> gradient)
    {
        _map.Mix(point, _mixed);
        var value = _map.Forward(point, _mixed, _image, _densityBySlot, _imageBySlot) - VectorMath.Dot(_image, _image) / 2;
        for (var f = 0; f < _values.Length; f++)
            _values[f] = _features[f].At(
                _map.Axes[_features[f].Axis], _mixed[_features[f].Axis], point.Values[_features[f].Axis]);
        if (_map.IsOblique)
        {
            _mixed[0] += Nudge;
            _densityBySlot[^1] =
                (_map.Forward(point, _mixed, _nudged, [], []) - VectorMath.Dot(_nudged, _nudged) / 2 - value) / Nudge;
        }
        for (var k = 0; k < _wiring.Length; k++)
            gradient[k] =
                _densityBySlot[_wiring[k].Target] * (_products[k] = _values[_wiring[k].First] * _values[_wiring[k].Second]);
        return value;
    }

    /// <summary>Adds a multiple of the Gauss–Newton curvature of half the image's square at that point.</summary>
    public void AddCurvature(NormalEquations equations, double multiple)
    {
        foreach (var (axis, terms) in _byAxis.Index())
        {
            var slopes = Array.ConvertAll(terms, k => _products[k] * (_wiring[k].Target < _imageBySlot.Length
                ? _imageBySlot[_wiring[k].Target]
                : (_nudged[axis] - _image[axis]) / Nudge));
            if (double.IsFinite(multiple * VectorMath.Dot(slopes, slopes)))
                equations.AddOuter(multiple, terms, slopes);
        }
    }
}
