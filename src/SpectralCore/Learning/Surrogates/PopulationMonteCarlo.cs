using Plateau.SpectralCore.Algebra;
using Plateau.SpectralCore.Learning.Mixtures;
using Plateau.SpectralCore.Priors;
using Plateau.SpectralCore.Randomness;

namespace Plateau.SpectralCore.Learning.Surrogates;

/// <summary>
/// Fits an envelope to a surrogate by population Monte Carlo (Cappé and others 2008): draw from the envelope, weigh by the
/// surrogate, refit. It makes no calls.
/// </summary>
internal sealed class PopulationMonteCarlo
{
    private const int MostTravels = 80;
    private const int MostRefinements = 10;
    private const int MostRedraws = 50;
    private const int DrawsPerComponent = 250;
    private const double HighestCeiling = 400;

    // The draws understate the largest ratio of surrogate to envelope.
    private const double Headroom = 4;

    private readonly ParameterSpace _space;
    private readonly ImmutableArray<double> _centre;
    private readonly Surrogate _surrogate;
    private readonly double[][] _draws;
    private readonly Prediction[] _predictions;
    private readonly double[] _logEnvelope;
    private readonly double _explorationWeight;
    private readonly int _mostComponents;
    private RandomStream _random;
    private Mixture _envelope;
    private long _tries;

    /// <param name="explorationWeight">That of the flattened component's <see cref="TailInflation"/>.</param>
    /// <param name="mostComponents">Of the envelope.</param>
    public PopulationMonteCarlo(
        ParameterSpace space, ImmutableArray<double> centre, Surrogate surrogate, double explorationWeight, RandomStream random,
        int mostComponents)
    {
        (_space, _centre, _surrogate, _random, _envelope) = (space, centre, surrogate, random, surrogate.Region);
        _mostComponents = mostComponents;
        var count = Math.Max(2500 + 100 * space.Dimension, DrawsPerComponent * mostComponents);
        _draws = [.. Enumerable.Range(0, count).Select(_ => new double[space.Dimension])];
        (_explorationWeight, _predictions, _logEnvelope) =
            (explorationWeight, new Prediction[_draws.Length], new double[_draws.Length]);
        Arrived = Travel();
        if (Arrived)
            Refine();
    }

    /// <summary>Whether the surrogate's mass lies where it is trusted. If not, the envelope has only moved towards it.</summary>
    public bool Arrived { get; }

    /// <summary>The log of the surrogate's integral.</summary>
    public double LogMass => LogMean(LogWeights(default));

    /// <summary>The largest kurtosis of any parameter, by the surrogate.</summary>
    public double Kurtosis() => Weights.LargestKurtosis(_draws, Weights.Normalised(LogWeights(default)));

    /// <summary>A component for learning, flattened so that its calls reach the tails.</summary>
    public SurrogateComponent Flattened() =>
        Arrived ? Inflated(Flattening(), floor: 0.1) : new SurrogateComponent(_centre, _surrogate, _envelope, default, 0, 0, 0);

    /// <summary>A component for the kept chains.</summary>
    /// <param name="margin">The share of the mass whose density is raised, and the floor.</param>
    public SurrogateComponent Faithful(double margin) =>
        Inflated(new TailInflation(Quantile(margin), Slope: 0.4, ExplorationWeight: 0), floor: margin);

    // Volume grows so fast with the dimension that a gentler slope reaches as far.
    private TailInflation Flattening() => new(Quantile(0.8), 1 / (1 + 0.5 * Math.Sqrt(_space.Dimension)), _explorationWeight);

    private double Quantile(double share) =>
        Weights.Quantile([.. _predictions.Select(at => at.LogPosterior)], Weights.Normalised(LogWeights(default)), share);

    private double[] LogWeights(TailInflation inflation) =>
    [
        .. _predictions.Select((at, i) => inflation.Of(at) - _logEnvelope[i])
            .Select(log => double.IsFinite(log) ? log : double.NegativeInfinity),
    ];

    private double LogMean(double[] logWeights) => Weights.LogSum(logWeights) - Math.Log(_tries);

    private SurrogateComponent Inflated(TailInflation inflation, double floor)
    {
        var logWeights = LogWeights(inflation);
        var logMass = LogMean(logWeights);
        var ceiling = Math.Min(logWeights.Max() - logMass + Math.Log(Headroom), Math.Log(HighestCeiling));
        return new SurrogateComponent(_centre, _surrogate, _envelope, inflation, logMass, Math.Log(floor), ceiling);
    }

    // Each step goes as far from the envelope towards the surrogate as the weights can bear.
    private bool Travel()
    {
        var (stalls, last) = (0, 0.0);
        for (var step = 0; step < MostTravels; step++)
        {
            Draw();
            var (weights, power) = Weights.Tempered(LogWeights(default));
            if (weights.Where((_, i) => _surrogate.Region.Nearest(_draws[i]).Distance <= 0.85 * _surrogate.Reach).Sum() < 0.6)
            {
                _envelope = _envelope.Refitted(_draws, weights, 1);
                return false;
            }
            // A curved surrogate stops the power from growing; only more components get closer.
            stalls = power > 0.02 && power < 1.1 * last ? stalls + 1 : 0;
            if (power == 1 || stalls == 3)
                return true;
            (_envelope, last) = (_envelope.Refitted(_draws, weights, _mostComponents), Math.Max(power, last));
        }
        return false;
    }

    // Adds a component wherever the envelope falls furthest short.
    private void Refine()
    {
        for (var step = 0; step < MostRefinements; step++)
        {
            var logWeights = LogWeights(Flattening());
            var (weights, _) = Weights.Tempered(logWeights);
            var worst = logWeights.Index().MaxBy(each => each.Item);
            var covered = worst.Item - LogMean(logWeights) < Math.Log(10 + _space.Dimension);
            if (covered && step > 0)
                return;
            if (!covered && step > 0 && _envelope.Components.Length < _mostComponents)
                _envelope = _envelope.Covering(_draws[worst.Index], 0.1).Refitted(_draws, weights, _mostComponents);
            _envelope = _envelope.Refitted(_draws, weights, _mostComponents);
            Draw();
        }
    }

    private void Draw()
    {
        _tries = 0;
        foreach (var (i, draw) in _draws.Index())
        {
            var logPrior = double.NegativeInfinity;
            for (var limit = _tries + MostRedraws; _tries < limit && !double.IsFinite(logPrior); _tries++)
            {
                _envelope.Draw(ref _random, draw);
                logPrior = _space.WindowLogPrior(_centre.AsSpan(), draw);
            }
            _predictions[i] = new Prediction(logPrior, 0, 0);
        }
        Cores.For(_draws.Length, i =>
        {
            if (_predictions[i].LogPosterior is var logPrior && double.IsFinite(logPrior))
                _predictions[i] = _surrogate.At(_draws[i], logPrior);
            _logEnvelope[i] = _envelope.LogDensity(_draws[i]);
        });
    }
}
