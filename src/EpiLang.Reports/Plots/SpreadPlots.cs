namespace EpiLang.Reports;

/// <summary>Random runs against time: a few as they are, and many as ribbons.</summary>
internal static class SpreadPlots
{
    private const int MostTimes = 2000;

    // More ribbons than this hide each other, and more labels than this crowd out the charts.
    private const int MostRibbons = 4;
    private const int MostLabels = 14;

    public static Plate Of(Model model, RunSpread spread, List<int> incidences, bool isLogarithmic)
    {
        Chart ChartFor(string name, int output)
        {
            var rows = RowsOf(spread, incidences.Contains(output));
            var marks = spread.Runs <= Palette.Count ? Paths(spread, output, rows) : Ribbons(spread, output, rows);
            return new Chart(CoursePlots.Time, CoursePlots.Amount(CoursePlots.Caption(model, name), isLogarithmic), marks);
        }

        return Plate.Grid(spread.Outputs.Select(ChartFor));
    }

    /// <summary>For each output, the paths or else the median of one of several sets of runs, in its own colour.</summary>
    public static List<List<Mark>> OneOfSeveral(RunSpread spread, List<int> incidences, Phrase label, int position, int count)
    {
        var pen = count > Palette.Count ? Palette.Ramp(position, count) : Palette.Nth(position);
        var shown = count <= MostLabels || position == count - 1 || position % (count / 6) == 0 ? label : null;
        List<Mark> MarksOf(int output)
        {
            var rows = RowsOf(spread, incidences.Contains(output));
            if (spread.Runs <= Palette.Count)
            {
                var (paths, thin) = (Paths(spread, output, rows).Cast<Curve>(), pen with { Width = 1.4 });
                return [.. paths.Select((path, run) => new Curve(run == 0 ? shown : null, path.Points, thin))];
            }

            var lines = QuantileLines(spread, output, rows, 0.025, 0.5, 0.975);
            var (median, shade) = (new Curve(shown, lines[1], pen), pen.Colour with { Opacity = 0.18 });
            return count <= MostRibbons ? [new Ribbon(null, lines[0], lines[2], shade), median] : [median];
        }

        return [.. Enumerable.Range(0, spread.Outputs.Length).Select(MarksOf)];
    }

    /// <summary>A chart for each output, from what <see cref="OneOfSeveral"/> gave for each set of runs.</summary>
    public static Plate Compared(
        Model model,
        ImmutableArray<string> outputs,
        List<List<List<Mark>>> sets,
        int runs,
        bool isLogarithmic
    )
    {
        var grey = Palette.Nth(0) with { Colour = Colour.Grey };
        List<Mark> key = runs <= Palette.Count ? [] : [new Curve(Phrase.Of($"median"), [], grey)];
        if (key.Count > 0 && sets.Count <= MostRibbons)
        {
            key.Add(new Ribbon(Phrase.Of($"95% of the runs"), [], [], Colour.Grey with { Opacity = 0.3 }));
        }

        Chart ChartFor(string name, int output) =>
            new(
                CoursePlots.Time,
                CoursePlots.Amount(CoursePlots.Caption(model, name), isLogarithmic),
                [.. sets.SelectMany(set => set[output]).OrderBy(mark => mark is Curve), .. key]
            );

        return Plate.Grid(outputs.Select(ChartFor));
    }

    // An incidence has no interval before the start.
    private static List<int> RowsOf(RunSpread spread, bool isIncidence)
    {
        var stride = (int)spread.Times.Count / MostTimes + 1;
        return [.. Enumerable.Range(0, (int)spread.Times.Count).Where(row => row % stride == 0 && (row > 0 || !isIncidence))];
    }

    private static List<ImmutableArray<Point>> QuantileLines(RunSpread spread, int output, List<int> rows, params double[] levels)
    {
        rows = rows.FindAll(row => double.IsFinite(spread.Mean(output, row)));
        var quantiles = rows.ConvertAll(row => spread.Quantiles(output, row, levels));
        ImmutableArray<Point> Line(int level) =>
            [.. rows.Zip(quantiles, (row, values) => new Point(spread.Times[row], values[level]))];

        return [.. Enumerable.Range(0, levels.Length).Select(Line)];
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
        var lines = QuantileLines(spread, output, rows, 0.025, 0.25, 0.5, 0.75, 0.975);
        return
        [
            new Ribbon(Phrase.Of($"95% of the runs"), lines[0], lines[4], Palette.Blue with { Opacity = 0.18 }),
            new Ribbon(Phrase.Of($"50% of the runs"), lines[1], lines[3], Palette.Blue with { Opacity = 0.36 }),
            new Curve(Phrase.Of($"median"), lines[2], Palette.Nth(0)),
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
