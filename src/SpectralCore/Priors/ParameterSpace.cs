namespace Plateau.SpectralCore.Priors;

/// <summary>The sampled parameters with their joint prior, and the number of derived values that a call returns.</summary>
public sealed class ParameterSpace
{
    private readonly double[] _min;
    private readonly double[] _max;
    private readonly int[] _shaped;
    private readonly int[] _periodic;
    private readonly double _flatLogDensity;

    /// <summary>A space of at least one parameter. A periodic one needs finite bounds.</summary>
    public ParameterSpace(IEnumerable<Parameter> parameters, int derivedCount = 0)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(derivedCount);
        Parameters = [.. Require.NotNull(parameters)];
        Require.That(Dimension > 0, nameof(parameters), "At least one parameter must be sampled.");
        foreach (var parameter in Parameters)
        {
            Require.That(parameter?.Prior is { Family: not Family.Point }, nameof(parameters), "Each parameter needs a prior.");
            Require.That(
                !parameter.Periodic || double.IsFinite(parameter.Prior.Max - parameter.Prior.Min), nameof(parameters),
                $"{parameter.Name} is periodic, so its prior needs both bounds.");
        }
        DerivedCount = derivedCount;
        _min = [.. Parameters.Select(p => p.Prior.Min)];
        _max = [.. Parameters.Select(p => p.Prior.Max)];
        _shaped = [.. Enumerable.Range(0, Dimension).Where(i => Parameters[i].Prior.Family != Family.Uniform)];
        _periodic = [.. Enumerable.Range(0, Dimension).Where(i => Parameters[i].Periodic)];
        _flatLogDensity = Parameters.Where(p => p.Prior.Family == Family.Uniform).Sum(p => p.Prior.LogDensity(p.Prior.Min));
    }

    /// <summary>The sampled parameters, in the order of a position.</summary>
    public ImmutableArray<Parameter> Parameters { get; }

    /// <summary>The number of derived values that a call returns.</summary>
    public int DerivedCount { get; }

    /// <summary>The number of sampled parameters.</summary>
    public int Dimension => Parameters.Length;

    /// <summary>The length of a row: ln posterior, the sampled values, the derived values.</summary>
    public int RowWidth => 1 + Dimension + DerivedCount;

    /// <summary>Whether any parameter is periodic.</summary>
    public bool HasPeriodic => _periodic.Length > 0;

    /// <summary>The space of these parameters alone.</summary>
    internal ParameterSpace Of(IEnumerable<int> parameters) => new(parameters.Select(i => Parameters[i]));

    /// <summary>ln of the joint prior density; −∞ outside its bounds.</summary>
    public double LogPrior(ReadOnlySpan<double> position)
    {
        for (var i = 0; i < _min.Length; i++)
        {
            if (!(position[i] >= _min[i] && position[i] <= _max[i]))
                return double.NegativeInfinity;
        }
        var sum = _flatLogDensity;
        foreach (var i in _shaped)
            sum += Parameters[i].Prior.LogDensity(position[i]);
        return sum;
    }

    /// <summary>Brings periodic parameters back within their bounds.</summary>
    public void Wrap(Span<double> position)
    {
        foreach (var i in _periodic)
            position[i] -= (_max[i] - _min[i]) * Math.Floor((position[i] - _min[i]) / (_max[i] - _min[i]));
    }

    /// <summary>
    /// Moves periodic parameters by whole periods to lie nearest the centre, so that a peak on the seam is whole.
    /// </summary>
    public void Unwrap(Span<double> position, ReadOnlySpan<double> centre)
    {
        foreach (var i in _periodic)
            position[i] -= (_max[i] - _min[i]) * Math.Round((position[i] - centre[i]) / (_max[i] - _min[i]));
    }
}
