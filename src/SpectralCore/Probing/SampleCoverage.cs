using Plateau.SpectralCore.Algebra;
using Plateau.SpectralCore.Methods;

namespace Plateau.SpectralCore.Probing;

/// <summary>Holds the probes' profiles against the kept sample itself, for a proposal that has no density to ask.</summary>
internal static class SampleCoverage
{
    /// <summary>The factor by which Laplace's approximation may be off.</summary>
    public const double Margin = 4;

    // A hundred points say little of less than a percent.
    private const double SlightShare = 0.01;

    // A walk hardly ever enters a slice whose log volume is this far under the usual, so less mass counts there.
    private const double Neck = 5;
    private const double SlightNeck = 0.003;

    // Beside a wall the approximation is so rough that only a gross lack counts.
    private const double WallMargin = 60;

    /// <summary>
    /// The most mass that lies beyond a slice where the sample has far less; null if there is none to speak of.
    /// </summary>
    public static MissingMass? Missing(Problem problem, StageRecord record)
    {
        if (record.Stage.Findings.Profiles is not [_, ..] profiles)
            return null;
        var sample = new KeptSample(problem.Space, record);
        return profiles.Where(profile => profile.Slices.Length > 1)
            .SelectMany(profile => Missing(profile, sample)).MaxBy(missing => (missing.IsNeck, missing.Share));
    }

    private static double LogVolume(ProfileSlice slice) => slice.LogMarginal - slice.Top.LogPosterior;

    private static IEnumerable<MissingMass> Missing(MarginalProfile profile, KeptSample sample)
    {
        var along = Array.ConvertAll(sample.Points, point => VectorMath.Dot(
            profile.Coordinates.Coordinates(sample.Space, point.Position.AsSpan()), profile.Direction.AsSpan()));
        double Seen(int slice) => along.Count(at => at > profile.Slices[slice].At) / (double)along.Length;

        // The profile is scaled to the sample between its first two slices, where the chains do go.
        var (mass, scale) = (0.0, Math.Log(Seen(0) - Seen(1)) - profile.LogMassAfter(0));
        for (var k = profile.Slices.Length - 1; k > 0; k--)
        {
            mass += Math.Exp(Math.Min(profile.LogMassAfter(k) + scale, 30));
            var (share, seen) = (mass / (1 + mass), Seen(k));
            var isNeck = LogVolume(profile.Slices[0]) - LogVolume(profile.Slices[k]) > Neck;
            var margin = profile.MetWall ? WallMargin : 1;
            if (share > margin * (isNeck ? SlightNeck : SlightShare) && Margin * seen < share)
                yield return new MissingMass(profile, k, share) { IsNeck = isNeck };
        }
    }
}
