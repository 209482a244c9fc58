using Plateau.Formats.Summaries;
using Plateau.Messages.Campaigns;
using Plateau.SpectralCore.Chains;
using Plateau.SpectralCore.Optimisation;
using Plateau.SpectralCore.Priors;

namespace Plateau.Cli.Running;

/// <summary>An optimum in the names of its campaign.</summary>
internal static class OptimumSummary
{
    /// <param name="closing">The call at the best fit, with its derived values.</param>
    /// <param name="summary">Of the stages that found it.</param>
    public static Optima Of(Campaign campaign, Optimum optimum, ChainPoint closing, Summary summary)
    {
        var (space, goal, best) = (campaign.Problem.Space, campaign.Problem.Goal!, optimum.Best.At);
        OrderedDictionary<string, double> Named(Evaluation point)
        {
            var wrapped = point.Position.ToArray();
            space.Wrap(wrapped);
            return new(campaign.Likelihood.Sampled.Zip(wrapped, KeyValuePair.Create));
        }

        string[] warnings =
        [
            .. optimum.IsSettled ? []
                : new[] { "The steps ended before they had settled, so a maximum may be higher than given." },
            .. summary.FailedCalls > 0 ? [$"The likelihood failed at {summary.FailedCalls} points, which count as zero."]
                : Array.Empty<string>(),
        ];
        if (goal.Parameter is not { } held)
        {
            var prior = space.WrappedLogPrior(best.Position.AsSpan());
            var likelihood = goal.IgnoresPrior ? best.LogPosterior : best.LogPosterior - prior;
            var fit = new BestFit(Named(best), likelihood, likelihood + prior, summary.Calls ?? 0)
            {
                Derived = new(campaign.Likelihood.Derived.Select(
                    (name, k) => KeyValuePair.Create(name, closing.Row[1 + space.Dimension + k].Known()))),
                FastCalls = summary.FastCalls ?? 0,
                IgnorePrior = goal.IgnoresPrior,
                Warnings = warnings,
            };
            return new Optima(fit, []);
        }

        double?[] Interval(double fall) =>
            optimum.Interval(space, held, fall) is var (low, high) ? [low.Known(), high.Known()] : [];

        var top = optimum.Profile.Append(optimum.Best).Select(each => each.At).MaxBy(point => point.LogPosterior)!;
        var profile = new Profile(
            campaign.Likelihood.Sampled[held], [.. optimum.Profile.Select(each => each.At.Position[held])],
            [.. optimum.Profile.Select(each => each.At.LogPosterior.Known())], Interval(ProfileLikelihood.Fall68),
            Interval(ProfileLikelihood.Fall95), summary.Calls ?? 0)
        {
            BestValue = top.Position[held],
            BestLogLikelihood = top.LogPosterior,
            Positions = [.. optimum.Profile.Select(each => Named(each.At))],
            FastCalls = summary.FastCalls ?? 0,
            Warnings = warnings,
        };
        return new Optima(null, [profile]);
    }
}
