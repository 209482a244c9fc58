using System.Xml.Linq;
using Plateau.Formats.Summaries;
using Plateau.Messages.Campaigns;

namespace Plateau.Report.Tests;

[Collection(nameof(Browser))]
public sealed class PageTests(Browser browser)
{
    private const string Markup = "</script><script>window.ran = 1</script><img src=x onerror='window.ran = 1'>";

    [SkippableFact]
    public void A_finished_campaign_shows_every_section_offline_and_saves_its_figures()
    {
        browser.Open(Result.Of([Labelled("omega_m", @"\Omega_{\rm m}"), new("h", z => z[0] + z[1])], memory: 0.8).WithHistory());

        Assert.StartsWith("Converged\nThe chains are ready to use.", browser.Text("main"));
        Assert.Contains("18446744073709551615", browser.Text("#verdict"));
        Assert.Equal(0, browser.Count("section[hidden]:not(#sample, #evidence, #best-fit, #profiles)"));
        Assert.Contains("ValueError: no solution.", browser.Text("#failures"));
        Assert.Contains("node17 8 2,700 69%", browser.Text("#workers"));
        Assert.Contains("Good enough.", browser.Text("#tuning"));
        Assert.Contains("−12.10", browser.Text("#peaks"));
        Assert.Matches(@"j\* = \d", browser.Text("figure[aria-label='spectrum h']"));
        foreach (var figure in new[] { "corner", "trace omega_m", "spectrum omega_m" })
        {
            Assert.Contains("Ω", XDocument.Parse(browser.Save(figure)).Root!.Value);
        }
        Assert.Empty(browser.Evaluate<string[]>("performance.getEntriesByType('resource').map(entry => entry.name)"));
        Assert.Empty(browser.Errors());
    }

    [SkippableFact]
    public void Names_labels_and_messages_stay_text()
    {
        string[] labels = ["<script>alert(1)</script>", @"\frac{", @"\href{https://example.invalid}{x}", @"\rule{900em}{900em}"];
        browser.Open(Result.Of([new("<b>$x$</b>", z => z[1]), .. labels.Select((label, i) => Labelled($"p{i}", label))])
            .WithHistory(Markup));

        foreach (var section in new[] { "#verdict", "#tuning", "#failures", "#workers" })
            Assert.Contains(Markup, browser.Text(section));
        var saved = XDocument.Parse(browser.Save("corner")).Root!.Value;
        foreach (var text in labels.Append("<b>$x$</b>"))
            Assert.All([browser.Text("#constraints"), browser.Text("#chains"), saved], shown => Assert.Contains(text, shown));
        Assert.False(browser.Evaluate<bool>("'ran' in window"));
        Assert.Equal(0, browser.Count("main script, main a, main img:not([src^=blob])"));
        Assert.Empty(browser.Errors());
    }

    [SkippableFact]
    public void The_LaTeX_table_rounds_to_the_error_and_escapes_names()
    {
        static ParameterSummary Figures(double mean, double sd, string? latex) => new()
        {
            Mean = mean,
            Sd = sd,
            Median = mean,
            Latex = latex,
            Interval68 = [mean - sd, mean + 2 * sd],
        };
        var parameters = new OrderedDictionary<string, ParameterSummary>
        {
            ["om"] = Figures(0.297712, 0.00861, @"$\Omega_m$"),
            ["2"] = Figures(2.1004e-9, 3.04e-11, "A_s$ [pure]$"),
            [@"a_b&50%\x"] = Figures(-12345.6, 99.7, null),
            ["1"] = Figures(0.06, 0, @"\input{secret}") with { Derived = true },
        };
        browser.Open(new Result(new Summary { Status = CampaignStatus.NotConverged, Params = parameters }, []));
        browser.Click("#latex summary");

        var lines = browser.Text("#latex pre").Split('\n');
        Assert.StartsWith("% Provisional", lines[0]);
        Assert.Equal(
            [
                @"$\Omega_m$ & $0.2977 \pm 0.0086$ & $0.2977^{+0.0172}_{-0.0086}$ & -- \\",
                @"$A_s\text{ [pure]}$ & $(2.100 \pm 0.030) \times 10^{-9}$ & $(2.100^{+0.061}_{-0.030}) \times 10^{-9}$ & -- \\",
                @"a\_b\&50\%\textbackslash{}x & $-12350 \pm 100$ & $-12350^{+200}_{-100}$ & -- \\",
                @"\hline",
                @"\textbackslash{}input\{secret\} & $0.0600000$ & -- & -- \\",
            ],
            lines[6..^2]);
        browser.Click("#constraints button");
        browser.Until("document.querySelector('#constraints button').textContent === 'Copied' || String(getSelection())");
        Assert.Empty(browser.Errors());
    }

