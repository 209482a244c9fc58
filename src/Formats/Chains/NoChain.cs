namespace Plateau.Formats.Chains;

/// <summary>Why some samples cannot be tested.</summary>
internal static class NoChain
{
    private const string Why = "Such rows are not the steps of a Markov chain, so they have no spectrum to test.";

    /// <summary>The samplers of Cobaya and CosmoSIS, and the methods of CmdStan, whose rows are no chain.</summary>
    public static readonly ImmutableHashSet<string> Samplers =
    [
        "polychord", "multinest", "dynesty", "nautilus", "poco", "pocomc", "pmc", "abc", "importance", "apriori", "fisher",
        "grid", "gridmax", "latin_hypercube", "list", "snake", "star", "maxlike", "pmaxlike", "minuit", "minimize",
        "evaluate", "optimize", "variational", "pathfinder", "laplace",
    ];

    public static string FromSampler(string name) =>
        $"these samples come from the {name} method. {Why} Give the output of an MCMC run.";

    public static string FromOrder(string column) =>
        $"the rows are sorted by {column}, as those of nested sampling are by the likelihood. {Why} If that column is only a "
        + "time, add a header that names the columns, and leave it out with --ignore.";

    public static string FromWeight(string what) =>
        $"{what}, as in importance or nested sampling. {Why} Check the chain from before it was reweighted.";
}
