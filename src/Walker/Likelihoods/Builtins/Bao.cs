using MathNet.Numerics.Integration;
using Plateau.Messages.Campaigns;

namespace Plateau.Walker.Likelihoods.Builtins;

/// <summary>Flat ΛCDM against the DR2 baryon acoustic oscillations of the DESI Collaboration (arXiv:2503.14738).</summary>
internal static class Bao
{
    /// <summary>c / (100 km/s/Mpc), in Mpc.</summary>
    private const double HubbleLength = 2997.92458;

    private static readonly string[] Names = ["omega_m", "h_rd"];

    // D_V / r_d.
    private static readonly (double Z, double Value, double Error) Isotropic = (0.295, 7.942, 0.076);

    // D_M / r_d and D_H / r_d.
    private static readonly (double Z, double M, double MError, double H, double HError, double Correlation)[] Anisotropic =
    [
        (0.510, 13.588, 0.168, 21.863, 0.429, -0.452),
        (0.706, 17.351, 0.180, 19.455, 0.334, -0.395),
        (0.934, 21.576, 0.162, 17.641, 0.201, -0.347),
        (1.321, 27.601, 0.325, 14.176, 0.225, -0.398),
        (1.484, 30.512, 0.764, 12.817, 0.518, -0.494),
        (2.330, 38.989, 0.532, 8.632, 0.101, -0.431),
    ];

    private static readonly GaussLegendreRule Rule = new(0, 1, 16);

    public static PointFunction Create(BuiltinArgs args)
    {
        var spec = args.Spec;
        if (!spec.Sampled.Concat(spec.Fixed.Select(each => each.Name)).ToHashSet().SetEquals(Names))
            throw spec.Mistake("The builtin bao has the parameters omega_m and h_rd. Put both under params, and no others.");
        var (matter, ruler) = (Reader(spec, Names[0]), Reader(spec, Names[1]));
        return position => LogLikelihood(matter(position), ruler(position));
    }

    private static PointFunction Reader(LikelihoodSpec spec, string name)
    {
        var (index, constant) = (spec.Sampled.IndexOf(name), spec.Fixed.FirstOrDefault(each => each.Name == name).Value);
        return position => index < 0 ? constant : position[index];
    }

    private static double LogLikelihood(double matter, double ruler)
    {
        if (matter < 0 || ruler <= 0)
            return double.NegativeInfinity;
        var scale = HubbleLength / ruler;
        var near = Comoving(Isotropic.Z, matter);
        var averaged = Math.Cbrt(Isotropic.Z * near * near / Expansion(Isotropic.Z, matter));
        var volume = (scale * averaged - Isotropic.Value) / Isotropic.Error;
        var chiSquared = volume * volume;
        foreach (var row in Anisotropic)
        {
            var m = (scale * Comoving(row.Z, matter) - row.M) / row.MError;
            var h = (scale / Expansion(row.Z, matter) - row.H) / row.HError;
            chiSquared += (m * m - 2 * row.Correlation * m * h + h * h) / (1 - row.Correlation * row.Correlation);
        }
        return -chiSquared / 2;
    }

    /// <summary>H(z) / H₀.</summary>
    private static double Expansion(double z, double matter) => Math.Sqrt(matter * (1 + z) * (1 + z) * (1 + z) + 1 - matter);

    private static double Comoving(double z, double matter)
    {
        var sum = 0.0;
        for (var i = 0; i < Rule.Order; i++)
            sum += Rule.GetWeight(i) / Expansion(z * Rule.GetAbscissa(i), matter);
        return z * sum;
    }
}