    [SkippableFact]
    public void A_posterior_against_a_bound_is_quoted_as_a_limit_and_no_other_is()
    {
        var bounded = new ParameterSummary { Min = 0, Max = 100 };
        browser.Open(Result.Of(
            [new("m", z => Math.Abs(z[0])) { Known = bounded }, new("far", z => 9 + z[1]) { Known = bounded }], rows: 5000));

        var cells = browser.Evaluate<string[]>(
            "[...document.querySelectorAll('#constraints td:nth-child(4)')].map(td => td.textContent)");
        // A half-normal's 95% point is 1.96, known from 20,000 draws to 0.013.
        Assert.StartsWith("< ", cells[0]);
        Assert.Equal(1.96, double.Parse(cells[0][2..], null), 4 * 0.013);
        Assert.Matches(@"^9\.0\+\d\.\d−\d\.\d$", cells[1]);
    }

    [SkippableFact]
    public void A_bound_in_the_tail_leaves_an_interval_and_a_flat_posterior_leaves_none()
    {
        static double Uniform(double z) => MathNet.Numerics.Distributions.Normal.CDF(0, 1, z);
        static double Cut(double z) => MathNet.Numerics.Distributions.Normal.InvCDF(0, 1, Uniform(z) * Uniform(1.5));
        browser.Open(Result.Of(
            [
                new("cut", z => Cut(z[0])) { Known = new() { Min = -6, Max = 1.5 } },
                new("flat", z => 55 + 36 * Uniform(z[1])) { Known = new() { Min = 55, Max = 91 } },
            ],
            rows: 5000));

        // The 5% point is −1.678, known from 20,000 draws to 0.015.
        Assert.Matches(
            @"^−0\.1\d\+1\.\d\d−0\.\d\d\|> −1\.(6[2-9]|7[0-3])\|–\|unconstrained\|unconstrained$", browser.Evaluate<string>(
            "[2, 3, 6, 7, 8].map(k => document.querySelectorAll('#constraints td')[k].textContent).join('|')"));
    }

    [SkippableFact]
    public void The_smooth_sample_is_shown_first_and_is_labelled_beside_the_evidence_and_the_optima()
    {
        var (exact, smooth) =
            (Result.Of(Result.Normals(2), rows: 40), Result.Of([new("x0", z => 50 + z[0])], chains: 1, rows: 9000));
        var summary = exact.Summary with
        {
            Campaign = Markup,
            Smooth = new(9000, 8000) { LeftOut = ["x1"] },
            LogEvidence = new(-3.14159, 0.05) { Caveats = ["No search ran."] },
        };
        var optima = new Optima(
            new BestFit(new() { ["x0"] = 0.25, ["x1"] = 1 }, -1.5, -2.5, 40),
            [new Profile("x0", [-1, 1, 2], [-2, -2, null], [-1, 1], [null, 1], 60) { BestLogLikelihood = -1.5 }]);
        browser.Open(new Result(summary, exact.Chains), new Appendix(new(["x0"], smooth.Chains), optima));

        Assert.StartsWith(Markup, browser.Text("#verdict"));
        Assert.Matches(@"(?s)\(emulated\).*x0 +(49\.9\d?|50\.0\d?) ± .*x1 \(exact chains\)", browser.Text("#constraints"));
        Assert.Contains("emulated", browser.Save("corner"));
        Assert.Contains("ln Z = −3.14 ± 0.05\nNo search ran.", browser.Text("#evidence"));
        Assert.Contains("ln L = −1.500", browser.Text("#best-fit"));
        Assert.Contains("beyond the values to 1 at 95%", browser.Text("#profiles"));

        browser.Click("#sample input[value=exact]");
        Assert.DoesNotMatch("emulated|50\\.0", browser.Text("#constraints"));
        Assert.DoesNotContain("emulated", browser.Save("corner"));
        Assert.Empty(browser.Errors());
    }

