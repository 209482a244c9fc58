namespace Plateau.SpectralCore.Priors;

/// <summary>Densities are fitted with each periodic parameter taken within half a period of a centre.</summary>
internal static class PeriodicWindow
{
    /// <summary>A copy of a position, moved by whole periods into the window.</summary>
    public static double[] Near(this ParameterSpace space, ReadOnlySpan<double> position, ReadOnlySpan<double> centre)
    {
        var near = position.ToArray();
        space.Unwrap(near, centre);
        return near;
    }

    /// <summary>A parameter's bounds, or for a periodic one, those of its window.</summary>
    public static (double Min, double Max) Window(this ParameterSpace space, int parameter, double centre) =>
        space.Parameters[parameter] is { Periodic: true, Prior: var turn }
            ? (centre - (turn.Max - turn.Min) / 2, centre + (turn.Max - turn.Min) / 2)
            : (space.Parameters[parameter].Prior.Min, space.Parameters[parameter].Prior.Max);

    /// <summary>The prior at a position whose periodic parameters may lie beyond their bounds.</summary>
    public static double WrappedLogPrior(this ParameterSpace space, ReadOnlySpan<double> position)
    {
        if (!space.HasPeriodic)
            return space.LogPrior(position);
        Span<double> wrapped = stackalloc double[position.Length];
        position.CopyTo(wrapped);
        space.Wrap(wrapped);
        return space.LogPrior(wrapped);
    }

    /// <summary>The prior at a draw; −∞ also outside the window.</summary>
    public static double WindowLogPrior(this ParameterSpace space, ReadOnlySpan<double> centre, ReadOnlySpan<double> draw)
    {
        for (var i = 0; space.HasPeriodic && i < draw.Length; i++)
        {
            if (space.Parameters[i] is { Periodic: true, Prior: var prior }
                && Math.Abs(draw[i] - centre[i]) >= (prior.Max - prior.Min) / 2)
                return double.NegativeInfinity;
        }
        return space.WrappedLogPrior(draw);
    }
}
