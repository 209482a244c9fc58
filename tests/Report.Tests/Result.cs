using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using Plateau.Formats.Summaries;
using Plateau.Messages.Campaigns;
using Plateau.SpectralCore.Chains;
using Plateau.SpectralCore.Diagnostics;

namespace Plateau.Report.Tests;

/// <summary>A parameter as a function of unit normals, which make its distribution known exactly.</summary>
internal sealed record Quantity(string Name, Func<double[], double> Of)
{
    public ParameterSummary Known { get; init; } = new();
}

/// <summary>Made-up results: autoregressive chains, and a summary that describes them.</summary>
internal sealed record Result(Summary Summary, IReadOnlyList<ChainDigest> Chains)
{
    public static Quantity[] Normals(int count) => [.. Enumerable.Range(0, count).Select(i => new Quantity($"x{i}", z => z[i]))];

    /// <param name="memory">The correlation between steps; P0 is (1 + memory) / (1 − memory).</param>
    /// <param name="repeats">The steps for which each row is held.</param>
    public static Result Of(Quantity[] quantities, int chains = 4, int rows = 500, double memory = 0, int repeats = 1)
    {
        var random = new Random(1);
        var digests = Enumerable.Range(0, chains).Select(_ => new ChainDigest(
            quantities.Length + 1, ChainDigest.CapacityFor(chains, quantities.Length + 1))).ToArray();
        foreach (var digest in digests)
        {
            var z = Normal.Samples(random, 0, 1).Take(quantities.Length + 2).ToArray();
            for (var row = 0; row < rows; row++)
            {
                z = Array.ConvertAll(z, last => memory * last + Normal.Sample(random, 0, Math.Sqrt(1 - memory * memory)));
                digest.Add([-1234.5, .. quantities.Select(quantity => quantity.Of(z))], repeats);
            }
        }
        var summary = new Summary
        {
            Status = CampaignStatus.Converged,
            Chains = chains,
            Steps = (long)chains * rows * repeats,
            TargetR = 0.01,
            Params = new(quantities.Select((quantity, i) =>
                KeyValuePair.Create(quantity.Name, Describe(quantity, digests, i + 1)))),
        };
        return new Result(summary, digests);
    }

    /// <summary>With something in every section.</summary>
    public Result WithHistory(string text = "") => this with
    {
        Summary = Summary with
        {
            Message = $"The chains are ready to use.{text}",
            Method = "recipe",
            Seed = ulong.MaxValue,
            Calls = 3900,
            FailedCalls = 7,
            ForbiddenCalls = 120,
            Acceptance = 0.31,
            Search = $"16 starts found one peak.{text}",
            Warnings = [$"A warning.{text}"],
            Notes = [$"A note.{text}"],
            Peaks = [new PeakSummary(new(Summary.Params.Select(p => KeyValuePair.Create(p.Key, p.Value.Mean ?? 0))), -12.1, 1)],
            Workers = [new WorkerSummary($"node17{text}", 8, 2700), new WorkerSummary("node18", 4, 1200)],
            Failures = [new FailureSummary($"ValueError: no solution.{text}", 7)],
            Stages = [new("search", 800, 760, 0.62, null, $"One peak.{text}"), new("tuning", 400, 400, 0.11, 41, "Refined."),
                new("tuning", 600, 600, 0.33, 8.2, "Good enough.")],
            Checks = [new(Summary.Steps / 4, 0.05), new(Summary.Steps / 2, 0.021), new(Summary.Steps, 0.009)],
        },
    };

    private static ParameterSummary Describe(Quantity quantity, ChainDigest[] chains, int column)
    {
        var values = chains.SelectMany(chain => chain.Thinned(column)).Order().ToArray();
        var fit = SpectralTest.Fit(chains, column);
        var r = fit.P0 / chains.Sum(chain => chain.Steps);
        double[]? Central(double share) => double.IsFinite(values.Sum())
            ? [SortedArrayStatistics.Quantile(values, 0.5 - share / 2), SortedArrayStatistics.Quantile(values, 0.5 + share / 2)]
            : null;
        return quantity.Known with
        {
            Mean = values.Mean().Known(),
            Sd = values.StandardDeviation().Known(),
            Median = Central(0)?[0],
            Interval68 = Central(0.68),
            Interval95 = Central(0.95),
            P0 = fit.P0.Known(),
            JStar = fit.JStar.Known(),
            R = r.Known(),
            Ess = (1 / r).Known(),
        };
    }
}
