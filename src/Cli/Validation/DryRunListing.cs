using Plateau.Cli.Terminal;
using Plateau.Messages.Campaigns;
using Plateau.SpectralCore.Methods;
using static Plateau.Cli.Validation.CampaignListing;

namespace Plateau.Cli.Validation;

/// <summary>Prints what a dry run's calls gave, and what a campaign of such calls would cost.</summary>
internal static class DryRunListing
{
    // The best random walk on a Gaussian takes 3.3 D steps for an independent sample (Dunkley et al. 2005, section 5).
    private const double StepsPerSampleAndDimension = 3.3;

    public static void Print(Campaign campaign, DryRun dryRun, TimeSpan loading)
    {
        var names = campaign.Likelihood.Sampled.AddRange(campaign.Likelihood.Derived);
        foreach (var call in dryRun.Valid)
            Line("call", [$"ln L = {call.LogLikelihood:G8} in {Time(call.Seconds)} at {Point(names, call.Values)}"]);
        if (!dryRun.Valid.Any())
        {
            Console.Error.WriteLine(
                Streams.Printable($"error: {string.Join(" ", Invalid(campaign, dryRun))} Mend it, or move 'ref'."));
            return;
        }
        foreach (var warning in Invalid(campaign, dryRun).Concat(Warnings(campaign, dryRun)))
            Line("warning", [warning]);
        Line("time", [$"{Time(loading.TotalSeconds)} to load", $"{Time(dryRun.SecondsPerCall())} a call on one core"]);
        Line("cost", [Cost(campaign.Problem, dryRun.SecondsPerCall())]);
    }

    private static IEnumerable<string> Invalid(Campaign campaign, DryRun dryRun)
    {
        var failures = dryRun.Calls.Select(call => call.Failure).OfType<SpectralCore.Chains.Failure>().ToList();
        if (dryRun.Calls.Count == 0)
            yield return "No start point lies within the prior.";
        if (dryRun.Calls.Count(call => call is { IsValid: false, Failure: null }) is > 0 and var zeros)
            yield return $"The likelihood is zero at {zeros} of {dryRun.Calls.Count} start points.";
        if (failures is [var first, ..])
        {
            yield return $"The likelihood failed at {failures.Count} of {dryRun.Calls.Count} start points, "
                + $"first at {Point(campaign.Likelihood.Sampled, first.Position)}: {first.Cause.TrimEnd('.')}.";
        }
    }

    private static IEnumerable<string> Warnings(Campaign campaign, DryRun dryRun)
    {
        var (first, again) = (dryRun.Valid.First().LogLikelihood, dryRun.Repeat!.LogLikelihood);
        if (first != again)
        {
            yield return $"The likelihood is not repeatable: the same point gave ln L = {first} and then {again}. Chains will "
                + "differ between runs of one seed. Seed its random numbers, and keep no state between calls"
                + (Math.Abs(first - again) > campaign.Likelihood.Tolerance ? "; or set 'tolerance' to resume." : ".");
        }
        if (dryRun.Retries > 0)
            yield return $"The likelihood crashed or hung, and was restarted {dryRun.Retries} times.";
    }

    private static string Cost(Problem problem, double secondsPerCall)
    {
        var kept = StepsPerSampleAndDimension * problem.Space.Dimension / problem.Stop.R;
        // Tuning, the search and a margin at the stop multiply the ideal; a learnt proposal can beat it.
        var (low, high) = problem.Method == Method.Auto ? (kept / 3, 5 * kept) : (2 * kept, 6 * kept);
        var search = 50.0 * problem.Space.Dimension * problem.Starts;
        (low, high) = (Round(low + search), Round(high + 3 * search));
        return $"about {low:F0} to {high:F0} calls for a posterior near Gaussian, or {Time(low * secondsPerCall)} to "
            + $"{Time(high * secondsPerCall)} of one core, shared among the walkers";
    }

    private static double Round(double calls) => double.Parse($"{calls:G2}", provider: null);

    private static string Time(double seconds) => seconds switch
    {
        < 1e-3 => $"{seconds * 1e6:G3} us",
        < 1 => $"{seconds * 1e3:G3} ms",
        < 10 => $"{seconds:F1} s",
        _ => Figures.Duration(seconds),
    };

    private static string Point(IEnumerable<string> names, IEnumerable<double> values) =>
        string.Join(", ", names.Zip(values, (name, value) => $"{name} = {value:G6}"));
}
