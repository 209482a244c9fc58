using Plateau.SpectralCore.Methods;

namespace Plateau.Cli.Running;

/// <summary>Says in plain words whether a search looked for other peaks, what it found, and what it could have missed.</summary>
internal static class SearchSummary
{
    private const double Chance = 0.05;
    private const int MostNamed = 8;

    public static string Of(Problem problem, Findings findings, StageKind stage) =>
        (findings.Starts, findings.Peaks.Length) switch
        {
            (_, 0) when stage == StageKind.Search || (stage == StageKind.Start && problem.Starts > 0) =>
                "The multi-start search has not finished.",
            (0, < 2) => "No multi-start search ran, so a peak far from the start would be missed. "
                + $"To search, begin a campaign with --starts {(problem.Method == Method.Auto ? 64 : 16)}.",
            (0, var peaks) => $"No multi-start search ran, but the chains came upon {peaks} peaks.",
            var (starts, peaks) => $"A multi-start search from {starts} points found {(peaks < 2 ? "one peak" : $"{peaks} peaks")}. "
                + $"A basin with less than {100 * Missable(problem, starts):G2}% of the prior could have been missed; "
                + $"a larger one is missed in under {100 * Chance:F0}% of campaigns.{Held(problem)}",
        };

    // Along one parameter each start has a stretch of its own, and a basin that is longer than 1.55 of them is as seldom missed.
    private static double Missable(Problem problem, int starts) =>
        problem.Searched.Length == 1 ? Math.Min((2 - 2 * Math.Sqrt(Chance)) / starts, 1 - Chance)
            : 1 - Math.Pow(Chance, 1.0 / starts);

    private static string Held(Problem problem)
    {
        var names = problem.Searched.Select(i => problem.Space.Parameters[i].Name).ToArray();
        var more = names.Length > MostNamed ? $" and {names.Length - MostNamed} more" : "";
        return names.Length == problem.Space.Dimension
            ? ""
            : $" It covered only {string.Join(", ", names.Take(MostNamed))}{more}, since the other parameters have a ref or "
                + "a peaked prior. To search them too, begin a campaign with --starts 64.";
    }
}
