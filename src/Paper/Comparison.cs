namespace Plateau.Paper;

/// <summary>A measured value beside the paper's, and the range that it must lie in.</summary>
/// <param name="Paper">What the paper says, in its own precision.</param>
/// <param name="Shown">The value with its standard error, or with its 68% range in brackets.</param>
/// <param name="JudgedBy">Where the range comes from.</param>
public sealed record Comparison(
    string Quantity, string Paper, double Value, string Shown, string JudgedBy, double Low, double High)
{
    // A run makes about eighty comparisons, so that three standard errors would fail one seed in five.
    private const double StandardErrors = 4;

    public bool Holds => Value >= Low && Value <= High;

    /// <summary>The range is the claim's own, widened by the measurement's error.</summary>
    internal static Comparison Between(
        string quantity, string paper, Estimate measured, double low, double high, string by = "paper")
    {
        var slack = StandardErrors * measured.Error;
        return new(quantity, paper, measured.Value, measured.ToString(), by, Math.Max(low - slack, 0), high + slack);
    }

    /// <summary>The range is that of the errors of both values.</summary>
    internal static Comparison With(string quantity, string paper, Estimate measured, Estimate reference, string by)
    {
        var slack = StandardErrors * double.Hypot(measured.Error, reference.Error);
        return new(
            quantity, paper, measured.Value, measured.ToString(), $"{by}: {reference.Value:G3}", reference.Value - slack,
            reference.Value + slack);
    }

    internal static Comparison Share(string quantity, string paper, IEnumerable<bool> trials, double low, double high)
    {
        var outcomes = trials.ToArray();
        var count = outcomes.Count(outcome => outcome);
        // Each end has the error of a share that lay exactly there, so that "all" and "none" allow no exception.
        double Slack(double share) => StandardErrors * Math.Sqrt(share * (1 - share) / outcomes.Length);
        return new(
            quantity, paper, (double)count / outcomes.Length, $"{count} of {outcomes.Length}", "paper",
            Math.Max(low - Slack(low), 0), Math.Min(high + Slack(high), 1));
    }
}
