namespace Plateau.Walker.Likelihoods.Builtins;

/// <summary>The <see cref="PaperDensities"/> as builtins, with their args.</summary>
internal static class PaperTargets
{
    public static PointFunction TwoWidths(BuiltinArgs args)
    {
        var width = args.Positive("width", 2);
        return x => PaperDensities.TwoWidths(x, width);
    }

    public static PointFunction Ring(BuiltinArgs args)
    {
        args.NeedDimension(2);
        var radial = args.Positive("sigma_r", 0.1);
        return x => PaperDensities.Ring(PaperDensities.Square(x) - 1, radial);
    }

    public static PointFunction Crescent(BuiltinArgs args)
    {
        args.NeedDimension(2);
        var (eta, angular) = (args.Positive("eta", 1), args.Positive("sigma_theta", 0.3));
        return x => PaperDensities.Crescent(PaperDensities.Square(x) - 1, x[1], eta, angular);
    }

    public static PointFunction Bimodal(BuiltinArgs args)
    {
        var a = args.Positive("a", 4);
        return x => PaperDensities.Bimodal(x, a);
    }
}
