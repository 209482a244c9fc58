using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;
using Plateau.SpectralCore.Diagnostics;

namespace Plateau.Paper;

/// <summary>A plot of a few curves. The same colour index gives the same colour, for curves that belong together.</summary>
internal sealed class Chart
{
    // Okabe and Ito's colours, which readers with colour blindness can tell apart.
    private static readonly OxyColor[] Colours =
        [.. "#0072B2 #D55E00 #009E73 #CC79A7 #E69F00 #56B4E9".Split(' ').Select(OxyColor.Parse)];

    private readonly PlotModel _model;

    public Chart(string title, string x, string y, bool logX = true, bool logY = true)
    {
        _model = new PlotModel
        {
            Title = title,
            TitleFontSize = 15,
            DefaultFont = "Helvetica, Arial, sans-serif",
            Background = OxyColors.White,
            Axes = { Axis(x, AxisPosition.Bottom, logX), Axis(y, AxisPosition.Left, logY) },
            Legends = { new Legend { LegendPlacement = LegendPlacement.Outside, LegendPosition = LegendPosition.RightTop } },
        };
    }

    public static Chart OfSpectra(string title) => new(title, "k", "P(k)");

    public Chart Line(string? label, int colour, IEnumerable<(double X, double Y)> points, bool dashed = false) =>
        Add(new LineSeries { LineStyle = dashed ? LineStyle.Dash : LineStyle.Solid }, label, colour, points);

    /// <summary>Measured points, joined.</summary>
    public Chart Marks(string label, int colour, IEnumerable<(double X, double Y)> points) =>
        Add(new LineSeries { MarkerType = MarkerType.Circle, MarkerSize = 2.5, StrokeThickness = 1 }, label, colour, points);

    /// <summary>The periodogram, averaged in bins 10% wide, with the template dashed over it.</summary>
    public Chart Spectrum(string label, int colour, SpectralFit fit, double steps)
    {
        var bins = fit.Periodogram.Power.ToArray().Select((power, at) => (Mode: at + 1.0, Power: power))
            .GroupBy(point => (int)(10 * Math.Log(point.Mode)))
            .Select(bin => (Mode: bin.Average(point => point.Mode), Power: bin.Average(point => point.Power))).ToArray();
        return Marks(label, colour, bins.Select(bin => (Math.Tau * bin.Mode / steps, bin.Power)))
            .Line(null, colour, bins.Select(bin => (Math.Tau * bin.Mode / steps, fit.Template.At(bin.Mode))), dashed: true);
    }

    public Figure Draw(string name) =>
        new(name, SvgExporter.ExportToString(_model, 860, 460, isDocument: false, new RoomyText()));

    private static Axis Axis(string title, AxisPosition position, bool logarithmic)
    {
        Axis axis = logarithmic ? new LogarithmicAxis() : new LinearAxis();
        (axis.Title, axis.Position, axis.MinimumPadding, axis.MaximumPadding) = (title, position, 0.04, 0.04);
        (axis.MajorGridlineStyle, axis.MajorGridlineColor) = (LineStyle.Solid, OxyColor.FromRgb(230, 230, 230));
        axis.AxisTitleDistance = 10;
        return axis;
    }

    private Chart Add(LineSeries series, string? label, int colour, IEnumerable<(double X, double Y)> points)
    {
        (series.Title, series.Color, series.MarkerFill) = (label, Colours[colour], Colours[colour]);
        series.Points.AddRange(points.Select(point => new DataPoint(point.X, point.Y)));
        _model.Series.Add(series);
        return this;
    }

    // OxyPlot clips a legend to the size of its text in Helvetica, and the reader's browser may have only a wider font.
    private sealed class RoomyText() : PdfRenderContext(1, 1, OxyColors.White)
    {
        public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
            new(0.65 * fontSize * (text ?? "").Length, 1.3 * fontSize);
    }
}
