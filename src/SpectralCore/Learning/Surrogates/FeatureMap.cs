using Plateau.SpectralCore.Algebra;
using Plateau.SpectralCore.Priors;

namespace Plateau.SpectralCore.Learning.Surrogates;

/// <summary>A bound of the prior that lies near the posterior.</summary>
internal readonly record struct Edge(int Axis, double Bound);

/// <summary>
/// The inputs of a regression: the whitened position, its squared length, the log of its distance from each edge, and a one.
/// Scale parameters and rates are skewed against their bounds, and nearly quadratic in those logs.
/// </summary>
internal sealed record FeatureMap(Ellipsoid Frame, ImmutableArray<Edge> Edges)
{
    public int Dimension => Frame.Dimension;

    public int Width => Dimension + Edges.Length + 2;

    /// <summary>The features with each parameter's nearer bound, where that is within four widths.</summary>
    public static FeatureMap WithEdges(Ellipsoid frame, ParameterSpace space)
    {
        var edges = ImmutableArray.CreateBuilder<Edge>();
        foreach (var (axis, parameter) in space.Parameters.Index())
        {
            var (below, above) = (frame.Mean[axis] - parameter.Prior.Min, parameter.Prior.Max - frame.Mean[axis]);
            if (!parameter.Periodic && Math.Min(below, above) is > 0 and var gap && gap < 4 * frame.Width(axis))
                edges.Add(new Edge(axis, below < above ? parameter.Prior.Min : parameter.Prior.Max));
        }
        return new FeatureMap(frame, edges.ToImmutable());
    }

    public double[] Inputs(ReadOnlySpan<double> position)
    {
        var inputs = new double[Width];
        Fill(position, inputs);
        return inputs;
    }

    public void Fill(ReadOnlySpan<double> position, Span<double> inputs)
    {
        var white = inputs[..Dimension];
        Frame.Whiten(position, white);
        var at = Dimension;
        inputs[at++] = (VectorMath.Dot(white, white) - Dimension) / (2 * Math.Sqrt(2 * Dimension));
        foreach (var (axis, bound) in Edges)
            inputs[at++] = Math.Log(Math.Abs((position[axis] - bound) / (Frame.Mean[axis] - bound)) + 1e-3);
        inputs[at] = 1;
    }
}
