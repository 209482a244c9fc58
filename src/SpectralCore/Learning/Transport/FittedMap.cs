namespace Plateau.SpectralCore.Learning.Transport;

/// <summary>A map whose log density, plus <paramref name="LogMass"/>, estimates ln p.</summary>
/// <param name="Squares">Its loss, with the priors of its coefficients.</param>
internal sealed record FittedMap(MapRegression Regression, TriangularMap Map, double LogMass, double Squares)
{
    // An error in ln p that costs only a few percent of the steps. Terms that gain less than it are not worth having.
    private const double SmallError = 0.05;

    // Terms stop changing once a change cuts the noise by less than this share.
    private const double SlightGain = 0.03;

    /// <summary>The typical error of its ln p.</summary>
    public double Error => Math.Sqrt(Squares / Regression.Count);

    /// <summary>The variance that a term's worth is measured in.</summary>
    public double Noise => Squares / Regression.Count + SmallError * SmallError;

    /// <summary>An information criterion: the lower the better.</summary>
    public double Score => Regression.Count * Math.Log(Noise) + TermSelection.Price(Map);

    /// <summary>Changes the terms once, and then for as long as that pays and the work allows.</summary>
    public FittedMap Grown(double work)
    {
        var (fit, limit) = (this, Regression.Work + work);
        while (TermSelection.Starts(fit).Select(Regression.Refined).FirstOrDefault(next => next.Score < fit.Score) is { } better)
        {
            if (fit.Score - better.Score < SlightGain * Regression.Count || Regression.Work > limit)
                return better;
            fit = better;
        }
        return Regression.Refined(fit);
    }
}
