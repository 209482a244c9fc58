using Plateau.Messages.Campaigns;
using Plateau.SpectralCore.Methods;
using Plateau.Walker.Likelihoods;

namespace Plateau.Cli.Validation;

/// <summary>A value that a model gave at a point, and the other that a fresh copy of it gives there.</summary>
/// <param name="Changed">The slow parameter that had changed on the way there; null for the fast ones.</param>
internal sealed record StaleValue(string? Changed, string Name, double Given, double Fresh);

/// <summary>
/// Tries a model's cache. A path changes each slow parameter alone and then the fast ones, and a fresh copy of the model goes
/// along it backwards. A cache that misses a change gives another value from the other side, however many results it holds.
/// </summary>
internal sealed class FastCheck
{
    private const int FastSteps = 3;

    // Of a parameter's first width.
    private const double Stride = 0.2;

    // Values may differ by this many times the likelihood's own scatter, and by this share of themselves.
    private const double Scatters = 10;
    private const double Rounding = 1e-9;

    private readonly Campaign _campaign;
    private readonly DryRun _dryRun;
    private readonly List<(DryRunCall Call, int? Slow)> _path = [];

    /// <param name="restart">Starts another copy of the model.</param>
    public FastCheck(Campaign campaign, FastParameters fast, DryRun dryRun, Func<LikelihoodHost> restart)
    {
        (_campaign, _dryRun) = (campaign, dryRun);
        foreach (var slow in fast.Slow)
            Step([slow], slow);
        for (var step = 0; step < FastSteps; step++)
            Step([.. Enumerable.Range(0, campaign.Problem.Space.Dimension).Except(fast.Slow)], null);
        var seconds = _path.ToLookup(each => each.Slow is null, each => each.Call.Seconds);
        Cost = seconds.Count == 2 ? seconds[true].Min() / seconds[false].Min() : null;

        using var fresh = restart();
        Stale = Enumerable.Reverse(_path)
            .Select(each => Compared(each.Call, each.Slow, fresh)).FirstOrDefault(each => each is not null);
    }

    /// <summary>The time of a fast call, as a share of a whole one's; null if either kind had no value.</summary>
    public double? Cost { get; }

    public StaleValue? Stale { get; }

    // Toward the middle of each prior. A point with no value is left out.
    private void Step(int[] parameters, int? slow)
    {
        var (problem, position) = (_campaign.Problem, (_path.Count > 0 ? _path[^1].Call : _dryRun.Repeat!).Position.ToArray());
        foreach (var i in parameters)
        {
            var prior = problem.Space.Parameters[i].Prior;
            // Each stride is another, so that no point comes twice.
            var stride = Stride * Math.Min(Math.Sqrt(problem.Covariance[i, i]), prior.Width()) / (1 + 0.1 * _path.Count);
            position[i] += position[i] < prior.Quantile(0.5) ? stride : -stride;
        }
        if (_dryRun.Make(position) is { IsValid: true } call)
            _path.Add((call, slow));
    }

    private StaleValue? Compared(DryRunCall given, int? slow, LikelihoodHost fresh)
    {
        var (spec, again) = (_campaign.Likelihood, DryRunCall.Make(fresh, given.Position, given.Derived.Length));
        var tolerance = spec.Tolerance + Scatters * Math.Abs(_dryRun.Repeat!.LogLikelihood - _dryRun.Valid.First().LogLikelihood);
        var changed = slow is { } i ? spec.Sampled[i] : null;
        return spec.Derived.Select((name, k) => new StaleValue(changed, name, given.Derived[k], again.Derived[k]))
            .Prepend(new StaleValue(changed, "ln L", given.LogLikelihood, again.LogLikelihood))
            .FirstOrDefault(value => Math.Abs(value.Given - value.Fresh) > tolerance + Rounding * Math.Abs(value.Given));
    }
}
