namespace Plateau.SpectralCore.Chains;

/// <summary>What a call gave.</summary>
internal sealed record CallResult(double LogLikelihood, ImmutableArray<double> Derived, Failure? Failure);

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
                return Sentinel.Is(value) ? double.NegativeInfinity : value;
            failure =
                new Failure([.. position], $"The likelihood gave {(double.IsNaN(value) ? "NaN" : "+inf")}.", Crashed: false);
        }
        catch (PointFailedException error)
        {
            failure = new Failure([.. position], error.Message[..Math.Min(error.Message.Length, LongestCause)], error.Crashed);
        }
        return double.NegativeInfinity;
    }

    /// <summary>
    /// The calls of one step, in a row. If the first fails, its slow values may be the cause, and no other is made.
    /// </summary>
    internal static ImmutableArray<CallResult> MakeAll(
        ILikelihood likelihood, ImmutableArray<ImmutableArray<double>> positions, int derivedCount)
    {
        var (answers, derived) = (ImmutableArray.CreateBuilder<CallResult>(), new double[derivedCount]);
        foreach (var position in positions.TakeWhile(_ => answers is not [{ Failure: not null }]))
            answers.Add(new CallResult(Make(likelihood, position.AsSpan(), derived, out var failure), [.. derived], failure));
        return answers.ToImmutable();
    }
}
