using System.Runtime.InteropServices;

namespace Plateau.Walker.Likelihoods;

/// <summary>Notices a derived value that a model which fills an array has left as it was.</summary>
internal static class DerivedValues
{
    // A NaN that no arithmetic gives.
    private const long Mark = 0x7FF8_0000_0BAD_F00D;

    public static void Unset(Span<double> derived) => MemoryMarshal.Cast<double, long>(derived).Fill(Mark);

    /// <summary>Null if all are set, or if none is needed because the point has no finite likelihood.</summary>
    public static int? FirstUnset(double logLikelihood, ReadOnlySpan<double> derived) =>
        double.IsFinite(logLikelihood) && MemoryMarshal.Cast<double, long>(derived).IndexOf(Mark) is >= 0 and var index
            ? index
            : null;

    public static string Complaint(string name, int index) =>
        $"The likelihood gave no value for the derived parameter {name}. Set derived[{index}], or remove it from params.";
}
