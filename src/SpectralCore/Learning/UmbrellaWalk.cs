using Plateau.SpectralCore.Chains;
using Plateau.SpectralCore.Priors;
using Plateau.SpectralCore.Proposals;
using Plateau.SpectralCore.Randomness;

namespace Plateau.SpectralCore.Learning;

/// <summary>
/// A random walk on p/q^tilt, as in umbrella sampling (Torrie and Valleau 1977). It is drawn to mass that the proposal q lacks,
/// and follows it where no fit would have guessed. Only learning uses it.
/// </summary>
/// <param name="Start">Where a chain that is nowhere yet goes first.</param>
internal sealed record UmbrellaWalk(ImmutableArray<double> Start, GaussianWalk Walk, IndependenceProposal Umbrella, double Tilt)
    : IMove
{
    public bool IsIndependent => false;

    /// <summary>Walks from the calls that the last proposal lacked most, each well apart from those before.</summary>
    public static IEnumerable<UmbrellaWalk> From(
        IEnumerable<Evaluation> calls, IndependenceProposal last, IndependenceProposal next, AdaptationDefaults defaults)
    {
        List<ImmutableArray<double>> starts = [];
        foreach (var (position, _) in calls.OrderByDescending(
            call => call.LogPosterior - last.LogDensity(call.Position.AsSpan())))
        {
            var peak = next.PeakOf(position.AsSpan());
            var shape = next.Components.First(component => component.Peak == peak).Shape.MovedTo(position.AsSpan());
            // Two draws from one Gaussian lie about this far apart.
            if (starts.Exists(
                start => shape.SquaredDistance(next.Space.Near(start.AsSpan(), position.AsSpan())) < 2 * shape.Dimension))
                continue;
            starts.Add(position);
            var steps = shape.Scaled(defaults.UmbrellaScale * GaussianWalk.BestScale(shape.Dimension));
            yield return new UmbrellaWalk(position, new GaussianWalk(steps.Factor), next, defaults.Tilt);
        }
    }

    public bool Propose(ReadOnlySpan<double> from, long step, ref RandomStream random, Span<double> to)
    {
        if (!double.IsNaN(from[0]))
            return Walk.Propose(from, step, ref random, to);
        Start.CopyTo(to);
        return true;
    }

    public double LogCorrection(ReadOnlySpan<double> from, ReadOnlySpan<double> to) => Tilt * Umbrella.LogCorrection(from, to);
}
