namespace Plateau.Walker.Likelihoods.Builtins;

/// <summary>The hard cases of Dunkley et al. (2005), section 6, up to constant factors.</summary>
internal static class PaperTargets
{
    /// <summary>An even mixture of centred Gaussians of widths 1 and <c>width</c>: the paper's p₁ for 2, and p₂ for 4.</summary>
    public static PointFunction TwoWidths(BuiltinArgs args)
    {
        var width = args.Positive("width", 2);
        return x =>
        {
            var narrow = -Gaussian.Square(x) / 2;
            return LogSum(narrow, narrow / (width * width) - x.Length * Math.Log(width));
        };
    }

    public static PointFunction Ring(BuiltinArgs args)
    {
        args.NeedDimension(2);
        var radial = args.Positive("sigma_r", 0.1);
        return x => Annulus(x, radial);
    }

    /// <summary>The ring, cut down to arcs about x₂ = 0; η = σ_θ² / σ_r says how curved they are.</summary>
    public static PointFunction Crescent(BuiltinArgs args)
    {
        args.NeedDimension(2);
        var (eta, angular) = (args.Positive("eta", 1), args.Positive("sigma_theta", 0.3));
        return x => Annulus(x, angular * angular / eta) - x[1] * x[1] / (2 * angular * angular);
    }

    /// <summary>Equal unit Gaussians at ±a along the first parameter.</summary>
    public static PointFunction Bimodal(BuiltinArgs args)
    {
        var a = args.Positive("a", 4);
        return x => LogSum(-(x[0] - a) * (x[0] - a) / 2, -(x[0] + a) * (x[0] + a) / 2) - Gaussian.Square(x[1..]) / 2;
    }

    private static double Annulus(ReadOnlySpan<double> x, double width)
    {
        var excess = Gaussian.Square(x) - 1;
        return -excess * excess / (8 * width * width);
    }

    private static double LogSum(double a, double b) => Math.Max(a, b) + Math.Log(1 + Math.Exp(-Math.Abs(a - b)));
}
