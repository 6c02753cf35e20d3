namespace EpiLang.Reports;

/// <summary>The arrows and labels that a diagram is drawn with.</summary>
internal static class Ink
{
    public const double LabelSize = 15;
    public const double LabelHeight = 22;

    private const double HeadLength = 8;

    public static Pen Strong { get; } = new(Colour.Black, 1.3);

    /// <summary>For births and deaths.</summary>
    public static Pen Faint { get; } = new(new Colour(0x666666), 0.9);

    public static double WidthOf(Expr? label) => label is null ? 0 : LabelSize * TextRun.WidthOf(Phrase.From(label));

    public static Lettering Label(Expr text, Point baseline, double share, Pen pen) =>
        new(Phrase.From(text), baseline, share, LabelSize, pen.Colour);

    /// <summary>A line with a head at its end, which points along its last stretch.</summary>
    public static Shape[] Arrow(List<Point> path, Pen pen)
    {
        var (tip, from) = (path[^1], path.Last(point => (point - path[^1]).Length > 0.5));
        var along = HeadLength / (tip - from).Length * (tip - from);
        var across = 0.38 * new Point(-along.Y, along.X);
        var shaft = path.Take(path.FindLastIndex(point => (point - tip).Length > HeadLength) + 1).Append(tip - 0.9 * along);
        return [new Outline([.. shaft], pen), new Outline([tip, tip - along + across, tip - along - across], null, pen.Colour)];
    }

    /// <summary>Points along a cubic Bézier curve, its ends included.</summary>
    public static IEnumerable<Point> Curve(Point a, Point b, Point c, Point d)
    {
        const int Pieces = 14;
        return Enumerable.Range(0, Pieces + 1).Select(i => (double)i / Pieces).Select(s =>
            Math.Pow(1 - s, 3) * a + 3 * s * Math.Pow(1 - s, 2) * b + 3 * s * s * (1 - s) * c + Math.Pow(s, 3) * d
        );
    }
}
