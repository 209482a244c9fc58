using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;
using System.Text;
using Plateau.Messages;
using Plateau.SpectralCore.Chains;

namespace Plateau.Report.Tests;

public sealed class DashboardTests : IDisposable
{
    private const string OddName = "a\"b\\c\nd{}";

    private readonly Result _result = Result.Of([new("x", z => z[0]), new(OddName, _ => 7)]).WithHistory();
    private readonly SetClock _clock = new();
    private readonly HttpClient _client = new(new SocketsHttpHandler { UseProxy = false });
    private readonly Dashboard _dashboard;
    private Task<IReadOnlyList<ChainDigest>> _chains;
    private int _copies;

    public DashboardTests()
    {
        _chains = Task.FromResult(_result.Chains);
        _dashboard = new Dashboard(0, () => _result.Summary, CopyChains, _clock);
        _client.BaseAddress = _dashboard.Address;
    }

    public void Dispose()
    {
        _dashboard.Dispose();
        _client.Dispose();
    }

    [Theory]
    [InlineData("GET", "/", "localhost:9000", HttpStatusCode.OK)]
    [InlineData("GET", "/metrics?x=1", "127.0.0.1", HttpStatusCode.OK)]
    [InlineData("HEAD", "/", "[::1]:9000", HttpStatusCode.OK)]
    [InlineData("GET", "/", "example.invalid", HttpStatusCode.Forbidden)]
    [InlineData("GET", "/live/summary", "localhost.example.invalid:9000", HttpStatusCode.Forbidden)]
    [InlineData("POST", "/", "localhost", HttpStatusCode.MethodNotAllowed)]
    [InlineData("GET", "/summary.json", "localhost", HttpStatusCode.NotFound)]
    public async Task It_answers_reads_under_a_local_name_on_any_port(
        string method, string path, string host, HttpStatusCode status)
    {
        using var request = new HttpRequestMessage(new HttpMethod(method), path) { Headers = { Host = host } };

        Assert.Equal(status, (await _client.SendAsync(request)).StatusCode);
    }

    [Fact]
    public void It_listens_on_loopback_alone()
    {
        var listeners = IPGlobalProperties.GetIPGlobalProperties().GetActiveTcpListeners();

        Assert.Equal(IPAddress.Loopback, Assert.Single(listeners, listener => listener.Port == _dashboard.Address.Port).Address);
    }

    [Fact]
    public async Task A_port_in_use_is_bad_input_and_is_free_again_at_once()
    {
        var port = _dashboard.Address.Port;
        await _client.GetStringAsync("/metrics");

        Assert.Contains($"--dashboard {port}", Assert.Throws<BadInputException>(() => Start(port)).Message);
        Assert.Contains("65535", Assert.Throws<BadInputException>(() => Start(70_000)).Message);
        _dashboard.Dispose();
        using var again = Start(port);
        Assert.Contains("plateau_steps", await _client.GetStringAsync("/metrics"));
    }

    [Fact]
    public async Task Chains_are_copied_only_on_demand_and_shared_until_stale()
    {
        await Task.WhenAll(
            _client.GetStringAsync("/"), _client.GetStringAsync("/metrics"), _client.GetStringAsync("/live/summary"));
        Assert.Equal(0, _copies);

        await Task.WhenAll(Enumerable.Range(0, 10).Select(_ => _client.GetStringAsync("/live/chains")));
        Assert.Equal(1, _copies);

        _clock.Seconds += 5;
        await _client.GetStringAsync("/live/chains");
        Assert.Equal(2, _copies);
    }

    [Fact]
    public async Task A_campaign_that_cannot_answer_is_asked_again_later()
    {
        _chains = Task.FromException<IReadOnlyList<ChainDigest>>(new TimeoutException("busy"));
        Assert.Equal(HttpStatusCode.ServiceUnavailable, (await _client.GetAsync("/live/chains")).StatusCode);

        (_chains, _clock.Seconds) = (Task.FromResult(_result.Chains), 5);
        Assert.Contains("\"rows\":[500,500,500,500]", await _client.GetStringAsync("/live/chains"));
    }

    [Fact]
    public async Task Stalled_browsers_hold_up_neither_other_readers_nor_the_end()
    {
        _chains = new TaskCompletionSource<IReadOnlyList<ChainDigest>>().Task;
        using var silent = await ConnectAsync("GET / HT");
        using var deaf = await ConnectAsync("GET / HTTP/1.1\r\nHost: localhost\r\n\r\n");
        using var waiting = await ConnectAsync("GET /live/chains HTTP/1.1\r\nHost: localhost\r\n\r\n");
        Child.Until(() => _copies == 1 && deaf.Available > 0, "the requests to arrive");

        Assert.Contains("plateau_steps 2000\n", await _client.GetStringAsync("/metrics"));
        _dashboard.Dispose();

        Assert.Equal(0, await waiting.Client.ReceiveAsync(new byte[1]));
        await Assert.ThrowsAsync<HttpRequestException>(() => _client.GetStringAsync("/metrics"));
    }

    [SkippableFact]
    public async Task Prometheus_reads_the_metrics_with_names_as_typed()
    {
        const string Script = """
            import sys
            from prometheus_client.parser import text_string_to_metric_families
            families = list(text_string_to_metric_families(sys.argv[1]))
            assert len(families) == len({family.name for family in families})
            for sample in (sample for family in families for sample in family.samples):
                print(sample.name, *sample.labels.values(), float(sample.value))
            """;

        var read = Child.Run(Outside.Python("prometheus_client"), "-c", Script, await _client.GetStringAsync("/metrics"))
            .Expect(0).Output;

        Assert.Contains($"plateau_param_mean {OddName} 7.0\n", read);
        Assert.Contains("plateau_status converged 1.0\n", read);
        Assert.Contains("plateau_status running 0.0\n", read);
        Assert.Contains("plateau_calls_total 3900.0\n", read);
        Assert.Contains("plateau_worker_calls_total node18 1200.0\n", read);
        Assert.DoesNotContain($"plateau_param_r {OddName}", read);
    }

    private Dashboard Start(int port) => Dashboard.Start(port, () => _result.Summary, CopyChains);

    private Task<IReadOnlyList<ChainDigest>> CopyChains()
    {
        Interlocked.Increment(ref _copies);
        return _chains;
    }

    private async Task<TcpClient> ConnectAsync(string request)
    {
        var client = new TcpClient { ReceiveBufferSize = 1024 };
        await client.ConnectAsync(IPAddress.Loopback, _dashboard.Address.Port);
        await client.Client.SendAsync(Encoding.ASCII.GetBytes(request));
        return client;
    }

    private sealed class SetClock : TimeProvider
    {
        public long Seconds { get; set; }

        public override long TimestampFrequency => 1;

        public override long GetTimestamp() => Seconds;
    }
}
