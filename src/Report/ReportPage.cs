using System.Net;
using System.Text;
using Plateau.Formats.Output;
using Plateau.Formats.Summaries;
using Plateau.SpectralCore.Chains;

namespace Plateau.Report;

/// <summary>The HTML report: one file that holds its data and its libraries, and draws itself in the browser.</summary>
public static class ReportPage
{
    public const string FileName = "report.html";

    // At 5.3 bytes a value, beside 1.2 MB of plotly.js, this keeps the file under 10 MB, with half as many again for a smooth
    // sample.
    private const int MostValues = 900_000;

    // They share one scope, so each may use those before it.
    private static readonly string[] Scripts =
    [
        "dom.js", "numbers.js", "tex.js", "labels.js", "samples.js", "density.js", "contours.js", "figure.js", "verdict.js",
        "limits.js", "constraints.js", "corner.js", "optima.js", "chains.js", "history.js", "main.js",
    ];

    /// <summary>Writes the report, replacing any earlier one in a single step. A campaign may be writing it too.</summary>
    /// <param name="chains">
    /// Empty if no chains are kept. Their last columns are the summary's parameters, in order, with periodic ones unwrapped.
    /// </param>
    public static void Write(string path, Summary summary, IReadOnlyList<ChainDigest> chains, Appendix? appendix = null) =>
        WholeFile.WriteShared(path, file => Write(
            file, summary, PageData.Chains(summary, chains, appendix?.Smooth is null ? MostValues : MostValues / 2), appendix));

    /// <param name="chains">From <see cref="PageData.Chains"/>; null for the live page, which asks for them itself.</param>
    internal static void Write(Stream page, Summary summary, byte[]? chains, Appendix? appendix = null)
    {
        Copy(page, "page.html");
        Text(page, $"<noscript><p>{summary.Status.Word()}: {WebUtility.HtmlEncode(summary.Message)}</p>");
        Text(page, "<p>The tables and figures need JavaScript.</p></noscript>\n<style>\n");
        Copy(page, "page.css");
        Text(page, "</style>\n<script id=\"summary-data\" type=\"application/json\">");
        page.Write(PageData.Summary(summary, appendix?.Optima));
        Text(page, "</script>\n<script id=\"chains-data\" type=\"application/json\">");
        page.Write(chains ?? "null"u8);
        Text(page, "</script>\n<script id=\"smooth-data\" type=\"application/json\">");
        page.Write(appendix?.Smooth is { } smooth ? PageData.Smooth(summary, smooth, MostValues) : "null"u8);
        Text(page, "</script>\n<script>\n");
        Copy(page, "plotly.js");
        Text(page, "</script>\n<script>\n'use strict';\n");
        foreach (var script in Scripts)
            Copy(page, script);
        Text(page, "</script>\n</body>\n</html>\n");
    }

    private static void Text(Stream page, string text) => page.Write(Encoding.UTF8.GetBytes(text));

    private static void Copy(Stream page, string name)
    {
        using var stored = typeof(ReportPage).Assembly.GetManifestResourceStream(name)!;
        stored.CopyTo(page);
    }
}
