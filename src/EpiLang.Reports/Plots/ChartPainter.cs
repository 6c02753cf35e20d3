using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace EpiLang.Reports;

/// <summary>Has OxyPlot draw a chart.</summary>
internal sealed class ChartPainter
{
    private const double FontSize = 14;

    private readonly Chart chart;
    private readonly Wording wording;
    private readonly Point size;
    private readonly ShapeRecorder recorder = new();
    private readonly PlotModel plot = new()
    {
        DefaultFontSize = FontSize,
        TitleFontSize = FontSize + 1,
        TitlePadding = 4,
        Padding = new OxyThickness(6, 6, 16, 8),
        TextColor = Oxy(Colour.Black),
        PlotAreaBorderColor = Oxy(Colour.Grey),
    };

    private ChartPainter(Chart chart, Point size, Wording wording) =>
        (this.chart, this.size, this.wording) = (chart, size, wording);

    private double NamesWidth => Math.Min(chart.Y.NamesWidth * FontSize, size.X / 2);

    public static Pen ContourPen => new(Palette.Red, 2.5);

    /// <param name="chart">The chart.</param>
    /// <param name="corner">Its top left corner.</param>
    /// <param name="size">Its width and height.</param>
    /// <param name="wording">The language of its labels.</param>
    /// <param name="margin">The room to the left of its axes; NaN for as much as it needs.</param>
    public static (List<Shape> Shapes, double Margin) Paint(Chart chart, Point corner, Point size, Wording wording, double margin)
    {
        var painter = new ChartPainter(chart, size, wording);
        var plot = painter.plot;
        painter.Compose();
        plot.PlotMargins = new OxyThickness(margin, double.NaN, double.NaN, double.NaN);
        ((IPlotModel)plot).Update(updateData: true);
        ((IPlotModel)plot).Render(painter.recorder, new OxyRect(corner.X, corner.Y, size.X, size.Y));
        return plot.GetLastPlotException() is { } cause
            ? throw new InvalidOperationException("A chart could not be drawn.", cause)
            : (painter.recorder.Shapes, plot.ActualPlotMargins.Left);
    }

    public static bool IsEmpty(Chart chart) => !chart.Marks.SelectMany(Reach).Any(point => IsShown(chart, point));

    /// <summary>A label cut to a width in ems. Only very long names or outputs need that.</summary>
    public static Phrase Shortened(Phrase label, double room)
    {
        if (TextRun.WidthOf(label) <= room)
        {
            return label;
        }

        var text = TerminalRenderer.Plain(label);
        var length = Enumerable.Range(1, text.Length).TakeWhile(count => Widths.Of(text[..count]) < room - 1).LastOrDefault();
        return Phrase.From(text[..length] + (length < text.Length ? "…" : ""));
    }

    private static OxyColor Oxy(Colour colour) =>
        OxyColor.FromArgb((byte)(255 * colour.Opacity), colour.Parts.Red, colour.Parts.Green, colour.Parts.Blue);

    // The cells of a map meet halfway between its nodes.
    private static double Edge(double[] nodes, int i) => (nodes[Math.Max(i - 1, 0)] + nodes[Math.Min(i, nodes.Length - 1)]) / 2;

    private static IEnumerable<Point> Reach(Mark mark) =>
        mark switch
        {
            Curve curve => curve.Points,
            Dots dots => dots.Points,
            Ribbon ribbon => ribbon.Lower.Concat(ribbon.Upper),
            Bars bars => bars.Ends,
            Field field => [new(field.X[0], field.Y[0]), new(field.X[^1], field.Y[^1])],
            _ => [],
        };

    private void Compose()
    {
        var points = chart.Marks.SelectMany(Reach).Where(IsShown).ToList();
        plot.Title = chart.Title is null ? null : Ticket(chart.Title, size.X - 90 - NamesWidth);
        plot.Axes.Add(Axis(chart.X, points.ConvertAll(point => point.X), AxisPosition.Bottom));
        plot.Axes.Add(Axis(chart.Y, points.ConvertAll(point => point.Y), AxisPosition.Left));
        foreach (var mark in chart.Marks)
        {
            plot.Series.Add(SeriesOf(mark));
        }
    }

    private string Ticket(Phrase label, double room) => recorder.Ticket(Shortened(wording.Say(label), room / FontSize));

    private bool IsShown(Point point) => IsShown(chart, point);

    private static bool IsShown(Chart chart, Point point) =>
        double.IsFinite(point.X) && double.IsFinite(point.Y) && (point.Y > chart.Y.Floor || !chart.Y.IsLogarithmic);

    private DataPoint Data(Point point) =>
        IsShown(point) ? new DataPoint(point.X, point.Y) : DataPoint.Undefined;

    private Axis Axis(Scale scale, List<double> values, AxisPosition position)
    {
        Axis axis = scale.IsLogarithmic ? new LogarithmicAxis() : new LinearAxis();
        (axis.MajorGridlineStyle, axis.MajorGridlineColor) = (LineStyle.Solid, OxyColor.FromRgb(235, 235, 235));
        (axis.MinorTickSize, axis.MajorTickSize, axis.TicklineColor) = (0, 4, Oxy(Colour.Grey));
        Label(axis, scale, new AxisRange(scale, values), position);
        if (!scale.Categories.IsEmpty)
        {
            (axis.MajorStep, axis.MinorStep, axis.MajorGridlineStyle) = (1, 1, LineStyle.None);
            axis.LabelFormatter = value => Ticket(scale.Categories[(int)Math.Round(value)], NamesWidth + 1);
        }

        return axis;
    }

