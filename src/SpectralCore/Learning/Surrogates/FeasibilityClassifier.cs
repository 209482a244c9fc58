using Plateau.SpectralCore.Algebra;
using Plateau.SpectralCore.Randomness;

namespace Plateau.SpectralCore.Learning.Surrogates;

/// <summary>
/// The chance that a point has a likelihood, which a regression of ln p cannot see. A point must pass each of several soft
/// walls, flat or spherical, as it must pass each of a model's constraints.
/// </summary>
/// <param name="Walls">For each wall, the terms of the log odds of passing it.</param>
internal sealed record FeasibilityClassifier(FeatureMap Features, ImmutableArray<double> Walls)
{
    private const int UsualFits = 4;
    private const int Steps = 150;
    private const int MostWalls = 16;
    private const double FirstRate = 0.8;
    // Times the inputs squared: a wall is harder to place in more dimensions, and should be softer.
    private const double Ridge = 3e-5;
    private const double SurelyPassed = 12;

    /// <summary>The fits that the walls are of. One is too sure of itself between its data; several disagree there.</summary>
    public int Fits { get; init; } = UsualFits;

    public static FeasibilityClassifier Fit(FeatureMap features, double[][] valid, double[][] forbidden, RandomStream random)
    {
        double[][] inputs = [.. valid.Concat(forbidden).Select(point => features.Inputs(point))];
        var fitted = ImmutableArray.CreateBuilder<double>();
        for (var fit = 0; fit < UsualFits; fit++)
        {
            var walls = new double[Math.Clamp(Math.Min(2 * features.Dimension, forbidden.Length), 2, MostWalls) * features.Width];
            for (var i = 0; i < walls.Length; i++)
                walls[i] = IsOffset(i, features.Width) ? 4 : random.NextNormal() / Math.Sqrt(features.Width);
            Descend(walls, inputs, valid.Length);
            fitted.AddRange(walls);
        }
        return new FeasibilityClassifier(features, fitted.ToImmutable());
    }

    public double LogChance(ReadOnlySpan<double> position)
    {
        Span<double> inputs = stackalloc double[Features.Width];
        Features.Fill(position, inputs);
        var (sum, odds) = (0.0, 1.0);
        for (var at = 0; at < Walls.Length; at += inputs.Length)
        {
            var t = VectorMath.Dot(inputs, Walls.AsSpan()[at..]);
            sum += Math.Min(t, 0);
            odds *= Math.Abs(t) < SurelyPassed ? 1 + Math.Exp(-Math.Abs(t)) : 1;
        }
        return (sum - Math.Log(odds)) / Fits;
    }

    private static bool IsOffset(int term, int width) => term % width == width - 1;

    // Adam (Kingma and Ba 2015): each label holds one bit, so the precision of Newton's steps would be wasted.
    private static void Descend(double[] walls, double[][] inputs, int valid)
    {
        var (mean, square, weight) = (new double[walls.Length], new double[walls.Length], 0.0);
        for (var step = 0; step < Steps; step++)
        {
            var (slope, rate) = (Slope(walls, inputs, valid), FirstRate * (Steps - step) / Steps);
            weight = 0.95 * weight + 0.05;
            for (var i = 0; i < walls.Length; i++)
            {
                mean[i] = 0.9 * mean[i] + 0.1 * slope[i];
                square[i] = 0.95 * square[i] + 0.05 * slope[i] * slope[i];
                walls[i] -= rate * mean[i] / (Math.Sqrt(square[i] / weight) + 1e-9);
            }
        }
    }

    // Of minus the log probability of the labels and the walls.
    private static double[] Slope(double[] walls, double[][] inputs, int valid)
    {
        var width = inputs[0].Length;
        var slope = walls.Select((term, i) => IsOffset(i, width) ? 0 : Ridge * width * width * term).ToArray();
        var stopped = new double[walls.Length / width];
        for (var i = 0; i < inputs.Length; i++)
        {
            var chance = 1.0;
            for (var k = 0; k < stopped.Length; k++)
            {
                var t = VectorMath.Dot(inputs[i], walls.AsSpan(k * width));
                stopped[k] = t < SurelyPassed ? 1 / (1 + Math.Exp(t)) : Math.Exp(-SurelyPassed);
                chance *= 1 - stopped[k];
            }
            var pull = i < valid ? -1 : chance / (1 - chance);
            for (var k = 0; k < stopped.Length; k++)
            {
                if (Math.Abs(pull * stopped[k]) > 1e-3)
                    VectorMath.AddScaled(slope.AsSpan(k * width, width), pull * stopped[k], inputs[i]);
            }
        }
        return slope;
    }
}
