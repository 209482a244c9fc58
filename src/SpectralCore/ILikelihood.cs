namespace Plateau.SpectralCore;

/// <summary>A likelihood. One instance is called by one thread at a time.</summary>
public interface ILikelihood
{
    /// <summary>
    /// Returns ln L at the sampled values, or −∞ where the likelihood is zero, and fills in the derived values.
    /// </summary>
    /// <exception cref="PointFailedException">The point has no value; it counts as zero likelihood and is reported.</exception>
    double LogLikelihood(ReadOnlySpan<double> position, Span<double> derived);
}
