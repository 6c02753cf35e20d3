namespace EpiLang.Reports;

/// <summary>Random runs against time: a few as they are, and many as ribbons.</summary>
internal static class SpreadPlots
{
    private const int MostTimes = 2000;

    public static Plate Of(Model model, RunSpread spread, List<int> incidences, bool isLogarithmic)
    {
        var stride = (int)spread.Times.Count / MostTimes + 1;
        Chart ChartFor(string name, int output)
        {
            var rows = Enumerable
                .Range(0, (int)spread.Times.Count)
                .Where(row => row % stride == 0 && (row > 0 || !incidences.Contains(output)))
                .ToList();
            var marks = spread.Runs <= Palette.Count ? Paths(spread, output, rows) : Ribbons(spread, output, rows);
            return new Chart(CoursePlots.Time, CoursePlots.Amount(CoursePlots.Caption(model, name), isLogarithmic), marks);
        }

        return Plate.Grid(spread.Outputs.Select(ChartFor));
    }

    private static ImmutableArray<Mark> Paths(RunSpread spread, int output, List<int> rows) =>
        [
            .. Enumerable
                .Range(0, spread.Runs)
                .Select(run => new Curve(
                    Phrase.Of($"run {run + 1}"),
                    [.. rows.Select(row => new Point(spread.Times[row], spread.Values(output, row)[run]))],
                    Palette.Nth(run) with
                    {
                        Width = 1.4,
                    }
                )),
        ];

    private static ImmutableArray<Mark> Ribbons(RunSpread spread, int output, List<int> rows)
    {
        rows = rows.FindAll(row => double.IsFinite(spread.Mean(output, row)));
        var quantiles = rows.ConvertAll(row => spread.Quantiles(output, row, 0.025, 0.25, 0.5, 0.75, 0.975));
        ImmutableArray<Point> Line(int level) =>
            [.. rows.Zip(quantiles, (row, values) => new Point(spread.Times[row], values[level]))];

        return
        [
            new Ribbon(Phrase.Of($"95% of the runs"), Line(0), Line(4), Palette.Blue with { Opacity = 0.18 }),
            new Ribbon(Phrase.Of($"50% of the runs"), Line(1), Line(3), Palette.Blue with { Opacity = 0.36 }),
            new Curve(Phrase.Of($"median"), Line(2), Palette.Nth(0)),
            new Curve(
                Phrase.Of($"mean"),
                [.. rows.Select(row => new Point(spread.Times[row], spread.Mean(output, row)))],
                Palette.Nth(2).Dashed() with
                {
                    Width = 1.5,
                }
            ),
        ];
    }
}
