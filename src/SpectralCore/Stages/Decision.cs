using Plateau.SpectralCore.Diagnostics;

namespace Plateau.SpectralCore.Methods;

/// <summary>What a judge makes of a stage at a check.</summary>
public abstract record Decision
{
    /// <summary>The convergence test, if the judge ran it.</summary>
    public Diagnosis? Diagnosis { get; init; }

    /// <summary>Run the same chains on to this many steps each.</summary>
    public sealed record GoOn(long NextCheck) : Decision;

    /// <summary>Begin another stage. This one ends, unless it is a kept stage and the next is a probing one.</summary>
    /// <param name="Note">What the ended stage showed, in a few words, for the log and the tuning history.</param>
    public sealed record Advance(Stage Next, string Note) : Decision
    {
        /// <summary>The worst parameter's P0, where a judge measured it without a <see cref="Diagnosis"/>.</summary>
        public double P0 { get; init; } = double.NaN;
    }

    public sealed record Finish(Verdict Verdict) : Decision;

    /// <summary>End this probing stage. The suspended stage comes back with these findings, and is judged at once.</summary>
    internal sealed record Resume(Findings Findings, string Note) : Decision;
}

/// <summary>How sampling can end of its own accord. Stored campaigns hold these numbers.</summary>
public enum Outcome
{
    Converged = 0,
    MultiplePeaks = 1,
    Stalled = 2,

    /// <summary>No point of the start region has a likelihood.</summary>
    NoStart = 3,
}

/// <param name="Message">The outcome in plain words, and what to do next.</param>
public sealed record Verdict(Outcome Outcome, string Message, Findings Findings);
