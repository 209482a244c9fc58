using Plateau.Formats.Chains;
using Plateau.Formats.Summaries;
using Plateau.Formats.Text;
using Plateau.Messages.Campaigns;
using Plateau.SpectralCore.Chains;
using Plateau.SpectralCore.Diagnostics;

namespace Plateau.Formats.Checking;

/// <param name="Chains">Equal pieces of the chains, with the columns ln posterior and then the summary's parameters.</param>
public sealed record CheckResult(Summary Summary, IReadOnlyList<ChainDigest> Chains);

/// <summary>The convergence test, applied to anybody's chain files.</summary>
public static class ChainCheck
{
    /// <param name="targets">Files, roots or folders.</param>
    /// <param name="progress">Hears the share of the reading that is done.</param>
    public static CheckResult Run(IReadOnlyList<string> targets, CheckOptions options, Action<double>? progress = null)
    {
        options.Check();
        var remarks = new Remarks();
        var set = new ChainSet(targets, options, remarks, progress ?? (_ => { }));
        DescribeFiles(set, remarks);
        var target = options.R ?? CampaignTarget(set, remarks) ?? new StopRule().R;

        var scan = new ChainScan(set, remarks);
        var testable = scan.Testable();
        var chains = scan.Chains.ConvertAll(chain =>
            (Chain: chain, BurnIn: BurnInChoice.Of(chain, set.Files[chain.File].Layout, options.BurnIn, remarks)));
        set.Keep(column => testable.Contains(column.Name));
        set.Unwrap(scan.CentreOf);
        var pieces = new Pieces(set, chains);
        DescribePieces(pieces, chains, remarks);

        var summary = Judged(pieces, set.Layout, chains.Count * set.Layout.Walkers, target);
        summary = summary with
        {
            BurnIn = chains.Sum(chain => chain.BurnIn) / (double)chains.Sum(chain => chain.Chain.Steps),
            Notes = [.. remarks.Notes, .. ParameterSummaries.Notes(summary.Params)],
            Warnings = remarks.Warnings,
        };
        return new CheckResult(summary, pieces.Digests);
    }

    private static Summary Judged(Pieces pieces, ChainLayout layout, int chains, double target)
    {
        // With only derived parameters chosen, none could fail by never moving.
        var anySampled = layout.Parameters.Any(column => column.Kind != ParameterKind.Derived);
        var roles = layout.Parameters.Select(
            column => column.Kind == ParameterKind.Derived && anySampled ? ColumnRole.Derived : ColumnRole.Sampled);
        var (diagnosis, outlier) = PiecewiseTest.Run(pieces, [ColumnRole.LogPosterior, .. roles], target);
        var peaks = diagnosis.Passed ? null : SeparatePeaks.Find(pieces, diagnosis);
        var (moves, chances) = (pieces.All.Sum(chain => chain.Moves), pieces.All.Sum(chain => chain.Steps - 1));
        return new Summary
        {
            Status = diagnosis.Passed ? CampaignStatus.Converged
                : peaks is null ? CampaignStatus.NotConverged
                : CampaignStatus.MultiplePeaks,
            Message = peaks is null
                ? CheckMessage.Of(diagnosis, layout, chains, target, outlier)
                : CheckMessage.Of(peaks, layout),
            Chains = chains,
            Steps = diagnosis.Steps,
            // Rows that never repeat were thinned, or come from a sampler that rejects nothing.
            Acceptance = moves < chances ? (double)moves / chances : null,
            StepsToGo = peaks is null ? diagnosis.StepsToGo : null,
            TargetR = target,
            RMinusOne = diagnosis.RMinusOne.Known(),
            TailError = diagnosis.TailError.Known(),
            Params = new(layout.Parameters.Zip(diagnosis.Columns, (column, figures) =>
                KeyValuePair.Create(column.Name, ParameterSummaries.Of(pieces.Digests, figures, Described(column))))),
            Peaks = layout.LogPosterior is null ? [] : [.. peaks?.Summaries(layout.Parameters) ?? []],
        };
    }

    private static ParameterSummary Described(Column column) => new()
    {
        Derived = column.Kind == ParameterKind.Derived,
        Periodic = column.Periodic,
        Latex = column.Label,
        Min = column.Min,
        Max = column.Max,
    };

    private static double? CampaignTarget(ChainSet set, Remarks remarks)
    {
        if (set.Layout.Format != Layouts.Plateau)
            return null;
        var campaign = SummaryJson.Read(Path.GetDirectoryName(set.Files[0].Path) ?? "");
        if (campaign.Status is CampaignStatus.MultiplePeaks or CampaignStatus.Stalled)
        {
            remarks.Warnings.Add(
                $"The campaign itself ended as {campaign.Status.Word()}, from evidence that these files may not hold.");
        }
        return campaign.TargetR is > 0 and < 1 ? campaign.TargetR : null;
    }

    private static void DescribeFiles(ChainSet set, Remarks remarks)
    {
        var layouts = set.Files.ConvertAll(file => file.Layout);
        var formats = layouts.Select(layout => layout.Format).Distinct();
        remarks.Notes.Add($"Read {Wording.Count(layouts.Count, "file")} as {Wording.List(formats)}.");
        remarks.Notes.AddRange(layouts.SelectMany(layout => layout.Notes).Distinct());
        if (!set.Layout.Bookkeeping.IsEmpty)
            remarks.Notes.Add($"Set aside as bookkeeping: {Wording.List(set.Layout.Bookkeeping, most: 40)}.");
        if (set.Layout.Walkers > 1)
        {
            remarks.Notes.Add(
                $"The {set.Layout.Walkers} walkers of an ensemble are not independent chains. "
                    + "P0 and r are raised by any excess of "
                + "power in their mean, and the run must reach the plateau of a single chain. Their R-hat is only a guide.");
        }
    }

    private static void DescribePieces(Pieces pieces, List<(ScannedChain Chain, long BurnIn)> chains, Remarks remarks)
    {
        if (chains.Any(chain => chain.BurnIn > 0))
        {
            remarks.Notes.Add(
                $"Steps dropped as burn-in: {Wording.List(chains.Select(chain => $"{chain.BurnIn} of {chain.Chain.Steps}"))}.");
        }
        if (pieces.Over.Count > 0 || pieces.Equal.Count != chains.Count)
        {
            var count = Wording.Count(pieces.Equal.Count, "piece");
            remarks.Notes.Add($"The chains differ in length after burn-in. Spectra, intervals and R-hat come from {count} of "
                + $"{pieces.Equal[0].Length} steps; means, widths and r from all steps.");
        }
    }
}
