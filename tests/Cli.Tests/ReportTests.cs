using System.Text.Json;
using System.Text.RegularExpressions;
using Plateau.Formats.Summaries;
using Plateau.Messages.Campaigns;

namespace Plateau.Cli.Tests;

public sealed partial class ReportTests(ReportTests.FinishedCampaign campaign)
    : IClassFixture<ReportTests.FinishedCampaign>, IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    /// <summary>The JSON that a page draws from: "summary" or "chains".</summary>
    internal static JsonElement Embedded(string page, string what) =>
        JsonElement.Parse(DataElement().Matches(File.ReadAllText(page))
            .Single(match => match.Groups[1].Value == what).Groups[2].Value);

    internal static string? Status(string page) =>
        Embedded(page, "summary").GetProperty("summary").GetProperty("status").GetString();

    [SkippableFact]
    public void A_campaigns_report_opens_in_a_browser_with_its_verdict_and_figures()
    {
        var shown = Child.Run(Outside.Program("chromium"), [
            .. Chromium.Flags, $"--user-data-dir={_scratch.Folder}", "--virtual-time-budget=60000", "--dump-dom",
            new Uri(Path.Combine(campaign.Folder, "report.html")).AbsoluteUri]).Expect(0).Output;

        var main = shown[shown.IndexOf("<main>", StringComparison.Ordinal)..shown.IndexOf("</main>", StringComparison.Ordinal)];
        Assert.Contains("<h1>Converged</h1>", main);
        Assert.Matches(@"0\.29\d\d ± 0\.00\d\d", main);
        Assert.Contains("<img src=\"blob:", main);
        Assert.Contains("Smooth sample (emulated)", main);
        Assert.DoesNotMatch("<section id=\"(?!best-fit|profiles)[^>]* hidden", main);
    }

    [Fact]
    public void The_command_makes_the_same_page_from_the_summary_and_the_samples_alone()
    {
        var page = CopyOutput();

        Assert.Equal(page + "\n", Child.Run(Child.Plateau, "report", _scratch.Folder).Expect(0).Output);

        Assert.Equal(File.ReadAllBytes(Path.Combine(campaign.Folder, "report.html")), File.ReadAllBytes(page));
    }

    [Fact]
    public void Chains_that_were_cut_short_are_drawn_with_a_warning()
    {
        var page = CopyOutput();
        File.WriteAllLines(_scratch.PathOf("chain_1.txt"), File.ReadAllLines(_scratch.PathOf("chain_1.txt"))[..20]);

        Assert.Contains("The chain files hold", Child.Run(Child.Plateau, "report", _scratch.Folder).Expect(0).Error);

        Assert.Contains("The chain files hold", Embedded(page, "summary").GetRawText());
    }

    [Fact]
    public void A_run_that_was_killed_is_not_reported_as_running()
    {
        var page = CopyOutput();
        var left = SummaryJson.Read(_scratch.Folder) with { Status = CampaignStatus.Running };
        _scratch.Write(SummaryJson.FileName, SummaryJson.Write(left));

        Child.Run(Child.Plateau, "report", _scratch.Folder).Expect(0);

        Assert.Equal("interrupted", Status(page));
    }

    [Fact]
    public void Chains_of_other_parameters_are_refused()
    {
        CopyOutput();
        _scratch.Write(SummaryJson.FileName, File.ReadAllText(_scratch.PathOf(SummaryJson.FileName)).Replace("omega_m", "other"));

        Assert.Contains("name other parameters", Child.Run(Child.Plateau, "report", _scratch.Folder).Expect(2).Error);
    }

    [Fact]
    public void A_folder_with_no_campaign_is_refused()
    {
        Assert.Contains("there is no summary.json here", Child.Run(Child.Plateau, "report", _scratch.Folder).Expect(2).Error);

        Assert.Empty(Directory.GetFiles(_scratch.Folder));
    }

    [GeneratedRegex("<script id=\"(\\w+)-data\"[^>]*>([^<]*)</script>")]
    private static partial Regex DataElement();

    /// <summary>Copies all but the journal and the report, and gives the report's path.</summary>
    private string CopyOutput()
    {
        foreach (var file in Directory.GetFiles(campaign.Folder, "chain*").Concat(Directory.GetFiles(campaign.Folder, "smooth*"))
            .Append(Path.Combine(campaign.Folder, SummaryJson.FileName)))
            File.Copy(file, _scratch.PathOf(Path.GetFileName(file)));
        return _scratch.PathOf("report.html");
    }

    public sealed class FinishedCampaign : IDisposable
    {
        private readonly Scratch _scratch = new();

        public FinishedCampaign() => Child.Run(Child.Plateau, "run", Example, "--seed", "1", "--out", Folder).Expect(0);

        public static string Example { get; } = Path.Combine(Outside.Repository, "examples", "desi-bao", "campaign.yaml");

        public string Folder => _scratch.Folder;

        public void Dispose() => _scratch.Dispose();
    }
}
