using System.Globalization;
using System.Text;
using Plateau.Formats.Summaries;
using Plateau.Messages.Campaigns;

namespace Plateau.Report.Live;

/// <summary>
/// A summary in Prometheus's text format. A figure that is not known is left out. The format is a line a figure, for which
/// prometheus-net would bring along an HTTP client and dependency injection.
/// </summary>
internal sealed class MetricsPage
{
    public const string ContentType = "text/plain; version=0.0.4; charset=utf-8";

    // A metric's lines must stand together.
    private readonly OrderedDictionary<string, StringBuilder> _metrics = [];

    public static byte[] Write(Summary summary)
    {
        var page = new MetricsPage();
        page.AddProgress(summary);
        page.AddCalls(summary);
        foreach (var (name, parameter) in summary.Params)
            page.AddParameter(name, parameter);
        return Encoding.UTF8.GetBytes(string.Concat(page._metrics.Values));
    }

    private void AddProgress(Summary summary)
    {
        foreach (var status in Enum.GetValues<CampaignStatus>())
            Gauge("status", "1 for the campaign's status.", status == summary.Status ? 1 : 0, ("status", status.Word()));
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
        Counter("fast_calls_total", "Further calls that changed only fast parameters.", summary.FastCalls);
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

    private void Gauge(string name, string help, double? value, (string, string)? label = null) =>
        Add("gauge", $"plateau_{name}", help, value, label);

    private void Counter(string name, string help, long? value, (string, string)? label = null) =>
        Add("counter", $"plateau_{name}", help, value, label);

    private void Add(string type, string name, string help, double? value, (string Name, string Value)? label)
    {
        if (value is null)
            return;
        if (!_metrics.TryGetValue(name, out var lines))
            _metrics[name] = lines = new StringBuilder($"# HELP {name} {help}\n# TYPE {name} {type}\n");
        var labels = label is var (key, text) ? $"{{{key}=\"{Escaped(text)}\"}}" : "";
        lines.Append(CultureInfo.InvariantCulture, $"{name}{labels} {value}\n");
    }

    private static string Escaped(string text) => text.Replace(@"\", @"\\").Replace("\"", "\\\"").Replace("\n", @"\n");
}
