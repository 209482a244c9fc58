using System.Net;
using Plateau.Formats.Summaries;
using Plateau.Report.Live;
using Plateau.SpectralCore.Chains;

namespace Plateau.Report;

/// <summary>The report, live and read-only on loopback, with Prometheus figures at /metrics.</summary>
public sealed class Dashboard : IDisposable
{
    // Fewer than the file holds, as these cross an SSH tunnel again and again.
    private const int MostValues = 250_000;
    private const string Json = "application/json";
    private static readonly TimeSpan ChainsLifetime = TimeSpan.FromSeconds(4);

    private readonly Func<Summary> _summary;
    private readonly SharedResult<byte[]> _chains;
    private readonly LoopbackServer _server;

    internal Dashboard(int port, Func<Summary> summary, Func<Task<IReadOnlyList<ChainDigest>>> chains, TimeProvider clock)
    {
        _summary = summary;
        _chains = new SharedResult<byte[]>(() => PackAsync(chains), ChainsLifetime, clock);
        _server = new LoopbackServer(port, AnswerAsync);
        Address = new Uri($"http://127.0.0.1:{_server.Port}/");
    }

    public Uri Address { get; }

    /// <param name="port">Zero picks a free one.</param>
    /// <param name="summary">Called for most requests, from any thread.</param>
    /// <param name="chains">Gives private copies. Called only while a page is open, one call at a time, seconds apart.</param>
    /// <exception cref="Messages.BadInputException">The port cannot be opened.</exception>
    public static Dashboard Start(int port, Func<Summary> summary, Func<Task<IReadOnlyList<ChainDigest>>> chains) =>
        new(port, summary, chains, TimeProvider.System);

    /// <summary>Closes the port and drops every connection, waiting for none.</summary>
    public void Dispose() => _server.Dispose();

    private async Task<Answer> AnswerAsync(string path) => path switch
    {
        "/" => new Answer("text/html; charset=utf-8", Page()),
        "/live/summary" => new Answer(Json, PageData.Summary(_summary())),
        "/live/chains" => new Answer(Json, await _chains.GetAsync()),
        "/metrics" => new Answer(MetricsPage.ContentType, MetricsPage.Write(_summary())),
        _ => Answer.Refusal(HttpStatusCode.NotFound, "The pages here are / and /metrics."),
    };

    private byte[] Page()
    {
        using var page = new MemoryStream();
        ReportPage.Write(page, _summary(), chains: null);
        return page.ToArray();
    }

    private async Task<byte[]> PackAsync(Func<Task<IReadOnlyList<ChainDigest>>> chains)
    {
        // The campaign may complete the task on its own thread, which must not be kept for the packing.
        var digests = await chains();
        await Task.Yield();
        return PageData.Chains(_summary(), digests, MostValues);
    }
}
