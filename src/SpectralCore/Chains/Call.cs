namespace Plateau.SpectralCore.Chains;

/// <summary>One likelihood evaluation, with every way of having no value turned into zero likelihood and a cause.</summary>
[Obsolete(Machinery.Message, DiagnosticId = Machinery.Id)]
public static class Call
{
    private const int LongestCause = 2000;

    /// <summary>Returns ln L, or −∞ with the failure, and fills in the derived values.</summary>
    public static double Make(ILikelihood likelihood, ReadOnlySpan<double> position, Span<double> derived, out Failure? failure)
    {
        failure = null;
        try
        {
            var value = likelihood.LogLikelihood(position, derived);
            if (value < double.PositiveInfinity)
                return value;
            failure =
                new Failure([.. position], $"The likelihood gave {(double.IsNaN(value) ? "NaN" : "+inf")}.", Crashed: false);
        }
        catch (PointFailedException error)
        {
            failure = new Failure([.. position], error.Message[..Math.Min(error.Message.Length, LongestCause)], error.Crashed);
        }
        return double.NegativeInfinity;
    }
}
