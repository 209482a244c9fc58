using Plateau.Formats.Summaries;
using Plateau.Messages.Campaigns;
using Prometheus;

namespace Plateau.Report.Live;

/// <summary>A summary in Prometheus's text format. A figure that is not known is left out.</summary>
internal sealed class MetricsPage
{
    public const string ContentType = "text/plain; version=0.0.4; charset=utf-8";

    private readonly CollectorRegistry _registry = Metrics.NewCustomRegistry();

    private MetricFactory Factory => Metrics.WithCustomRegistry(_registry);

    public static async Task<byte[]> WriteAsync(Summary summary)
    {
        var page = new MetricsPage();
        page.AddProgress(summary);
        page.AddCalls(summary);
        foreach (var (name, parameter) in summary.Params)
            page.AddParameter(name, parameter);
        using var text = new MemoryStream();
        await page._registry.CollectAndExportAsTextAsync(text);
        return text.ToArray();
    }

    private void AddProgress(Summary summary)
    {
        foreach (var status in Enum.GetValues<CampaignStatus>())
            Gauge("status", "1 for the campaign's status, 0 for the others.", status == summary.Status ? 1 : 0, ("status", status.Word()));
        if (summary.Stage is { } stage)
            Gauge("stage", "1 for the stage under way.", 1, ("stage", stage));
        Gauge("chains", "The number of chains.", summary.Chains);
        Gauge("steps", "Kept steps, over all chains.", summary.Steps);
        Gauge("steps_to_go", "The forecast of steps still needed.", summary.StepsToGo);
        Gauge("time_to_go_seconds", "The forecast of time still needed.", summary.SecondsToGo);
        Gauge("acceptance_ratio", "The share of proposals accepted.", summary.Acceptance);
        Gauge("target_r", "The r that every parameter must get under.", summary.TargetR);
        Gauge("r_minus_1", "GetDist's largest-eigenvalue R - 1.", summary.RMinusOne);
        Gauge("peaks", "The peaks that the search found.", summary.Peaks.Count);
        Gauge("updated_timestamp_seconds", "When these figures last changed.", summary.Updated?.ToUnixTimeSeconds());
    }

    private void AddCalls(Summary summary)
    {
        Counter("calls_total", "Likelihood calls that a step used, tuning included.", summary.Calls);
        Counter("forbidden_calls_total", "Calls that gave zero likelihood.", summary.ForbiddenCalls);
        Counter("failed_calls_total", "Calls that gave no value.", summary.FailedCalls);
        // A call that ran ahead may be used later, so this can fall.
        Gauge("unused_calls", "Calls that no step used.", summary.UnusedCalls);
        foreach (var worker in summary.Workers)
        {
            Gauge("worker_walkers", "A worker's walkers.", worker.Walkers, ("worker", worker.Name));
            Counter("worker_calls_total", "The calls that a worker made.", worker.Calls, ("worker", worker.Name));
        }
    }

    private void AddParameter(string name, ParameterSummary parameter)
    {
        var label = ("param", name);
        Gauge("param_mean", "A parameter's posterior mean.", parameter.Mean, label);
        Gauge("param_sd", "Its standard deviation.", parameter.Sd, label);
        Gauge("param_r", "The variance of its mean, as a share of its variance.", parameter.R, label);
        Gauge("param_p0", "Its steps per independent sample.", parameter.P0, label);
        Gauge("param_j_star", "The mode at which its spectrum turns over.", parameter.JStar, label);
        Gauge("param_r_hat", "Its Gelman-Rubin R-hat.", parameter.RHat, label);
    }

    private void Gauge(string name, string help, double? value, params (string Name, string Value)[] labels)
    {
        if (value is { } known)
            Labelled(Factory.CreateGauge($"plateau_{name}", help, Names(labels)), labels).Inc(known);
    }

    private void Counter(string name, string help, long? value, params (string Name, string Value)[] labels)
    {
        if (value is { } known)
            Labelled(Factory.CreateCounter($"plateau_{name}", help, Names(labels)), labels).Inc(known);
    }

    private static string[] Names((string Name, string Value)[] labels) => [.. labels.Select(label => label.Name)];

    private static TChild Labelled<TChild>(Collector<TChild> metric, (string Name, string Value)[] labels) where TChild : ChildBase =>
        metric.WithLabels(labels.Select(label => label.Value).ToArray());
}
