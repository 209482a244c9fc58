using Plateau.SpectralCore.Algebra;
using Plateau.SpectralCore.Chains;
using Plateau.SpectralCore.Learning.Surrogates;
using Plateau.SpectralCore.Methods;
using Plateau.SpectralCore.Randomness;

namespace Plateau.SpectralCore.Learning;

/// <summary>Where a frozen surrogate expects the posterior to end on each side, and what ln p it expects there.</summary>
internal sealed class TailForecasts
{
    private const int Draws = 4000;
    private const int MostTries = 400_000;

    // A rougher fit is not worth the calls that would test it.
    private const double RoughVariation = 0.06;

    // Of the fit's mass, beyond each forecast. The last is far under what chains may miss.
    private static readonly double[] Shares = [0.01, 0.002, 0.0004];

    private readonly Lazy<(Evaluation Point, double Weight)[]> _draws;

    private TailForecasts(IndependenceProposal proposal, int stage) => _draws = new(() => Drawn(proposal, stage));

    /// <summary>Null unless one smooth regression leads, and fresh calls have found it close.</summary>
    public static TailForecasts? Of(Stage stage, double totalVariation) =>
        totalVariation < RoughVariation && IndependenceProposal.Of(stage) is
        { Components: [SurrogateComponent { Surrogate.Regression: Surface }, _, ..] and [.., { Peak: 0 }] } proposal
            ? new TailForecasts(proposal, stage.Index)
            : null;

    /// <summary>The fit's highest points beyond each of those shares, which lie on its ridge.</summary>
    public Evaluation[] Beyond(int parameter, bool upward)
    {
        var (draws, left) = (_draws.Value.OrderBy(each => (upward ? -1 : 1) * each.Point.Position[parameter]).ToArray(), 0.0);
        var beyond = Array.ConvertAll(draws, each => (each.Point, Share: left += each.Weight));
        return [.. Shares.Select(share => beyond.TakeWhile((each, k) => k == 0 || each.Share < share)
            .Select(each => each.Point).MaxBy(point => point.LogPosterior)).OfType<Evaluation>().Distinct()];
    }

    // From the exploratory component, whose tails are the widest.
    private static (Evaluation, double)[] Drawn(IndependenceProposal proposal, int stage)
    {
        var (space, leader, wide) = (proposal.Space, proposal.Components[0], proposal.Components[1]);
        var (random, points, point) = (new StreamKey(0, stage, -1).At(0), new List<Evaluation>(), new double[space.Dimension]);
        for (var tries = 0; tries < MostTries && points.Count < Draws; tries++)
        {
            if (wide.TryDraw(space, ref random, point))
                points.Add(new Evaluation([.. point], leader.Predict(space, point)));
        }
        var weights = Weights.Normalised(
            [.. points.Select(each => each.LogPosterior - wide.LogDensity(space, each.Position.AsSpan()))]);
        return [.. points.Zip(weights)];
    }
}
