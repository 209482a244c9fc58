using System.Net;
using System.Net.Sockets;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace Plateau.Cli.Tests;

public sealed partial class DashboardTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [SkippableFact]
    public async Task A_running_campaign_can_be_watched_and_reported_and_ends_despite_a_stalled_browser()
    {
        Outside.Program("python3");
        _scratch.Write("model.py", "import time\ndef loglike(x):\n    time.sleep(0.001)\n    return -x * x / 2\n");
        var campaign = _scratch.Write(
            "slow.yaml", "likelihood: {python: 'model.py:loglike'}\nparams: {x: {prior: [-9, 9], ref: 0}}\n");
        var (folder, page) = (_scratch.PathOf("out"), _scratch.PathOf("out/report.html"));
        using var run = new Child(
            Child.Plateau, ["run", campaign, "--out", folder, "--r", "1e-7", "--method", "recipe", "--dashboard", "0"]);
        Child.Until(() => Address().IsMatch(run.Error) || run.HasExited, "the page's address");
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        client.BaseAddress = new Uri(Address().Match(run.Error).Value);
        using var stalled = await client.GetAsync("/", HttpCompletionOption.ResponseHeadersRead);

        Child.Until(
            () => ChainsShown(client) > 0 && new FileInfo(Path.Combine(folder, "chain_1.txt")).Length > 100, "kept chains");
        Assert.Contains("plateau_status{status=\"running\"} 1\n", await client.GetStringAsync("/metrics"));
        Child.Run(Child.Plateau, "report", folder).Expect(0);
        Assert.Equal("running", ReportTests.Status(page));
        Assert.Equal("x", ReportTests.Embedded(page, "chains").GetProperty("columns")[0].GetProperty("name").GetString());

        run.Signal("TERM");
        run.Wait().Expect(130);
        Assert.Equal("interrupted", ReportTests.Status(page));
    }

    [Fact]
    public void A_port_in_use_is_bad_input()
    {
        using var other = new TcpListener(IPAddress.Loopback, 0);
        other.Start();
        var port = $"{((IPEndPoint)other.LocalEndpoint).Port}";

        var run = Child.Run(
            Child.Plateau, "run", ReportTests.FinishedCampaign.Example, "--out", _scratch.Folder, "--dashboard", port);

        Assert.Contains($"--dashboard {port}: cannot open this port", run.Expect(2).Error);
    }

    private static int ChainsShown(HttpClient client)
    {
        Thread.Sleep(200);
        return JsonElement.Parse(client.GetStringAsync("/live/chains").Result).GetProperty("rows").GetArrayLength();
    }

    [GeneratedRegex(@"http://127\.0\.0\.1:\d+/")]
    private static partial Regex Address();
}