    private void Label(Axis axis, Scale scale, AxisRange range, AxisPosition position)
    {
        var isAcross = position == AxisPosition.Bottom;
        var title =
            range.Exponent == 0
                ? scale.Title
                : Phrase.Of($"{scale.Title} (× {new Figure(Math.Pow(10, range.Exponent), Digits: 1)})");
        (axis.Position, axis.Minimum, axis.Maximum) = (position, range.Low, range.High);
        (axis.IntervalLength, axis.AxisTitleDistance) = (isAcross ? 46 + 6 * range.ExtraDigits : 30, isAcross ? 3 : 8);
        axis.Title = title.Parts.IsEmpty ? null : Ticket(title, isAcross ? size.X - 70 : size.Y - 40);
        axis.LabelFormatter = value => recorder.Ticket(Phrase.From(range.Tick(value)));
    }

    private OxyPlot.Series.Series SeriesOf(Mark mark) =>
        mark switch
        {
            Curve curve => Line(curve),
            Dots dots => Scatter(dots),
            Ribbon ribbon => Area(ribbon),
            Bars bars => Rectangles(bars),
            Field field => Map(field),
            _ => Isoline((Contour)mark),
        };

    private LineSeries Line(Curve curve)
    {
        var series = new LineSeries
        {
            Color = Oxy(curve.Pen.Colour),
            StrokeThickness = curve.Pen.Width,
            MinimumSegmentLength = 0.3,
        };
        series.Dashes = curve.Pen.Dashes?.ToArray();
        series.Points.AddRange(curve.Points.Select(Data));
        if (curve.HasArrow)
        {
            AddArrow(series);
        }

        return series;
    }

    // The arrow is a third of the way along, as the eye measures it. A curve too short to hold one gets none.
    private void AddArrow(LineSeries series)
    {
        var (points, x, y) = (series.Points, plot.Axes[0], plot.Axes[1]);
        var steps = points
            .Zip(points.Skip(1), (a, b) =>
                double.Hypot((b.X - a.X) / (x.Maximum - x.Minimum), (b.Y - a.Y) / (y.Maximum - y.Minimum))
            )
            .ToList();
        var left = steps.Sum() / 3;
        if (left > 0.03 && steps.FindIndex(step => (left -= step) < 0) is >= 0 and var i)
        {
            var (from, to) = (points[i], points[i + 1]);
            var near = new DataPoint(to.X + 1e-3 * (from.X - to.X), to.Y + 1e-3 * (from.Y - to.Y));
            plot.Annotations.Add(
                new ArrowAnnotation
                {
                    StartPoint = near,
                    EndPoint = to,
                    Color = series.Color,
                    StrokeThickness = 1,
                    HeadLength = 10,
                    HeadWidth = 4,
                }
            );
        }
    }

    private ScatterSeries Scatter(Dots dots)
    {
        var series = new ScatterSeries
        {
            MarkerType = MarkerType.Circle,
            MarkerSize = dots.Radius,
            MarkerFill = Oxy(dots.IsHollow ? Colour.White : dots.Colour),
            MarkerStroke = Oxy(dots.Colour),
            MarkerStrokeThickness = dots.Colour.Opacity < 1 ? 0 : 1.5,
        };
        series.Points.AddRange(dots.Points.Where(IsShown).Select(Data).Select(point => new ScatterPoint(point.X, point.Y)));
        return series;
    }

    private AreaSeries Area(Ribbon ribbon)
    {
        DataPoint Floored(Point point) => new(point.X, Math.Max(point.Y, plot.Axes[1].Minimum));

        var series = new AreaSeries
        {
            Fill = Oxy(ribbon.Colour),
            StrokeThickness = 0,
            MinimumSegmentLength = 0.3,
        };
        series.Points.AddRange(ribbon.Lower.Select(Floored));
        series.Points2.AddRange(ribbon.Upper.Select(Floored));
        return series;
    }

    private RectangleBarSeries Rectangles(Bars bars)
    {
        var series = new RectangleBarSeries
        {
            FillColor = Oxy(bars.Colour),
            StrokeThickness = 0,
            LabelFormatString = null,
        };
        foreach (var (x, y) in bars.Ends.Where(IsShown))
        {
            series.Items.Add(new RectangleBarItem(0, y - bars.Thickness / 2, x, y + bars.Thickness / 2));
        }

        return series;
    }

    private RectangleSeries Map(Field field)
    {
        var (scale, series) = (new Scale(field.Title) { IsTight = true }, new RectangleSeries());
        var colours = new LinearColorAxis { Palette = OxyPalettes.Viridis(100), MinorTickSize = 0 };
        Label(colours, scale, new AxisRange(scale, [.. field.Values.Cast<double>().Where(double.IsFinite)]), AxisPosition.Right);
        plot.Axes.Add(colours);
        for (var i = 0; i < field.X.Length; i++)
        {
            for (var j = 0; j < field.Y.Length; j++)
            {
                var cell = new RectangleItem(
                    Edge(field.X, i),
                    Edge(field.X, i + 1),
                    Edge(field.Y, j),
                    Edge(field.Y, j + 1),
                    field.Values[i, j]
                );
                series.Items.AddRange(double.IsFinite(cell.Value) ? [cell] : []);
            }
        }

        return series;
    }

    // Its label is in the legend, so the series gets an empty one and no plaque.
    private static ContourSeries Isoline(Contour contour) =>
        new()
        {
            ColumnCoordinates = contour.X,
            RowCoordinates = contour.Y,
            Data = contour.Values,
            ContourLevels = [contour.Level],
            Color = Oxy(ContourPen.Colour),
            StrokeThickness = ContourPen.Width,
            LabelFormatString = "''",
            LabelBackground = OxyColors.Transparent,
        };
}
