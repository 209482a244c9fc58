using MathNet.Numerics;

namespace Plateau.SpectralCore.Diagnostics;

/// <summary>
/// The paper's least-squares fit to the log periodogram. ln P0 enters linearly and is solved for, which leaves two bounded
/// unknowns. Their Gauss–Newton steps are written out, since the fit runs for every column at every check and must not throw.
/// </summary>
internal sealed class TemplateFit
{
    public const int FewestModes = 3;

    private const int FirstModes = 1000;
    private const int FewestRefitModes = 20;
    private const double MinAlpha = 1;
    private const double MaxAlpha = 3;
    private const double MinJStar = 0.25;

    // High modes are fitted in bins 6% wide, across which the template is all but straight.
    private readonly List<(double LogMode, double LogPower, int Count)> _bins = [];
    private readonly int _modes;

    private TemplateFit(Periodogram periodogram, int modes)
    {
        _modes = modes;
        var logBias = SpecialFunctions.DiGamma(periodogram.Chains) - Math.Log(periodogram.Chains);
        for (int first = 1, count; first <= _modes; first += count)
        {
            count = Math.Min(1 + first / 16, _modes + 1 - first);
            var sum = 0.0;
            foreach (var value in periodogram.Power.Slice(first - 1, count))
                sum += Math.Log(Math.Max(value, 1e-30));
            _bins.Add((Math.Log(first + (count - 1) / 2.0), sum / count - logBias, count));
        }
    }

    /// <summary>Fits j ≤ 1000, then j ≤ 10 j*, and again while that range is still moving.</summary>
    /// <returns>The template, and the χ² by which it beats a flat spectrum.</returns>
    public static (Template Template, double Gain) Of(Periodogram periodogram)
    {
        var modes = Available(periodogram, FirstModes);
        for (var pass = 1; ; pass++)
        {
            var fit = new TemplateFit(periodogram, modes);
            var best = fit.Minimise();
            var next = Available(periodogram, 10 * best.Template.JStar);
            if (next == modes || pass == 4 || (pass > 1 && next < 2 * modes && modes < 2 * next))
            {
                var flat = fit.Evaluate(logJStar: 100, MaxAlpha);
                return (best.Template, (flat.Squares - best.Squares) / LogVariance(periodogram.Chains));
            }
            modes = next;
        }
    }

    /// <summary>One fit, to the lowest modes alone.</summary>
    public static Template Over(Periodogram periodogram, double modes) =>
        new TemplateFit(periodogram, Available(periodogram, modes)).Minimise().Template;

    private static int Available(Periodogram periodogram, double modes) =>
        (int)Math.Min(Math.Max(modes, FewestRefitModes), periodogram.Power.Length);

    // ψ′(M), the variance of the log of a mean of M periodograms.
    private static double LogVariance(int chains) =>
        Math.PI * Math.PI / 6 - SpecialFunctions.GeneralHarmonic(chains - 1, 2);

    private Candidate Minimise()
    {
        var best = Evaluate(0, 2);
        for (var logJStar = 1.0; logJStar < Math.Log(10.0 * _modes); logJStar++)
        {
            if (Evaluate(logJStar, 2) is var candidate && candidate.Squares < best.Squares)
                best = candidate;
        }
        for (var (round, length) = (0, 1.0); round < 60 && length > 1e-3; round++)
        {
            var candidate = Evaluate(
                Math.Clamp(best.LogJStar + length * best.StepLogJStar, Math.Log(MinJStar), Math.Log(10.0 * _modes)),
                Math.Clamp(best.Alpha + length * best.StepAlpha, MinAlpha, MaxAlpha));
            if (Math.Abs(best.Squares - candidate.Squares) < 1e-6)
                break;
            (best, length) = candidate.Squares < best.Squares ? (candidate, 1) : (best, length / 4);
        }
        return best;
    }

    private Candidate Evaluate(double logJStar, double alpha)
    {
        // Sums over modes of the level y that each implies, and of its slopes u in ln j* and v in α.
        double y = 0, u = 0, v = 0, yy = 0, uy = 0, vy = 0, uu = 0, uv = 0, vv = 0;
        foreach (var (logMode, logPower, count) in _bins)
        {
            var ratio = Math.Exp(alpha * (logMode - logJStar));
            var level = logPower + Math.Log(1 + ratio);
            var (du, dv) = (-alpha * ratio / (1 + ratio), (logMode - logJStar) * ratio / (1 + ratio));
            (y, u, v) = (y + count * level, u + count * du, v + count * dv);
            (yy, uy, vy) = (yy + count * level * level, uy + count * du * level, vy + count * dv * level);
            (uu, uv, vv) = (uu + count * du * du, uv + count * du * dv, vv + count * dv * dv);
        }
        (uy, vy) = (uy - u * y / _modes, vy - v * y / _modes);
        (uu, uv, vv) = (uu - u * u / _modes + 1e-9, uv - u * v / _modes, vv - v * v / _modes + 1e-9);
        var determinant = uu * vv - uv * uv;
        var (stepU, stepV) = ((uv * vy - vv * uy) / determinant, (uv * uy - uu * vy) / determinant);
        if ((alpha <= MinAlpha && stepV < 0) || (alpha >= MaxAlpha && stepV > 0))
            (stepU, stepV) = (-uy / uu, 0);
        else if (logJStar <= Math.Log(MinJStar) && stepU < 0)
            (stepU, stepV) = (0, -vy / vv);
        var shrink = Math.Max(1, Math.Max(Math.Abs(stepU), Math.Abs(stepV)));
        return new Candidate(logJStar, alpha, y / _modes, yy - y * y / _modes, stepU / shrink, stepV / shrink);
    }

    private readonly record struct Candidate(
        double LogJStar, double Alpha, double LogP0, double Squares, double StepLogJStar, double StepAlpha)
    {
        public Template Template => new(Math.Exp(LogP0), Alpha, Math.Exp(LogJStar));
    }
}
