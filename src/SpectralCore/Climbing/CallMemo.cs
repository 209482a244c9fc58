using Plateau.SpectralCore.Methods;
using Plateau.SpectralCore.Priors;

namespace Plateau.SpectralCore.Climbing;

/// <summary>
/// The calls made so far, by their points. A procedure that needs calls is run from its start at every stage: it goes on as far
/// as these allow, and what it then asks for is the next batch. So its only state is this table, whatever release reads it.
/// </summary>
internal sealed class CallMemo(ParameterSpace space, IReadOnlyDictionary<ulong, double> known)
{
    private readonly OrderedDictionary<ulong, double[]> _wanted = [];

    public ParameterSpace Space { get; } = space;

    /// <summary>The points that were asked for and are not known.</summary>
    public IReadOnlyList<double[]> Wanted => _wanted.Values;

    /// <summary>ln p at each point, or null until all are known.</summary>
    public double[]? At(IEnumerable<double[]> points)
    {
        var (values, complete) = (new List<double>(), true);
        foreach (var point in points)
        {
            var (key, value) = (Positions.Key(point), double.NegativeInfinity);
            if (double.IsFinite(Space.WrappedLogPrior(point)) && !known.TryGetValue(key, out value))
                (_wanted[key], complete) = (point, false);
            values.Add(value);
        }
        return complete ? [.. values] : null;
    }
}
