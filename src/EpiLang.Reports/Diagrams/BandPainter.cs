namespace EpiLang.Reports;

/// <summary>Draws the boxes and arrows of a band.</summary>
internal sealed class BandPainter
{
    private const double PortGap = 10;
    private const double Corner = 10;

    private readonly FlowGraph graph;
    private readonly Band band;
    private readonly Dictionary<Arrow, double> lanes = [];

    public BandPainter(FlowGraph graph, Band band)
    {
        (this.graph, this.band) = (graph, band);
        foreach (var arrow in band.Overhead)
        {
            var (first, last) = ColumnsOf(arrow);
            var beneath = band.Stops.Where(stop => stop.Column >= first && stop.Column <= last).Select(stop => stop.Top);
            var lower = lanes
                .Where(lane => ColumnsOf(lane.Key) is var (from, to) && from <= last && to >= first)
                .Select(lane => lane.Value - Ink.LabelHeight + 6);
            lanes[arrow] = beneath.Concat(lower).Min() - 20;
        }
    }

    public double Top => lanes.Values.Select(lane => lane - Ink.LabelHeight).Concat(band.Stops.Select(stop => stop.Top)).Min();

    public double Bottom => band.Stops.Max(stop => stop.Bottom);

    public double Margin => band.Boxes.Where(box => box.Value.Column == 0).Max(box => BoxPainter.Margin(graph.Boxes[box.Key]));

    /// <param name="origin">Where the band's own origin goes.</param>
    public IEnumerable<Shape> Paint(Point origin) =>
        [
            .. band.Routes.SelectMany(route => Through(route.Key, route.Value, origin)),
            .. band.Overhead.SelectMany(arrow => Over(arrow, origin)),
            .. band.Boxes.SelectMany(box =>
                BoxPainter.Paint(graph.Boxes[box.Key], origin + band.Centre(box.Value), box.Value.Column == 0)
            ),
        ];

    private (int First, int Last) ColumnsOf(Arrow arrow) => (band.Boxes[arrow.To].Column, band.Boxes[arrow.From].Column);

    private Shape[] Through(Arrow arrow, List<Stop> route, Point origin)
    {
        var (start, end) = (Port(arrow.From, route[1]), Port(arrow.To, route[^2]));
        var path = new List<Point> { start };
        foreach (var (from, to) in route.Zip(route.Skip(1)))
        {
            var (exit, entry) =
                to.Column > from.Column
                    ? (band.Sides(from).Right, band.Sides(to).Left)
                    : (band.Sides(from).Left, band.Sides(to).Right);
            var (a, d) = (new Point(exit, path[^1].Y), new Point(entry, to == route[^1] ? end.Y : to.Y));

            // The head needs a straight stretch.
            d = to == route[^1] && Math.Abs(d.X - end.X) < 8 ? d with { X = end.X - 8 * Math.Sign(entry - exit) } : d;
            var pull = new Point((d.X - a.X) / 2, 0);
            path.AddRange(a.Y == d.Y ? [] : Ink.Curve(a, a + pull, d - pull, d));
        }

        var label = band.Centre(route[1..^1].MaxBy(stop => stop.Reach)!) - new Point(0, 8);
        return
        [
            .. Ink.Arrow([.. path.Append(end).Select(point => origin + point)], Ink.Strong),
            Ink.Label(arrow.Rate, origin + label, 0.5, Ink.Strong),
        ];
    }

    // The arrows on one side of a box keep their order, and one that is level with it keeps the middle.
    private Point Port(int box, Stop neighbour)
    {
        var stop = band.Boxes[box];
        var isRight = neighbour.Column > stop.Column;
        var side = Math.Sign(neighbour.Y - stop.Y);
        var alike = (isRight ? stop.Right : stop.Left)
            .Where(other => Math.Sign(other.Y - stop.Y) == side)
            .OrderBy(other => Math.Abs(other.Y - stop.Y))
            .ToList();
        var gap = Math.Min(PortGap, (BoxPainter.HalfHeight - 3) / alike.Count);
        return band.Centre(stop)
            + new Point((isRight ? 1 : -1) * BoxPainter.HalfWidth(graph.Boxes[box]), side * gap * (alike.IndexOf(neighbour) + 1));
    }

    private Shape[] Over(Arrow arrow, Point origin)
    {
        var (start, end) = (origin + TopPort(arrow.From, arrow), origin + TopPort(arrow.To, arrow));
        var (right, left) = (start with { Y = origin.Y + lanes[arrow] }, end with { Y = origin.Y + lanes[arrow] });
        var (down, across) = (new Point(0, Corner), new Point(Corner, 0));
        List<Point> path =
        [
            start,
            .. Ink.Curve(right + down, right, right, right - across),
            .. Ink.Curve(left + across, left, left, left + down),
            end,
        ];
        return [.. Ink.Arrow(path, Ink.Strong), Ink.Label(arrow.Rate, 0.5 * (left + right) - new Point(0, 8), 0.5, Ink.Strong)];
    }

    // Arrows that share the top of a box are nested, the longest outermost.
    private Point TopPort(int box, Arrow arrow)
    {
        List<Arrow> order =
        [
            .. band.Overhead.Where(each => each.From == box),
            .. band.Overhead.Where(each => each.To == box).Reverse(),
        ];
        var gap = Math.Min(9, 18.0 / order.Count);
        return band.Centre(band.Boxes[box])
            + new Point(gap * (order.IndexOf(arrow) - (order.Count - 1) / 2.0), -BoxPainter.HalfHeight);
    }
}
