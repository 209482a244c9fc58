using MathNet.Numerics.Statistics;
using Plateau.SpectralCore.Algebra;
using Plateau.SpectralCore.Chains;
using Plateau.SpectralCore.Methods;
using Plateau.SpectralCore.Priors;

namespace Plateau.SpectralCore.Emulation;

/// <summary>The derived parameters as functions of the sampled ones, by regression on the rows of the chains.</summary>
internal sealed class DerivedEmulator
{
    private const int MostRows = 400;

    // The share of a regression's squared error that may shift a quantile, and does not average out.
    private const double Systematic = 0.05;

    // From nearly linear to closely bent, each for exact values and for noisy ones.
    private static readonly Kernel[] Kernels =
        [new(1e-8, 15, 1e-11), new(1e-8, 15, 1e-7), new(1e-3, 4, 1e-10), new(1e-3, 4, 1e-6), new(0.01, 1.2, 1e-9)];

    private readonly ParameterSpace _space;
    private readonly Ellipsoid _frame;
    private readonly (KernelRegression Fit, int Output, Column Column)[] _chosen;

    /// <param name="rows">Distinct points of the chains.</param>
    /// <param name="worth">Only those are kept whose quantiles would be as good as those of so many samples.</param>
    public DerivedEmulator(Problem problem, Ellipsoid frame, IReadOnlyList<ChainPoint> rows, double worth)
    {
        var space = problem.Space;
        (_space, _frame, rows) = (space, frame, Thinning.Evenly(rows, MostRows));
        Column[] columns =
        [
            .. Enumerable.Range(0, space.DerivedCount - problem.Scores)
                .Select(k => new Column(k, [.. rows.Select(row => row.Row[1 + space.Dimension + k])]))
                .Where(column => column.Values.All(double.IsFinite)),
        ];
        double[][] points = [.. rows.Select(row => White(row.Position))];
        double[][] outputs = [.. columns.Select(column => column.Standardised())];
        KernelRegression[] fits =
        [
            .. Cores.Map(
                columns.Length > 0 ? Kernels.Length : 0,
                k => KernelRegression.Fit(Kernels[k], points, [.. points.Select(_ => 1.0)], outputs)).OfType<KernelRegression>(),
        ];
        double Variance(KernelRegression fit, int output) =>
            fit.LeftOut[output].Average(error => error * error) * (Systematic + 1.0 / points.Length);

        _chosen =
        [
            .. columns.Index().Where(each => fits.Any(fit => Variance(fit, each.Index) < 1 / worth))
                .Select(each => (fits.MinBy(fit => Variance(fit, each.Index))!, each.Index, each.Item)),
        ];
    }

    /// <summary>The indices, among the derived parameters, of those that it predicts well enough.</summary>
    public ImmutableArray<int> Predicted => [.. _chosen.Select(each => each.Column.Index)];

    public double[] At(ReadOnlySpan<double> position)
    {
        if (_chosen.Length == 0)
            return [];
        var white = White(position);
        var values = _chosen.Select(each => each.Fit).Distinct().ToDictionary(fit => fit, fit => fit.At(white));
        return Array.ConvertAll(_chosen, each => each.Column.From(values[each.Fit][each.Output]));
    }

    private double[] White(ReadOnlySpan<double> position) => _frame.White(_space.Near(position, _frame.Mean.AsSpan()));

    private sealed record Column(int Index, double[] Values)
    {
        private readonly double _mean = Values.Mean();
        private readonly double _sd = Values.PopulationStandardDeviation();

        public double[] Standardised() => Array.ConvertAll(Values, value => _sd > 0 ? (value - _mean) / _sd : 0);

        public double From(double standardised) => _mean + _sd * standardised;
    }
}
