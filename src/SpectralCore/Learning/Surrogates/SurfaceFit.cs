using Plateau.SpectralCore.Algebra;
using Plateau.SpectralCore.Randomness;

namespace Plateau.SpectralCore.Learning.Surrogates;

/// <summary>
/// Fits a surface by Levenberg–Marquardt under Gaussian priors. The noise level and the priors' widths are set by the
/// evidence (MacKay 1992), so one fit serves exact and noisy likelihoods.
/// </summary>
internal sealed class SurfaceFit
{
    private const int ErrorDraws = 6;
    private const int StepsPerEvidence = 5;

    // By group, for values in units of ln p and whitened positions.
    private static readonly double[] FirstVariances = [100, 1, 0.3, 1, 0.3, 4, 0.1];

    private readonly double[][] _inputs;
    private readonly LogDensityLoss _loss;
    private readonly Group[] _groups;
    private readonly double[] _variances = [.. FirstVariances];
    private readonly NormalEquations _equations;
    private double _noise;
    private double _damping = 1e-12;

    /// <param name="noise">A first guess of the residuals' standard deviation.</param>
    public SurfaceFit(Surface start, double[][] inputs, LogDensityLoss loss, double noise)
    {
        (Surface, _inputs, _loss, _noise) = (start, inputs, loss, noise * noise);
        _groups = [.. Groups(start)];
        _equations = new NormalEquations(_groups.Length);
    }

    private enum Group { Linear, Square, Cross, Outer, Inner, Offset, Product }

    public Surface Surface { get; private set; }

    /// <summary>The error to expect at a new point, by generalised cross-validation.</summary>
    public double Error { get; private set; } = double.PositiveInfinity;

    /// <summary>Takes up to this many steps, and stops early once they gain little or the error is under the goal.</summary>
    public SurfaceFit Run(int steps, double goal = 0)
    {
        var before = Objective(Surface);
        for (var step = 1; step <= steps; step++)
        {
            Linearise();
            var moved = TryStep();
            if (moved && step < steps && step % StepsPerEvidence != 0)
                continue;
            var gain = (before - Objective(Surface)) / _noise;
            WeighEvidence();
            if (!moved || Error < goal || gain < 2)
                break;
            before = Objective(Surface);
        }
        return this;
    }

    /// <summary>The surface with draws of its errors, in Laplace's approximation.</summary>
    public Surface WithErrors(ref RandomStream random)
    {
        var (factor, size) = (_equations.Factor(Ridge), _groups.Length);
        var errors = new double[factor is null ? 0 : ErrorDraws * size];
        random.FillNormal(errors);
        for (var at = 0; at < errors.Length; at += size)
            Triangle.DivideByTranspose(factor, errors.AsSpan(at, size));
        return Surface with { Errors = [.. errors.Select(error => error * Math.Sqrt(_noise))] };
    }

    private static IEnumerable<Group> Groups(Surface surface)
    {
        var features = surface.Features;
        Group[] unit =
        [
            Group.Outer, .. Enumerable.Repeat(Group.Inner, features.Width - 1), Group.Offset,
            .. Enumerable.Repeat(Group.Product, 2 * features.Dimension),
        ];
        return Enumerable.Repeat(Group.Linear, features.Width)
            .Concat(Enumerable.Range(0, features.Dimension)
                .SelectMany(i => Enumerable.Repeat(Group.Cross, i).Append(Group.Square)))
            .Concat(Enumerable.Repeat(unit, surface.Units).SelectMany(groups => groups));
    }

    private double Ridge(int term) => _noise / _variances[(int)_groups[term]];

    private double Cost(Surface surface)
    {
        var cost = 0.0;
        for (var i = 0; i < _inputs.Length; i++)
        {
            var residual = _loss.At(i, surface.Value(_inputs[i])).Residual;
            cost += residual * residual / 2;
        }
        return cost;
    }

    private double Objective(Surface surface) =>
        Cost(surface) + surface.Coefficients.Select((c, j) => Ridge(j) * c * c / 2).Sum();

    private void Linearise()
    {
        _equations.Clear();
        var gradient = new double[_groups.Length];
        for (var i = 0; i < _inputs.Length; i++)
        {
            var misfit = _loss.At(i, Surface.Value(_inputs[i]));
            Surface.Gradient(_inputs[i], misfit.Slope, gradient);
            _equations.Add(gradient, misfit.Residual);
        }
    }

    private bool TryStep()
    {
        for (var before = Objective(Surface); _damping < 1e4; _damping = Math.Max(4 * _damping, 1e-7))
        {
            double[] slope = [.. Surface.Coefficients.Select((c, j) => _equations.Slope[j] + Ridge(j) * c)];
            if (_equations.Solve(j => Ridge(j) + _damping * _inputs.Length, slope) is not { } step)
                continue;
            var moved = Surface with { Coefficients = [.. Surface.Coefficients.Select((c, j) => c - step[j])] };
            var after = Objective(moved);
            if (after <= before)
            {
                (Surface, _damping) = (moved, _damping / 3);
                return true;
            }
        }
        return false;
    }

    private void WeighEvidence()
    {
        if (_equations.Factor(Ridge) is not { } factor)
            return;
        var (settled, squares) = (new double[_variances.Length], new double[_variances.Length]);
        foreach (var (j, variance) in PosteriorVariances(factor).Index())
        {
            settled[(int)_groups[j]] += Math.Max(1 - Ridge(j) * variance, 0);
            squares[(int)_groups[j]] += Surface.Coefficients[j] * Surface.Coefficients[j];
        }
        for (var g = 0; g < _variances.Length; g++)
            _variances[g] = (squares[g] + 2 * FirstVariances[g]) / (settled[g] + 2);
        var free = Math.Max(_loss.Count - settled.Sum(), 0.5);
        _noise = Math.Max(2 * Cost(Surface) / free, 1e-12);
        Error = Math.Sqrt(_noise * _loss.Count / free);
    }

    // The diagonal of (L Lᵀ)⁻¹, in units of the noise.
    private double[] PosteriorVariances(double[] factor)
    {
        var (inverse, variances) = (Triangle.Inverse(factor, _groups.Length), new double[_groups.Length]);
        for (int i = 0, at = 0; i < variances.Length; i++)
        {
            for (var j = 0; j <= i; j++, at++)
                variances[j] += inverse[at] * inverse[at];
        }
        return variances;
    }
}
