namespace Plateau.Report.Tests;

[Collection(nameof(Browser))]
public sealed class LabelTests(Browser browser)
{
    [SkippableFact]
    public void The_TeX_of_labels_is_typeset_and_anything_else_is_shown_as_typed()
    {
        (string Tex, string Markup)[] labels =
        [
            (@"\Omega_\mathrm{b}h^2", "Ω<sub>b</sub><i>h</i><sup>2</sup>"),
            (@"A^{\rm{PS};x}_{217}", "<i>A</i><sup>PS;x</sup><sub>217</sub>"),
            (@"\log(10^{10} A_s)", "log(10<sup>10</sup><i>A</i><sub><i>s</i></sub>)"),
            (@"\sum m_\nu", "∑<i>m</i><sub><i>ν</i></sub>"),
            (@"\frac{a-1}{2}\hat a", "(<i>a</i>−1)/2<i>â</i>"),
            ("$H_0$ [a<b]", "<i>H</i><sub>0</sub>\u00a0[a&#60;b]"),
            (@"x^{", "x^{"),
            (@"\constructor{x}", @"\constructor{x}"),
            ("50%", "50%"),
        ];
        browser.Open(Result.Of(Result.Normals(1), rows: 5));

        Assert.All(labels, label => Assert.Equal(
            label.Markup,
            browser.Evaluate<string>($"Label.of('name', {System.Text.Json.JsonSerializer.Serialize(label.Tex)}).plotly")));
    }

    [SkippableTheory]
    [InlineData(5, "cosmological_parameters--omega_")]
    [InlineData(27, "calibration_")]
    public void Titles_in_the_corner_plot_neither_overprint_nor_shrink_away(int count, string stem)
    {
        browser.Open(Result.Of(Result.Normals(1), rows: 5));

        // Each as [left, top, right, bottom, type], in the pixels of the page.
        var boxes = browser.Evaluate<double[][]>($$"""
            await (async () => {
              const size = clamp(PAGE_WIDTH / {{count}}, 84, 320);
              const axes = Array.from({ length: {{count}} }, (_, i) => ({ label: Label.of('{{stem}}' + i), ticks: [] }));
              const layout = { ...HOUSE_STYLE, ...cornerLayout(axes, size) };
              const plot = await Plotly.newPlot(document.body.appendChild(element('div')), [], layout);
              const { x, y } = plot.getBoundingClientRect();
              return [...plot.querySelectorAll('.annotation-text')].map(node => node.getBoundingClientRect()).map(box => [
                (box.left - x) / layout.width, (box.top - y) / layout.height, (box.right - x) / layout.width,
                (box.bottom - y) / layout.height, layout.annotations[0].font.size * Math.min(1, 1000 / layout.width)]);
            })()
            """);

        Assert.Equal(2 * count - 1, boxes.Length);
        Assert.All(boxes, box => Assert.True(box[..4].All(edge => edge is >= 0 and <= 1) && box[4] > 10));
        Assert.All(boxes, a => Assert.Single(boxes, b => a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3]));
    }
}
