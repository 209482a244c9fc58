using System.Numerics;
using Plateau.SpectralCore.Priors;

namespace Plateau.SpectralCore.Chains;

/// <summary>A periodic column of the chains, to be laid out flat about a centre, with the cut opposite.</summary>
internal readonly record struct Circle(int Column, double Min, double Max, double Centre = 0)
{
    public double Period => Max - Min;

    /// <summary>The periodic columns of a space's rows.</summary>
    public static ImmutableArray<Circle> In(ParameterSpace space) =>
    [
        .. space.Parameters.Index().Where(p => p.Item.Periodic)
            .Select(p => new Circle(1 + p.Index, p.Item.Prior.Min, p.Item.Prior.Max)),
    ];

    /// <summary>The value moved by whole periods to lie nearest the centre.</summary>
    public double Unwrap(double value) => value - Period * Math.Round((value - Centre) / Period);

    /// <summary>The value moved by whole periods to lie within the bounds.</summary>
    public double Wrap(double value) => value - Period * Math.Floor((value - Min) / Period);

    /// <summary>The value as a unit vector. The sum of many points to their circular mean.</summary>
    public Complex Direction(double value) => Complex.FromPolarCoordinates(1, Math.Tau * (value - Min) / Period);

    /// <summary>Centred where a sum of directions points.</summary>
    public Circle Facing(Complex sum) => this with { Centre = Wrap(Min + Period * sum.Phase / Math.Tau) };

    /// <summary>Centred on the circular mean of the values.</summary>
    public Circle About(IEnumerable<double> values)
    {
        var sum = Complex.Zero;
        foreach (var value in values)
            sum += Direction(value);
        return Facing(sum);
    }
}
