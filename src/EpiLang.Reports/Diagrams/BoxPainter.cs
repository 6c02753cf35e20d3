namespace EpiLang.Reports;

/// <summary>
/// Draws a box. Deaths leave below. Births arrive from the left in the first column, and else above, where a loop is too.
/// </summary>
internal static class BoxPainter
{
    public const double HalfHeight = 21;

    private const double NameSize = 20;
    private const double Stub = 26;

    // Births and loops keep this far from the middle of the top, where overhead arrows land.
    private const double Aside = 14;

    private static readonly Colour Tint = new(0xFBDDC7);

    public static double HalfWidth(Box box) => Math.Max(24, NameSize * TextRun.WidthOf(Phrase.From(box.Name)) / 2 + 9);

    public static Stop StopFor(Box box, int column)
    {
        var birthReach =
            box.Birth is null ? 0
            : column == 0 ? 0
            : Aside + 5 + Ink.WidthOf(box.Birth);
        var loopReach = box.Loop is null ? 0 : Aside + Ink.WidthOf(box.Loop);
        double[] reaches = [HalfWidth(box), Ink.WidthOf(box.Death) / 2, birthReach, loopReach];
        var above =
            box.Loop is not null ? Stub + Ink.LabelHeight - 4
            : birthReach > 0 ? Stub + 4
            : 2;
        return new Stop(column, reaches.Max(), HalfHeight + above, HalfHeight + (box.Death is null ? 2 : Stub + Ink.LabelHeight))
        {
            Weight = Stop.BoxWeight * (box.IsInfected ? 1.1 : 1),
        };
    }

    /// <summary>How much room a box in the first column needs to its left.</summary>
    public static double Margin(Box box) => box.Birth is null ? 0 : Stub + 10 + Ink.WidthOf(box.Birth);

    public static IEnumerable<Shape> Paint(Box box, Point centre, bool isFirst)
    {
        var (across, down) = (new Point(HalfWidth(box), 0), new Point(0, HalfHeight));
        return
        [
            new Outline(
                [centre - across - down, centre + across - down, centre + across + down, centre - across + down],
                Ink.Strong,
                box.IsInfected ? Tint : Colour.White
            ),
            new Lettering(Phrase.From(box.Name), centre + new Point(0, Lettering.Drop * NameSize), 0.5, NameSize, Colour.Black),
            .. box.Birth is null ? []
            : isFirst ? BirthFromLeft(box.Birth, centre - across)
            : BirthFromAbove(box.Birth, centre - down),
            .. box.Death is null ? [] : Death(box.Death, centre + down),
            .. box.Loop is null ? [] : Loop(box.Loop, centre - down),
        ];
    }

    private static Shape[] BirthFromLeft(Expr rate, Point side) =>
        [
            .. Ink.Arrow([side - new Point(Stub, 0), side], Ink.Faint),
            Ink.Label(rate, side + new Point(-Stub - 5, 4), 1, Ink.Faint),
        ];

    private static Shape[] BirthFromAbove(Expr rate, Point top) =>
        [
            .. Ink.Arrow([top - new Point(Aside, Stub), top - new Point(Aside, 0)], Ink.Faint),
            Ink.Label(rate, top - new Point(Aside + 5, 13), 1, Ink.Faint),
        ];

    private static Shape[] Death(Expr rate, Point bottom) =>
        [
            .. Ink.Arrow([bottom, bottom + new Point(0, Stub)], Ink.Faint),
            Ink.Label(rate, bottom + new Point(0, Stub + 15), 0.5, Ink.Faint),
        ];

    private static Shape[] Loop(Expr rate, Point top)
    {
        var (start, end, lift) = (top + new Point(Aside - 6, 0), top + new Point(Aside + 8, 0), new Point(0, -Stub));
        return
        [
            .. Ink.Arrow([.. Ink.Curve(start, start + lift, end + lift, end)], Ink.Strong),
            Ink.Label(rate, top + new Point(Aside - 4, -Stub - 1), 0, Ink.Strong),
        ];
    }
}
