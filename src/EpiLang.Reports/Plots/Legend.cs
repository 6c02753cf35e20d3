namespace EpiLang.Reports;

/// <summary>Lays out a legend in centred rows above its charts, where it can cover no data.</summary>
internal static class Legend
{
    private const double Size = 14;
    private const double RowHeight = 21;
    private const double Sample = 26;
    private const double Gap = 18;

    /// <summary>Adds the legend to the shapes, and returns its height.</summary>
    public static double Draw(ImmutableArray<Chart> charts, double top, double width, Wording wording, List<Shape> shapes)
    {
        var marks = charts
            .SelectMany(chart => chart.Marks)
            .Where(mark => mark.Label is not null)
            .Select(mark => mark with { Label = ChartPainter.Shortened(wording.Say(mark.Label!), (width - 80) / Size) })
            .DistinctBy(mark => TerminalRenderer.Plain(mark.Label!));
        var rows = Rows(marks, width - Gap);
        foreach (var (i, row) in rows.Index())
        {
            var place = new Point((width + Gap - row.Sum(WidthOf)) / 2, top + (i + 0.5) * RowHeight);
            foreach (var mark in row)
            {
                shapes.Add(SampleOf(mark, place));
                shapes.Add(
                    new Lettering(mark.Label!, place + new Point(Sample + 6, Lettering.Drop * Size), 0, Size, Colour.Black)
                );
                place += new Point(WidthOf(mark), 0);
            }
        }

        return rows.Count * RowHeight;
    }

    private static double WidthOf(Mark mark) => Sample + 6 + Size * TextRun.WidthOf(mark.Label!) + Gap;

    private static List<List<Mark>> Rows(IEnumerable<Mark> marks, double width)
    {
        var rows = new List<List<Mark>>();
        foreach (var mark in marks)
        {
            if (rows.Count == 0 || rows[^1].Sum(WidthOf) + WidthOf(mark) > width)
            {
                rows.Add([]);
            }

            rows[^1].Add(mark);
        }

        return rows;
    }

    private static Shape SampleOf(Mark mark, Point left)
    {
        var (right, half) = (left + new Point(Sample, 0), new Point(0, 5));
        return mark switch
        {
            Curve curve => new Outline([left, right], curve.Pen),
            Contour => new Outline([left, right], ChartPainter.ContourPen),
            Dots dots => new Disc(
                right - new Point(7, 0),
                dots.Radius,
                new Pen(dots.Colour, 1.5),
                dots.IsHollow ? Colour.White : dots.Colour
            ),
            _ => new Outline(
                [left - half, right - half, right + half, left + half],
                null,
                (mark as Ribbon)?.Colour ?? ((Bars)mark).Colour
            ),
        };
    }
}
