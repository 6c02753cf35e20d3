using System.Globalization;
using OxyPlot;

namespace EpiLang.Reports;

/// <summary>
/// Takes down what OxyPlot draws as shapes. OxyPlot is given a ticket in place of each label, so it never reads a model's text as
/// its own markup, and labels can hold mathematics.
/// </summary>
internal sealed class ShapeRecorder : ClippingRenderContext
{
    private const double LineHeight = 1.15;

    // Points nearer than this to the line through their neighbours are left out.
    private const double Tolerance = 0.08;

    private readonly List<Phrase> labels = [];

    public List<Shape> Shapes { get; } = [];

    public static Colour? ColourOf(OxyColor colour) =>
        colour.IsVisible() ? new Colour((int)(colour.ToUint() & 0xFFFFFF), colour.A / 255.0) : null;

    public string Ticket(Phrase label)
    {
        labels.Add(label);
        return (labels.Count - 1).ToString(CultureInfo.InvariantCulture);
    }

    public override void DrawLine(
        IList<ScreenPoint> points,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode,
        double[] dashArray,
        LineJoin lineJoin
    )
    {
        if (PenOf(stroke, thickness, dashArray) is { } pen && points.Count > 1)
        {
            Shapes.Add(new Outline(Simplified(points), pen));
        }
    }

    public override void DrawPolygon(
        IList<ScreenPoint> points,
        OxyColor fill,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode,
        double[] dashArray,
        LineJoin lineJoin
    )
    {
        if (ColourOf(fill) is { } colour && points.Count > 2)
        {
            Shapes.Add(new Outline(Simplified(points), PenOf(stroke, thickness, dashArray), colour));
        }
        else if (points.Count > 2)
        {
            DrawLine([.. points, points[0]], stroke, thickness, edgeRenderingMode, dashArray, lineJoin);
        }
    }

    public override void DrawEllipse(
        OxyRect rect,
        OxyColor fill,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode
    ) =>
        Shapes.Add(
            new Disc(new Point(rect.Center.X, rect.Center.Y), rect.Width / 2, PenOf(stroke, thickness, null), ColourOf(fill))
        );

    public override void DrawText(
        ScreenPoint p,
        string text,
        OxyColor fill,
        string fontFamily,
        double fontSize,
        double fontWeight,
        double rotate,
        HorizontalAlignment horizontalAlignment,
        VerticalAlignment verticalAlignment,
        OxySize? maxSize
    )
    {
        if (!string.IsNullOrEmpty(text))
        {
            var drop = fontSize * (Lettering.Drop - (int)verticalAlignment * LineHeight / 2);
            var (sine, cosine) = double.SinCosPi(rotate / 180);
            var anchor = new Point(p.X - sine * drop, p.Y + cosine * drop);
            Shapes.Add(
                new Lettering(LabelOf(text), anchor, ((int)horizontalAlignment + 1) / 2.0, fontSize, ColourOf(fill)!, rotate)
            );
        }
    }

    public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
        string.IsNullOrEmpty(text)
            ? OxySize.Empty
            : new OxySize(fontSize * TextRun.WidthOf(LabelOf(text)), fontSize * LineHeight);

    // The axes take in every mark, so nothing needs clipping.
    protected override void SetClip(OxyRect clippingRectangle) { }

    protected override void ResetClip() { }

    private static Pen? PenOf(OxyColor stroke, double thickness, double[]? dashes) =>
        ColourOf(stroke) is { } colour && thickness > 0 ? new Pen(colour, thickness, dashes) : null;

    // Douglas and Peucker (1973).
    private static ImmutableArray<Point> Simplified(IList<ScreenPoint> screen)
    {
        var points = screen.Select(point => new Point(point.X, point.Y)).ToArray();
        var (kept, start, ends) = (new List<Point> { points[0] }, 0, new Stack<int>([points.Length - 1]));
        while (ends.TryPeek(out var end))
        {
            if (Farthest(points, start, end) is >= 0 and var corner)
            {
                ends.Push(corner);
                continue;
            }

            kept.Add(points[start = ends.Pop()]);
        }

        return [.. kept];
    }

    private static int Farthest(Point[] points, int start, int end)
    {
        var (chord, farthest, distance) = (points[end] - points[start], -1, Tolerance);
        for (var i = start + 1; i < end; i++)
        {
            var offset = points[i] - points[start];
            var along = Math.Clamp(
                (offset.X * chord.X + offset.Y * chord.Y) / (chord.X * chord.X + chord.Y * chord.Y + 1e-12),
                0,
                1
            );
            if ((offset - along * chord).Length is var away && away > distance)
            {
                (farthest, distance) = (i, away);
            }
        }

        return farthest;
    }

    private Phrase LabelOf(string ticket) => labels[int.Parse(ticket, CultureInfo.InvariantCulture)];
}
