using Plateau.SpectralCore.Algebra;
using Plateau.SpectralCore.Chains;
using Plateau.SpectralCore.Learning.Mixtures;

namespace Plateau.SpectralCore.Learning.Surrogates;

/// <summary>A regression of ln p, drawn from by rejection under a mixture of Student-t distributions.</summary>
internal sealed class SurrogateFamily : IProposalFamily
{
    // A surrogate begun anew is dear, and seldom overtakes a family whose total variation is under this.
    private const double RoughVariation = 0.15;

    /// <summary>A component that only draws from a Student-t of this shape.</summary>
    public static SurrogateComponent Guess(Ellipsoid shape)
    {
        var envelope = new Mixture(shape);
        var flat = new Surrogate(Surface.Flat(new FeatureMap(shape, [])), null, envelope, 0, 0, 1, 0);
        return new SurrogateComponent(shape.Mean, flat, envelope, default, 0, 0, 0);
    }

    public bool Owns(ProposalComponent component) => component is SurrogateComponent;

    public IFamilyFit? Fit(FitRequest request)
    {
        SurrogateComponent[] own = [.. request.Earlier.OfType<SurrogateComponent>()];
        if (own.Length == 0 && request.Validation.TotalVariation < RoughVariation)
            return null;
        var earlier = own.Length > 0 ? own : [Guess(request.Earlier[0].Shape)];
        var (space, key) = (request.Space, request.Key);
        if (request.Evaluations.Count(call => call.IsValid) < space.Dimension + 3)
            return Narrowed(earlier[0], request.Evaluations.Where(call => call.IsValid).MaxBy(call => call.LogPosterior));
        var training = new TrainingSet(space, earlier, request.Evaluations, request.Validation.Level);
        var (surrogate, error) = training.Fit(earlier[0].Surrogate, request.Work, key);
        // A predictive variance up to the fit's usual error is no sign of a gap in the data.
        var (explorationWeight, tolerance) = (1 / (0.01 + 4 * error * error), 0.5 + 2 * error);
        var conservative = surrogate.Power == 1
            ? new PopulationMonteCarlo(space, training.Centre, surrogate with { Tolerance = tolerance }, 0, key.At(2))
            : null;
        var exploratory = new PopulationMonteCarlo(space, training.Centre, surrogate, explorationWeight, key.At(3)).Flattened();
        return new SurrogateFit(
            exploratory, conservative is { Arrived: true } ? conservative : null, training.Level, training.Useful, error);
    }

    private static SurrogateFit Narrowed(SurrogateComponent earlier, Evaluation? best)
    {
        var shape = earlier.Envelope.Heaviest.Scaled(0.25);
        var next = Guess(best is null ? shape : shape.MovedTo(best.Position.AsSpan()));
        return new SurrogateFit(next, null, double.NegativeInfinity, 0, double.PositiveInfinity);
    }
}
