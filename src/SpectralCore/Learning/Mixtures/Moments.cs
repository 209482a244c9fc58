using Plateau.SpectralCore.Algebra;

namespace Plateau.SpectralCore.Learning.Mixtures;

/// <summary>
/// The mean and covariance of weighted points. They are summed in the frame of an earlier estimate, which keeps the digits
/// of a nearly singular covariance.
/// </summary>
internal sealed class Moments(Ellipsoid frame)
{
    private readonly double[] _white = new double[frame.Dimension];
    private readonly double[] _sums = new double[frame.Dimension];
    private readonly double[] _products = new double[Triangle.Size(frame.Dimension)];
    private double _squaredWeight;

    public double Weight { get; private set; }

    public void Add(ReadOnlySpan<double> position, double weight)
    {
        frame.Whiten(position, _white);
        VectorMath.AddScaled(_sums, weight, _white);
        Triangle.AddOuter(_products, weight, _white);
        (Weight, _squaredWeight) = (Weight + weight, _squaredWeight + weight * weight);
    }

    /// <param name="memory">The earlier covariance counts as this many points, so that few points give no flat ellipsoid.</param>
    public Ellipsoid Estimate(double memory)
    {
        var kept = memory / (memory + Weight * Weight / _squaredWeight);
        var mean = Array.ConvertAll(_sums, sum => sum / Weight);
        var covariance = Array.ConvertAll(_products, product => (1 - kept) * product / Weight);
        Triangle.AddOuter(covariance, kept - 1, mean);
        for (var i = 0; i < mean.Length; i++)
            covariance[Triangle.Diagonal(i)] += kept;
        if (!Triangle.TryFactor(covariance, mean.Length))
            return frame;
        frame.Colour(mean);
        return new Ellipsoid([.. mean], [.. Triangle.Product(frame.Factor.AsSpan(), covariance, mean.Length)]);
    }
}
