using Plateau.SpectralCore.Algebra;
using Plateau.SpectralCore.Learning.Mixtures;
using Plateau.SpectralCore.Learning.Regression;
using Plateau.SpectralCore.Priors;
using Plateau.SpectralCore.Randomness;

namespace Plateau.SpectralCore.Learning;

/// <summary>What the calls around one peak teach, as two readings of one regression.</summary>
/// <param name="Bold">Takes the regression at its word, and seeks out where it is in doubt. This finds the tails.</param>
/// <param name="Sober">Keeps to where the regression is sure. Null until that holds the whole peak.</param>
/// <param name="Level">The height below which calls matter little.</param>
/// <param name="Useful">The calls above the level, and the forbidden ones among them.</param>
/// <param name="Error">Of the stand-in's ln p.</param>
internal sealed record Lesson(Patch Bold, Survey? Sober, double Level, int Useful, double Error)
{
    /// <summary>The calls that fix a quadratic, with some to spare that show how well it fits.</summary>
    public static int QuadraticCalls(int dimension) => Triangle.Size(dimension + 1) * 9 / 8 + dimension + 8;

    /// <summary>How far below its top a Gaussian posterior has all but a thousandth or so of its mass.</summary>
    public static double Depth(int dimension) => dimension / 2.0 + 2.5 * Math.Sqrt(dimension / 2.0) + 3;

    /// <param name="earlier">The peak's patches in the stage that has ended.</param>
    /// <param name="massLevel">Above this lies the mass, by the latest audit.</param>
    /// <param name="work">The multiplications that a regression may take.</param>
    public static Lesson Learn(
        ParameterSpace space, Patch[] earlier, Sample[] samples, double massLevel, double work, StreamKey key)
    {
        if (samples.Count(sample => sample.IsValid) < space.Dimension + 3)
            return Narrowed(earlier[0], samples.Where(sample => sample.IsValid).MaxBy(sample => sample.Height));
        var ground = new Ground(space, earlier, samples, massLevel);
        var (bold, error) = ground.Fit(earlier[0].StandIn, work, key);
        // Doubt up to the fit's usual error is no sign of a gap in the data.
        var (curiosity, tolerance) = (1 / (0.01 + 4 * error * error), 0.5 + 2 * error);
        var sober = bold.Power == 1 ? new Survey(space, ground.Centre, bold with { Tolerance = tolerance }, 0, key.At(2)) : null;
        var seeking = new Survey(space, ground.Centre, bold, curiosity, key.At(3)).Flattened();
        return new Lesson(seeking, sober is { Arrived: true } ? sober : null, ground.Level, ground.Useful, error);
    }

    /// <summary>A patch that only draws from a Student-t of this shape.</summary>
    public static Patch Guess(Ellipsoid shape)
    {
        var envelope = new Mixture(shape);
        var flat = new StandIn(Surface.Flat(new Chart(shape, [])), null, envelope, 0, 0, 1, 0);
        return new Patch(shape.Mean, flat, envelope, default, 0, 0, 0);
    }

    /// <summary>The patches for another round of learning.</summary>
    public Patch[] ToLearn() => Sober is null ? [Bold] : [Sober.Flattened() with { Share = 0.5 }, Bold with { Share = 0.5 }];

    private static Lesson Narrowed(Patch earlier, Sample? best)
    {
        var shape = earlier.Envelope.Heaviest.Scaled(0.25);
        var next = Guess(best is null ? shape : shape.MovedTo(best.Position.AsSpan()));
        return new Lesson(next, null, double.NegativeInfinity, 0, double.PositiveInfinity);
    }
}
