namespace Plateau.Paper.Simulation;

/// <summary>Results for unit Gaussians from direct simulations made apart from Plateau. Each 1/E is good to 1.5%.</summary>
internal static class Known
{
    /// <summary>The paper's standard chain: five dimensions, and the best step.</summary>
    public const double StandardStep = 1.1;

    public static Target Standard { get; } = Target.Gaussian(5);

    /// <summary>1/E in five dimensions, by step size. R's mcmc package gives 30.6 at 0.5 and 32.2 at 2.</summary>
    public static ImmutableDictionary<double, Estimate> ByStep { get; } =
        Table((0.2, 122), (0.5, 30.1), (1.1, 16.3), (2.0, 32.1));

    /// <summary>1/E at the step 2.4/√D, by dimension.</summary>
    public static ImmutableDictionary<int, Estimate> ByDimension { get; } =
        Table((1, 4.4), (2, 7.5), (4, 13.6), (8, 25.7), (16, 49.7));

    /// <summary>
    /// Percentile 16 of the fitted over the true P0, from SciPy's least squares on 1,000 standard chains made with NumPy, each
    /// at 1,280, 2,048, 3,072 and 5,120 steps.
    /// </summary>
    public static Estimate LowFit { get; } = new(0.844, 0.006);

    private static ImmutableDictionary<T, Estimate> Table<T>(params (T Key, double P0)[] rows) where T : notnull =>
        rows.ToImmutableDictionary(row => row.Key, row => new Estimate(row.P0, 0.015 * row.P0));
}