    [SkippableFact]
    public void A_campaign_with_no_chains_still_says_what_happened_and_what_to_do()
    {
        var summary = new Summary
        {
            Status = CampaignStatus.MultiplePeaks,
            Params = new() { ["x"] = new() },
            Peaks = [new(new() { ["x"] = -4.5 }, -1, null), new(new() { ["x"] = 4.25 }, -2, null)],
        };
        browser.Open(new Result(summary, []));

        Assert.Matches("^Multiple peaks\n.*Narrow the priors", browser.Text("main"));
        Assert.Contains("x −4.5 4.25", browser.Text("#peaks"));
        Assert.Equal(1, browser.Count("section:not([hidden])"));
        Assert.Empty(browser.Errors());
    }

    [SkippableTheory]
    [InlineData(1)]
    [InlineData(7)]
    public void Very_short_chains_and_useless_columns_do_no_harm(int rows)
    {
        browser.Open(Result.Of(
            [new("x", z => z[0]), new("twice", z => 2 * z[0]), new("one", _ => 1), new("nan", _ => double.NaN),
                new("holes", z => z[1] > 1 ? double.PositiveInfinity : z[1])], rows: rows));

        Assert.Equal(5, browser.Count("#constraints tbody tr"));
        Assert.DoesNotMatch("NaN|undefined|null|Infinity", browser.Text("main"));
        Assert.Empty(browser.Errors());
    }

    [SkippableFact]
    public void The_forecast_runs_from_the_last_test_to_the_steps_still_needed()
    {
        var summary = new Summary { Status = CampaignStatus.Running, Steps = 1000, StepsToGo = 3000 };
        browser.Open(new Result(summary with { Checks = [new(500, 0.1), new(1000, 0.04)] }, []));

        var forecast = browser.Evaluate<double[][]>(
            "(({ x, y }) => [x, y])(document.querySelector('#convergence .js-plotly-plot').data[1])");
        Assert.Equal([[1000, 4000], [0.04, 0.01]], forecast);
    }

    [SkippableFact]
    public void With_many_parameters_the_reader_chooses_the_corner_plot()
    {
        browser.Open(Result.Of(Result.Normals(40), rows: 50));
        browser.Click("#corner summary");
        Assert.Contains("10 of 40", browser.Text("#corner summary"));

        browser.Click("#corner .choices button");
        browser.Click("#corner label[title=x3]");
        browser.Click("#corner label[title=x39]");

        var names = XDocument.Parse(browser.Save("corner")).Descendants()
            .Where(node => !node.HasElements && node.Value.StartsWith('x'));
        Assert.Equal(["x3", "x39", "x39"], names.Select(node => node.Value));
        Assert.Empty(browser.Errors());
    }

    [SkippableFact]
    public void The_live_page_follows_a_campaign_from_tuning_to_its_end()
    {
        var state = new Result(new Summary { Status = CampaignStatus.Running, Stage = "tuning", Message = Markup }, []);
        using (var dashboard = Dashboard.Start(0, () => state.Summary, () => Task.FromResult(state.Chains)))
        {
            browser.Open(new UriBuilder(dashboard.Address) { Host = "localhost" }.Uri);
            Assert.Contains($"Running\n{Markup}", browser.Text("#verdict"));

            state = Result.Of([Labelled("a", @"\alpha"), Labelled("b", @"\frac{")]);
            browser.Until("document.querySelector('#corner img')");
            Assert.Equal("Converged", browser.Text("h1"));
            Assert.Equal(1, browser.Count("#constraints .math"));
            Assert.Empty(browser.Errors());
        }
        browser.Until("document.querySelector('#connection.lost')");
        Assert.Contains("report.html", browser.Text("#connection"));
    }

    private static Quantity Labelled(string name, string latex) => new(name, z => z[0]) { Known = new() { Latex = latex } };
}
