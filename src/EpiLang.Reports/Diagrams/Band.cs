namespace EpiLang.Reports;

/// <summary>
/// The layout of one connected population, in columns from left to right, after Sugiyama, Tagawa and Toda (1981). Each label has a
/// place of its own in a column, and arrows bend only between columns, so nothing can overlap.
/// </summary>
internal sealed class Band
{
    private const double LeastGutter = 8;
    private const double WidestGutter = 44;

    private readonly FlowGraph graph;
    private readonly Dictionary<int, int> ranks = [];
    private readonly HashSet<Arrow> backward = [];
    private readonly List<Arrow> arrows;
    private readonly List<(double Left, double Right)> columns = [];

    public Band(FlowGraph graph, IReadOnlyList<int> members)
    {
        this.graph = graph;
        arrows = [.. graph.Arrows.Where(arrow => members.Contains(arrow.From)).OrderBy(arrow => arrow.To)];
        Rank(members);

        // A long way back, such as the loss of immunity, goes over the top if nothing is in the way at either end.
        Overhead = [.. backward.Where(arrow => Span(arrow) > 1).OrderBy(Span)];
        do
        {
            Arrange(members);
        } while (Overhead.RemoveAll(arrow => !IsTopmost(Boxes[arrow.From]) || !IsTopmost(Boxes[arrow.To])) > 0);

        MeasureColumns();
    }

    /// <summary>The stop of each box, by the box's position in the graph.</summary>
    public Dictionary<int, Stop> Boxes { get; } = [];

    /// <summary>The stops of each arrow that goes through the columns, from its source to its target.</summary>
    public Dictionary<Arrow, List<Stop>> Routes { get; } = [];

    /// <summary>The other arrows, the shortest first.</summary>
    public List<Arrow> Overhead { get; }

    public IEnumerable<Stop> Stops => Boxes.Values.Concat(Routes.Values.SelectMany(route => route[1..^1]));

    public double Width => columns[^1].Right;

    public (double Left, double Right) Sides(Stop stop) => columns[stop.Column];

    public Point Centre(Stop stop) => new((Sides(stop).Left + Sides(stop).Right) / 2, stop.Y);

    private int Span(Arrow arrow) => Math.Abs(ranks[arrow.From] - ranks[arrow.To]);

    private bool IsTopmost(Stop box) => !Stops.Any(other => other.Column == box.Column && other.Y < box.Y);

    // A depth-first search in the order of the declarations finds the arrows that close cycles. The rest lead to the right.
    private void Rank(IReadOnlyList<int> members)
    {
        var (open, finished) = (new HashSet<int>(), new List<int>());
        void Visit(int box)
        {
            if (!finished.Contains(box) && open.Add(box))
            {
                var leaving = arrows.FindAll(arrow => arrow.From == box);
                backward.UnionWith(leaving.Where(arrow => open.Contains(arrow.To)));
                leaving.ForEach(arrow => Visit(arrow.To));
                open.Remove(box);
                finished.Add(box);
            }
        }

        members.OrderBy(box => graph.Boxes[box].IsInfected ? 1 : 0).ToList().ForEach(Visit);
        foreach (var box in Enumerable.Reverse(finished))
        {
            ranks[box] = arrows
                .Except(backward)
                .Where(arrow => arrow.To == box)
                .Select(arrow => ranks[arrow.From] + 1)
                .DefaultIfEmpty()
                .Max();
        }
    }

    private void Arrange(IReadOnlyList<int> members)
    {
        Routes.Clear();
        foreach (var box in members)
        {
            Boxes[box] = BoxPainter.StopFor(graph.Boxes[box], 2 * ranks[box]);
        }

        foreach (var arrow in arrows.Except(Overhead))
        {
            var isBack = backward.Contains(arrow);
            var (left, right) = isBack ? (Boxes[arrow.To], Boxes[arrow.From]) : (Boxes[arrow.From], Boxes[arrow.To]);
            List<Stop> route = [left, .. Between(left.Column, right.Column, arrow.Rate, weight: isBack ? 0.1 : 0.2), right];
            foreach (var (before, after) in route.Zip(route.Skip(1)))
            {
                before.Right.Add(after);
                after.Left.Add(before);
            }

            Routes[arrow] = isBack ? [.. Enumerable.Reverse(route)] : route;
        }

        Tracks.Place([.. Stops]);
    }

    private static IEnumerable<Stop> Between(int left, int right, Expr rate, double weight)
    {
        var labelled = (left + right - 1) / 2 | 1;
        return Enumerable
            .Range(left + 1, right - left - 1)
            .Select(column =>
                column == labelled
                    ? new Stop(column, Ink.WidthOf(rate) / 2 + 3, Ink.LabelHeight, below: 2) { Weight = weight }
                    : new Stop(column, reach: 0, above: 3, below: 3) { Weight = weight }
            );
    }

    // A gutter is as wide as its steepest arrow needs.
    private void MeasureColumns()
    {
        var x = 0.0;
        foreach (var column in Stops.GroupBy(stop => stop.Column).OrderBy(column => column.Key))
        {
            var climb = column.SelectMany(stop => stop.Left.Select(other => Math.Abs(stop.Y - other.Y))).DefaultIfEmpty().Max();
            x += column.Key == 0 ? 0 : Math.Clamp(climb == 0 ? 0 : 16 + 0.25 * climb, LeastGutter, WidestGutter);
            columns.Add((x, x += 2 * column.Max(stop => stop.Reach)));
        }
    }
}
