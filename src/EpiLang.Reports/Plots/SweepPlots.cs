namespace EpiLang.Reports;

/// <summary>
/// The outputs of a sweep: curves along one parameter, a map over two, and a scatter against each of more, or of a sample.
/// </summary>
internal sealed class SweepPlots(Model model, SweepDigest digest, Func<Model, CompiledModel> compile)
{
    private const int MostScatterCharts = 18;

    private readonly List<double[]> rows = digest.Rows();

    private IEnumerable<int> Outputs =>
        Enumerable.Range(digest.ParameterCount, digest.Columns.Length - digest.ParameterCount).Take(CoursePlots.MostCharts);

    public Plate Compose()
    {
        var varied = digest.ParameterCount - (digest.HasRuns ? 1 : 0);
        var axes = Enumerable.Range(0, varied).Where(axis => Levels(axis).Length > 1).DefaultIfEmpty().ToList();
        return (digest.IsGrid, axes) switch
        {
            (true, [var only]) => Plate.Grid(Outputs.Select(output => Curves(only, null, output))),
            (true, [var x, var y]) when Math.Min(Levels(x).Length, Levels(y).Length) <= Palette.Count => Plate.Grid(
                Outputs.Select(output => Levels(x).Length >= Levels(y).Length ? Curves(x, y, output) : Curves(y, x, output))
            ),
            (true, [var x, var y]) => Maps(x, y),
            _ => Scatters(axes),
        };
    }

    private double[] Levels(int axis) => [.. rows.Select(row => row[axis]).Distinct().Order()];

    private Scale AxisOf(int column) =>
        new(CoursePlots.Caption(model, digest.Columns[column])) { IsTight = column < digest.ParameterCount };

    private bool IsR0(int column) =>
        Spelling.Fold(digest.Columns[column]) == Spelling.Fold("R0") && model.Structure.Scope.Matches("R0").Count == 0;

    private IEnumerable<Mark> Guides(int x, int output) =>
        IsR0(output) ? [ParameterPlots.LineAtOne(Levels(x)[0], Levels(x)[^1])] : [];

    private Chart Curves(int x, int? by, int output)
    {
        var marks = new List<Mark>();
        foreach (var (i, group) in rows.GroupBy(row => by is { } axis ? row[axis] : 0).Index())
        {
            var label = by is { } axis
                ? Phrase.Join(Notation.Equal, Phrase.Typed(digest.Columns[axis]), new Figure(group.Key, 5))
                : null;
            ImmutableArray<Point> points = [.. group.Select(row => new Point(row[x], row[output])).OrderBy(point => point.X)];
            marks.Add(new Curve(label, points, Palette.Nth(i)));
            marks.AddRange(points.Length <= 12 ? [new Dots(null, points, Palette.Nth(i).Colour, Radius: 2.5)] : []);
        }

        return new Chart(AxisOf(x), AxisOf(output), [.. marks, .. Guides(x, output)]);
    }

    private Plate Maps(int x, int y)
    {
        var (across, up) = (Levels(x), Levels(y));
        double[,] Grid(IEnumerable<double[]> source, int column)
        {
            var values = new double[across.Length, up.Length];
            foreach (var row in source)
            {
                values[Array.BinarySearch(across, row[x]), Array.BinarySearch(up, row[y])] = row[column];
            }

            return values;
        }

        var r0 = Outputs.FirstOrDefault(IsR0, -1) is >= 0 and var own
            ? Grid(rows, own)
            : Grid(ReproductionRows(), digest.ParameterCount);
        var crosses = r0.Cast<double>().Any(value => value < 1) && r0.Cast<double>().Any(value => value > 1);
        Mark[] contour = crosses ? [new Contour(ParameterPlots.Threshold, across, up, r0, Level: 1)] : [];
        var charts = Outputs.Select(output => new Chart(
            AxisOf(x),
            AxisOf(y),
            [new Field(AxisOf(output).Title, across, up, Grid(rows, output)), .. contour]
        ));
        return new Plate([.. charts]) { SharesLegend = true };
    }

    // A model without an R0 still has its map.
    private List<double[]> ReproductionRows()
    {
        try
        {
            var axes = Enumerable
                .Range(0, digest.ParameterCount)
                .Select(axis => Variation.List(digest.Columns[axis], Levels(axis)));
            return R0Grid.Over(model, [.. axes], compile);
        }
        catch (ModelException)
        {
            return [];
        }
    }

    private Plate Scatters(List<int> axes)
    {
        Chart Scatter(int x, int output)
        {
            var dots = new Dots(
                null,
                [.. rows.Select(row => new Point(row[x], row[output]))],
                Palette.Blue with
                {
                    Opacity = 0.45,
                },
                Radius: 1.8
            );
            return new Chart(AxisOf(x) with { IsTight = false }, AxisOf(output), [dots, .. Guides(x, output)]);
        }

        var charts = Outputs.SelectMany(output => axes.Select(x => Scatter(x, output))).Take(MostScatterCharts);
        return axes.Count is 2 or 3 ? Plate.Grid(charts) with { Columns = axes.Count } : Plate.Grid(charts);
    }
}
