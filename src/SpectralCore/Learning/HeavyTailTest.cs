using MathNet.Numerics.Statistics;
using Plateau.SpectralCore.Chains;
using Plateau.SpectralCore.Diagnostics;
using Plateau.SpectralCore.Methods;

namespace Plateau.SpectralCore.Learning;

/// <summary>
/// The convergence test with second moments, for parameters of any tails. In a funnel's mouth one draw holds most of a
/// parameter's variance however long the chains are, which looks like an excursion and hides how the bulk mixes. So such a
/// parameter is tested by its normal scores (Vehtari and others 2021), and its own mean need only reach the target r.
/// </summary>
internal static class HeavyTailTest
{
    // About that of a Student-t with four and a half degrees of freedom.
    private const double HeavyKurtosis = 15;

    public static Diagnosis Run(Problem problem, IReadOnlyList<ChainDigest> chains)
    {
        var plain = KeptChains.Test(problem, chains, secondMoments: true);
        if (plain.Columns.Any(column => column.R >= problem.Stop.R))
            return plain;
        double[][] columns = [.. Enumerable.Range(0, chains[0].Width)
            .Select(c => chains.SelectMany(d => d.Thinned(c)).ToArray())];
        var heavy = Enumerable.Range(1, columns.Length - 1)
            .Where(c => problem.Space.Parameters.ElementAtOrDefault(c - 1) is not { Periodic: true })
            .Where(c => 3 + columns[c].PopulationKurtosis() > HeavyKurtosis).ToArray();
        if (heavy.Length == 0)
            return plain;

        foreach (var c in heavy)
            columns[c] = GelmanRubin.NormalScores(columns[c]);
        var scored = KeptChains.Test(problem, [.. chains.Select((chain, k) => Digest(columns, k, chain))], secondMoments: true);
        return plain with
        {
            Columns = [.. plain.Columns.Zip(scored.Columns, (own, other) => own with { Passed = other.Passed })],
            Shortfall = scored.Shortfall,
            Worst = scored.Worst,
            StepsToGo = scored.StepsToGo,
        };
    }

    private static ChainDigest Digest(double[][] columns, int chain, ChainDigest original)
    {
        var digest = new ChainDigest(columns.Length, 2 * original.Blocks + 2);
        for (var block = 0; block < original.Blocks; block++)
            digest.Add(Array.ConvertAll(columns, column => column[chain * original.Blocks + block]), 1);
        return digest;
    }
}
