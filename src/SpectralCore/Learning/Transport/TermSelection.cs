using Plateau.SpectralCore.Algebra;

namespace Plateau.SpectralCore.Learning.Transport;

/// <summary>Chooses a map's terms by stepwise regression on its linearised fit. A sparse map is what extrapolates.</summary>
internal static class TermSelection
{
    // Of a new kind of term, in χ². Thousands are tried, and a misfit is no white noise.
    private const double NewPrice = 16;

    // Of a Gaussian's term, and of one whose like several other axes have: the members of a hierarchy are alike.
    private const double KnownPrice = 4;
    private const int Several = 3;

    private const int Shortlist = 100;
    private const double TermsPerPoint = 0.4;

    public static double Price(TriangularMap map) => map.Terms.CountBy(term => term.Kind)
        .Sum(kind => (kind.Value - 1) * KnownPrice + (kind.Key.IsGaussian ? KnownPrice : NewPrice));

    /// <summary>Starts with other terms: first with the whole linear step, then with only the new terms, at zero.</summary>
    public static IEnumerable<FittedMap> Starts(FittedMap fit)
    {
        var (map, further, own) = (fit.Map, Promising(fit), fit.Map.Terms.Length);
        MapTerm[] terms = [.. map.Terms, .. further];
        var (equations, priors) = (fit.Regression.Linearised(fit, further), fit.Regression.Priors(map, fit.LogMass, further));
        var regression = new SweptRegression(equations.Size, (a, b) => a < equations.Size
            ? equations.Gram[Triangle.Size(a) + b] + (a == b ? priors[a].Ridge : 0)
            : b < equations.Size ? -equations.Slope[b] - priors[b].Ridge * priors[b].Offset : fit.Squares);
        foreach (var k in Enumerable.Range(0, own).Prepend(terms.Length))
            regression.Toggle(k);
        // The response was the residual, so far; a term that leaves must take its whole coefficient with it.
        foreach (var k in Enumerable.Range(0, own).Where(regression.IsIn))
            regression.AddToResponse(k, priors[k].Offset);

        var known = terms.Where((_, k) => regression.IsIn(k) || regression.Worth(k) > KnownPrice * fit.Noise)
            .CountBy(term => term.Kind).Where(kind => kind.Value >= Math.Max(Several, map.Dimension / 2))
            .Select(kind => kind.Key).ToHashSet();
        double[] prices =
        [
            .. terms.Select(term => term is { IsGaussian: true, First.IsOne: true } or { Slot: MapSlot.Mixing } ? 0
                : (term.IsGaussian || known.Contains(term.Kind) ? KnownPrice : NewPrice) * fit.Noise),
            0,
        ];
        regression.Select(k => prices[k], (int)Math.Clamp(TermsPerPoint * fit.Regression.Count - own, 0, 10 + 2 * map.Dimension));
        var chosen = Enumerable.Range(0, terms.Length).Where(k => regression.IsIn(k) || prices[k] == 0).ToArray();
        if (chosen.Length != own || chosen[^1] >= own)
        {
            var stepped = chosen.Select(k => (terms[k], regression.IsIn(k) ? regression.Coefficient(k) : priors[k].Offset));
            yield return fit.Regression.Measured(
                TriangularMap.Of(map.Axes, stepped), fit.LogMass + regression.Coefficient(terms.Length));
        }
        if (chosen[^1] >= own)
        {
            var added = Enumerable.Range(0, own).Union(chosen).Select(k => (terms[k], priors[k].Offset));
            yield return fit with { Map = TriangularMap.Of(map.Axes, added) };
        }
    }

    // The successors of terms in use, the kinds that gain most over all axes, and then the best by the score test.
    private static MapTerm[] Promising(FittedMap fit)
    {
        var pool = new TermPool(fit.Map, fit.Regression.Points);
        MapTerm[] candidates = [.. pool.Candidates()];
        var scored = candidates.Zip(fit.Regression.Gains(fit, candidates), (term, gain) => (Term: term, Gain: gain)).ToArray();
        var kinds = scored.GroupBy(each => each.Term.Kind).Where(kind => kind.Count() >= Several)
            .OrderByDescending(kind => kind.Sum(each => each.Gain)).Take(Several).SelectMany(kind => kind);
        // The best few of every slot come before the rest of any, which are mostly one another's twins.
        var ranked = scored.GroupBy(each => (each.Term.Axis, each.Term.Slot))
            .SelectMany(
                slot => slot.OrderByDescending(each => each.Gain).Select((each, rank) => (each.Term, each.Gain / (1 + rank))))
            .OrderByDescending(each => each.Item2);
        return [.. pool.Successors().Take(Shortlist / 2).Union(kinds.Concat(ranked).Select(each => each.Item1))
            .Take(Shortlist + 2 * fit.Map.Dimension)];
    }
}
