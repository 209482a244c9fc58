using System.Numerics;
using Plateau.SpectralCore.Methods;
using Plateau.SpectralCore.Randomness;

namespace Plateau.SpectralCore.Search;

/// <summary>
/// Widely separated points of the prior: a Latin hypercube on a two-level orthogonal array (Tang 1993). Each parameter's range is
/// covered evenly, and so are the quadrants of each pair. Sixteen independent draws miss a basin that fills a fifth of the prior
/// once in 35 campaigns; these hardly ever do.
/// </summary>
internal static class LatinHypercube
{
    public static IEnumerable<ImmutableArray<double>> Over(Problem problem)
    {
        var count = problem.Starts;
        // Columns of a Hadamard matrix. Those of odd weight come first, because any three of them cover all eight octants.
        var masks = Enumerable.Range(1, Math.Max((int)BitOperations.RoundUpToPowerOf2((uint)count) - 1, 1))
            .OrderBy(mask => 1 - int.PopCount(mask) % 2).ThenBy(int.PopCount).ToArray();
        var searched = problem.Searched;
        var columns = problem.Space.Parameters.Select((parameter, index) =>
        {
            // The others are alike in every start, so that the starts can be compared.
            if (searched.IndexOf(index) is not (>= 0 and var i))
                return [.. Enumerable.Repeat((parameter.Reference ?? parameter.Prior).Quantile(0.5), count)];
            var random = new StreamKey(problem.Seed, Stage: -1, i).At(0);
            var flip = random.NextIndex(2);
            var order = Enumerable.Range(0, count)
                .OrderBy(point => (int.PopCount(point & masks[i % masks.Length]) + flip) % 2 + random.NextUniform()).ToArray();
            var values = new double[count];
            for (var rank = 0; rank < count; rank++)
                values[order[rank]] = parameter.Prior.Quantile((rank + random.NextUniform()) / count);
            return values;
        }).ToArray();
        return Enumerable.Range(0, count).Select(point => columns.Select(column => column[point]).ToImmutableArray());
    }
}
