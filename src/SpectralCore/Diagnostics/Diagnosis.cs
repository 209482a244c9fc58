namespace Plateau.SpectralCore.Diagnostics;

/// <summary>The figures of one column of the chains. A figure that is not known is NaN.</summary>
/// <param name="Column">The column's index in the digests.</param>
/// <param name="Mean">Over all chains.</param>
/// <param name="Sd">The standard deviation over all chains.</param>
/// <param name="P0">The spectrum's level at zero frequency: the steps per independent sample.</param>
/// <param name="Alpha">The spectrum's slope beyond the turnover.</param>
/// <param name="JStar">The mode at which the spectrum turns over.</param>
/// <param name="R">The variance of the pooled mean as a share of the column's variance.</param>
/// <param name="RHat">Gelman and Rubin's classic figure.</param>
/// <param name="Passed">Whether this column meets its conditions.</param>
public sealed record ColumnDiagnosis(
    int Column, double Mean, double Sd, double P0, double Alpha, double JStar, double R, double RHat, bool Passed);

/// <summary>Why chains have not passed.</summary>
public enum Shortfall
{
    /// <summary>They have passed.</summary>
    None,

    /// <summary>A column is constant in some chain, or is not a number.</summary>
    NeverMoved,

    /// <summary>The spectrum is not yet flat at the lowest modes.</summary>
    NoPlateau,

    /// <summary>The chains' means differ by more than their spectra allow.</summary>
    ChainsDisagree,

    /// <summary>r is not yet under the target.</summary>
    TooFewSamples,

    /// <summary>R − 1 is not yet under the rule's limit.</summary>
    RMinusOne,

    /// <summary>The tails are not yet known as well as the rule demands.</summary>
    Tails,
}

/// <summary>The outcome of the convergence test. A figure that is not known is NaN.</summary>
/// <param name="Steps">The total over chains.</param>
/// <param name="Columns">The sampled and derived columns, in order.</param>
/// <param name="RMinusOne">GetDist's largest-eigenvalue R − 1.</param>
/// <param name="TailError">The fractional error of the share beyond the rule's sigma, or beyond two.</param>
/// <param name="Shortfall">The most basic reason why the chains have not passed.</param>
/// <param name="Worst">The index, in <paramref name="Columns"/>, of the column that is furthest from passing.</param>
/// <param name="StepsToGo">A forecast of the steps still needed, in total over chains; zero once passed.</param>
public sealed record Diagnosis(
    long Steps, ImmutableArray<ColumnDiagnosis> Columns, double RMinusOne, double TailError, Shortfall Shortfall, int Worst,
    long StepsToGo)
{
    /// <summary>Whether the chains meet the whole rule.</summary>
    public bool Passed => Shortfall == Shortfall.None;
}
