using Plateau.SpectralCore.Methods;

namespace Plateau.SpectralCore.Refinement;

/// <summary>The ends that a random walk can come to without converging, each with what to do next.</summary>
internal static class Verdicts
{
    private const int MostNamed = 6;

    public static Decision Stalled(Problem problem, Pilot pilot, Findings findings)
    {
        var names = string.Join(", ", pilot.Slowest().Take(MostNamed).Select(i => problem.Space.Parameters[i].Name));
        var message = $"Stalled: refining the proposal does not help (acceptance {100 * pilot.Acceptance:G2}%). The posterior is "
            + $"too thin, curved or rough for a random walk. The slowest parameters are {names}. Fix any that cannot move. "
            + "Change variables for the rest: where the spread of x follows another parameter, sample u = (x - centre) / spread "
            + "and add ln spread to ln L; where x lies along a curved ridge, sample its offset from the ridge. "
            + "Then start a new campaign.";
        return new Decision.Finish(new Verdict(Outcome.Stalled, message, findings));
    }

    public static Decision SeveralPeaks(Problem problem, Findings findings)
    {
        var peaks =
            findings.Peaks.Take(MostNamed).Select((peak, i) => $"\n  peak {i + 1}: {Positions.Describe(problem, peak.Best)}");
        var advice = problem.Method == Method.Recipe
            ? "Start a new campaign with --method auto, which jumps between peaks, or narrow"
            : "Narrow";
        var message =
            $"The posterior has {findings.Peaks.Length} peaks that the chains do not cross, so their weights are unknown. "
            + $"{advice} the priors to one peak at a time.{string.Concat(peaks)}";
        return new Decision.Finish(new Verdict(Outcome.MultiplePeaks, message, findings));
    }
}
