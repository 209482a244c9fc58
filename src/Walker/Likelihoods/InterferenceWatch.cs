using System.Diagnostics;
using Plateau.SpectralCore;

namespace Plateau.Walker.Likelihoods;

/// <summary>
/// Notices walkers that disturb each other, as through a file with a fixed name. A few calls are repeated. If one then differs,
/// it is repeated twice more with the node to itself: a noisy model differs again, and a disturbed one does not.
/// </summary>
internal sealed class InterferenceWatch(LikelihoodHost model, int walker, Neighbours neighbours, double tolerance)
    : LikelihoodHost
{
    // In ln L. A solver that starts from its last solution may differ by less, and no posterior would show that.
    private const double Harmless = 0.01;
    private const double Rounding = 1e-9;

    private double[]? _previous;
    private long _repeats;

    public override long Retries => model.Retries + _repeats;

    public override double LogLikelihood(ReadOnlySpan<double> position, Span<double> derived)
    {
        var began = Stopwatch.GetTimestamp();
        var value = Beside(position, derived, out var overlapped);
        if (overlapped && double.IsFinite(value) && _previous is not null && neighbours.Suspects(walker, position, value))
            Check(position.ToArray(), new double[derived.Length], value, Stopwatch.GetElapsedTime(began));
        position.CopyTo(_previous ??= new double[position.Length]);
        return value;
    }

    public override void Dispose() => model.Dispose();

    private double Beside(ReadOnlySpan<double> position, Span<double> derived, out bool overlapped)
    {
        var token = neighbours.Begin();
        try
        {
            return model.LogLikelihood(position, derived);
        }
        finally
        {
            overlapped = neighbours.End(token);
        }
    }

    private void Check(double[] position, double[] derived, double first, TimeSpan took)
    {
        // The point before it comes first again, so that a model's cache is as it was and cannot just answer.
        double Repeat(Func<double[], double> call)
        {
            _repeats += 2;
            Attempt(call, _previous!);
            return Attempt(call, position);
        }

        bool Differ(double a, double b) => !a.Equals(b) && !(Math.Abs(a - b) <= Math.Max(tolerance, Harmless) + Slack(first));

        var second = Repeat(point => Beside(point, derived, out _));
        if (!Differ(first, second))
            return;
        double Own(double[] point) => model.LogLikelihood(point, derived);
        var (alone, again) = neighbours.Alone(10 * took + TimeSpan.FromSeconds(2), () => (Repeat(Own), Repeat(Own)));
        if (!(Math.Abs(alone - again) <= Slack(alone)))
        {
            neighbours.IsNoisy = true;
            return;
        }
        // A passing failure of the repeat alone has spoilt nothing.
        if (!Differ(first, alone) && double.IsNaN(second))
            return;
        throw new LikelihoodBrokenException(
            $"The walkers disturb each other. At one point ln L was {(Differ(first, alone) ? first : second):G8} while other "
            + $"calls ran, but is {alone:G8} each time it is called alone. Most likely they share a file: keep such files in the "
            + "folder that the environment variable PLATEAU_SCRATCH names, or run one walker. Calls so far may be wrong too, so "
            + "begin anew with another --out.");
    }

    private static double Slack(double value) => Rounding * (1 + Math.Abs(value));

    private static double Attempt(Func<double[], double> call, double[] point)
    {
        try
        {
            return call(point);
        }
        catch (PointFailedException)
        {
            return double.NaN;
        }
    }
}
