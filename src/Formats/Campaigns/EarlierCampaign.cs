using MathNet.Numerics.LinearAlgebra;
using Plateau.Formats.Chains;
using Plateau.Formats.Output;
using Plateau.Formats.Summaries;
using Plateau.SpectralCore.Algebra;
using Plateau.SpectralCore.Chains;
using Plateau.SpectralCore.Methods;
using Plateau.SpectralCore.Priors;

namespace Plateau.Formats.Campaigns;

/// <summary>What another run can learn from a campaign's output folder. It only reads, and never opens the journal.</summary>
/// <param name="Sampled">The names of its sampled parameters.</param>
internal sealed record EarlierCampaign(Summary Summary, string[] Sampled, Evaluation[] Calls, ChainPoint[] Rows)
{
    private const int MostRows = 4000;

    /// <summary>The highest point of its chains.</summary>
    public ChainPoint Best => Rows.MaxBy(row => row.LogPosterior)!;

    /// <summary>Null if the folder holds no campaign that has kept steps.</summary>
    public static EarlierCampaign? Read(string folder)
    {
        if (!File.Exists(Path.Combine(folder, SummaryJson.FileName)))
            return null;
        var summary = SummaryJson.Read(folder);
        var (names, chains) = OutputChains.Read(folder);
        string[] sampled = [.. summary.Params.Where(each => !each.Value.Derived).Select(each => each.Key)];
        if (chains.Count == 0 || !names.SequenceEqual(summary.Params.Keys))
            return null;
        var rows = Precedent.Rows(chains, sampled.Length, MostRows);
        return new EarlierCampaign(
            summary, sampled,
            CallsFile.Read(folder, sampled) ?? Thinning.Evenly([.. rows.Select(Evaluation.Of)], Precedent.MostCalls),
            rows);
    }

    /// <summary>The problem, with these calls and with their covariance for the parameters that both sample.</summary>
    public Problem Guiding(Problem problem)
    {
        int[] columns = [.. problem.Space.Parameters.Select(parameter => Array.IndexOf(Sampled, parameter.Name))];
        ImmutableArray<double> Place(ReadOnlySpan<double> position)
        {
            var own = position.ToArray();
            return [.. columns.Select(column => column < 0 ? double.NaN : own[column])];
        }

        var precedent = new Precedent(
            [.. Calls.Select(call => call with { Position = Place(call.Position.AsSpan()) })],
            columns.Count(column => column >= 0) == Sampled.Length);
        var centre = Place(Best.Position);
        double[][] points = [.. Rows.Select(row => problem.Space.Near(Place(row.Position).AsSpan(), centre.AsSpan()))];
        return problem with { Precedent = precedent, Covariance = Covariance(points, problem.Covariance) };
    }

    // Few rows leave a covariance singular, so its correlations are shrunk as they get fewer. The guess stays where they say
    // nothing.
    private static Matrix<double> Covariance(double[][] points, Matrix<double> guess)
    {
        double[][] offsets = [.. Enumerable.Range(0, guess.RowCount).Select(i =>
        {
            var mean = points.Average(point => point[i]);
            return Array.ConvertAll(points, point => point[i] - mean);
        })];
        bool[] known = [.. offsets.Select(offset => VectorMath.Dot(offset, offset) > 0)];
        var kept = points.Length > 2 * guess.RowCount ? 1 - 1e-10 : 0.5;
        return guess.MapIndexed(
            (i, j, cell) => known[i] && known[j] ? VectorMath.Dot(offsets[i], offsets[j]) / points.Length * (i == j ? 1 : kept)
                : known[i] || known[j] ? 0 : cell,
            Zeros.Include);
    }
}
