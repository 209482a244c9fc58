using MathNet.Numerics.Distributions;
using Plateau.SpectralCore.Algebra;
using Plateau.SpectralCore.Chains;
using Plateau.SpectralCore.Proposals;

namespace Plateau.Coordinator.LookAhead;

/// <summary>
/// Forecasts whether a step will be accepted. A tuned walk's covariance is the posterior's, so a Gaussian about the chains'
/// mean forecasts each step's Metropolis–Hastings ratio, and a running regression learns how far to trust it. A wrong forecast
/// wastes a call on an idle walker and changes no chain.
/// </summary>
internal sealed class AcceptancePredictor(Proposal proposal, ChainPoint start)
{
    // Beyond this a log ratio decides the step anyway, and would only swamp the regression.
    private const double Decisive = 12;
    private const double Memory = 200;

    private readonly GaussianWalk? _walk = proposal.Moves.Select(share => share.Move).OfType<GaussianWalk>().FirstOrDefault();
    private readonly double[] _centre = start.Position.ToArray();
    private readonly RunningRegression[] _regressions =
        [.. proposal.Moves.Select(share => new RunningRegression(share.Move.IsIndependent ? -0.5 : -3))];
    private double _seen = 1;

    /// <summary>The forecast of ln p, up to a constant.</summary>
    public double LogDensity(ReadOnlySpan<double> position)
    {
        if (_walk is null)
            return 0;
        Span<double> white = stackalloc double[position.Length];
        for (var i = 0; i < white.Length; i++)
            white[i] = position[i] - _centre[i];
        Triangle.Divide(_walk.Factor.AsSpan(), white);
        return -VectorMath.Dot(white, white) * Math.Pow(GaussianWalk.BestScale(white.Length), 2) / 2;
    }

    public double Probability(SpeculativePoint from, SpeculativePoint to) =>
        Math.Clamp(_regressions[to.Proposed.Move].ChanceAbove(Forecast(from, to), Math.Log(to.Proposed.Uniform)), 0.02, 0.98);

    public void Observe(SpeculativePoint from, SpeculativePoint to, double logRatio)
    {
        _regressions[to.Proposed.Move].Add(Forecast(from, to), Cut(logRatio));
        _seen++;
        for (var i = 0; i < _centre.Length; i++)
            _centre[i] += (from.Position[i] - _centre[i]) / _seen;
    }

    private double Forecast(SpeculativePoint from, SpeculativePoint to) =>
        proposal.Moves[to.Proposed.Move].Move == _walk ? Cut(to.LogDensity - from.LogDensity) : 0;

    private static double Cut(double logRatio) => double.IsNaN(logRatio) ? 0 : Math.Clamp(logRatio, -Decisive, Decisive);

    /// <summary>
    /// A straight line with normal scatter through the latest points, begun from what an untried move usually gives.
    /// </summary>
    private sealed class RunningRegression(double usual)
    {
        private double _count = 4;
        private double _meanX = usual;
        private double _meanY = usual;
        private double _xx = 4;
        private double _xy = 2;
        private double _yy = 6;

        public void Add(double x, double y)
        {
            var share = 1 / (_count = Math.Min(_count + 1, Memory));
            var (dx, dy) = (x - _meanX, y - _meanY);
            (_meanX, _meanY) = (_meanX + share * dx, _meanY + share * dy);
            _xx = (1 - share) * (_xx + share * dx * dx);
            _xy = (1 - share) * (_xy + share * dx * dy);
            _yy = (1 - share) * (_yy + share * dy * dy);
        }

        public double ChanceAbove(double x, double threshold)
        {
            var slope = _xy / (_xx + 0.01);
            return Normal.CDF(threshold, Math.Sqrt(Math.Max(_yy - slope * _xy, 0.01)), _meanY + slope * (x - _meanX));
        }
    }
}
