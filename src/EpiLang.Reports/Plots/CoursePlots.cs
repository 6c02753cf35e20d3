namespace EpiLang.Reports;

/// <summary>Outputs against time.</summary>
internal static class CoursePlots
{
    /// <summary>More outputs than this are not given a chart each.</summary>
    public const int MostCharts = 12;

    // A curve that stays below this share of another would be flat beside it.
    private const double SmallestVisibleShare = 1.0 / 30;
    private const int MostSizes = 3;
    private const int MostLabels = 28;
    private const int LongestDescription = 32;

    public static Scale Time { get; } = new(Phrase.Of($"time")) { IsTight = true };

    /// <summary>One run. Outputs of very different sizes get charts of their own, unless the scale is logarithmic.</summary>
    public static Plate Of(Model model, Course course, bool isLogarithmic = false)
    {
        var groups = isLogarithmic
            ?
            [
                [.. Enumerable.Range(0, course.Columns.Length)],
            ]
            : BySize(course);
        return new Plate([.. groups.Select(group => ChartOf(model, course, group, isLogarithmic))]);
    }

    /// <summary>A chart for each output, with a curve for each run.</summary>
    public static Plate Compared(Model model, IReadOnlyList<(Phrase Label, Course Course)> runs, bool isLogarithmic = false)
    {
        var isMany = runs.Count > Palette.Count;
        bool IsListed(int run) => runs.Count <= MostLabels / 2 || run == runs.Count - 1 || run % (runs.Count / 6) == 0;

        Chart ChartFor(string output, int column)
        {
            var curves = runs.Select((run, i) =>
                new Curve(
                    IsListed(i) ? run.Label : null,
                    PointsOf(run.Course, column),
                    isMany ? Palette.Ramp(i, runs.Count) : Palette.Nth(i)
                )
            );
            return new Chart(
                Time,
                Amount(Caption(model, output), isLogarithmic) with
                {
                    Floor = runs[0].Course.Noise,
                },
                [.. curves]
            );
        }

        return Plate.Grid(runs[0].Course.Columns.Take(MostCharts).Select(ChartFor));
    }

    /// <summary>An output, with its description if it is a name that has a short one.</summary>
    public static Phrase Caption(Model model, string output) =>
        DescriptionOf(model, output) is { Length: > 0 and <= LongestDescription } description
            ? Phrase.Of($"{Phrase.Typed(output)} ({description})")
            : Phrase.Typed(output);

    public static Scale Amount(Phrase title, bool isLogarithmic = false) =>
        new(title) { HasZero = true, IsLogarithmic = isLogarithmic };

    public static ImmutableArray<Point> PointsOf(Course course, int column) =>
        [.. course.Times.Zip(course.Values[column], (t, value) => new Point(t, value))];

    private static string? DescriptionOf(Model model, string output)
    {
        var name = model.Structure.Scope.Matches(output) is [var family] ? family.Name : null;
        return model.Compartments.FirstOrDefault(each => each.Name == name)?.Description
            ?? model.Parameters.FirstOrDefault(each => each.Name == name)?.Description;
    }

    private static Chart ChartOf(Model model, Course course, List<int> columns, bool isLogarithmic)
    {
        var isLabelled = columns.Count is > 1 and <= MostLabels;
        var isDescribed = columns.TrueForAll(i =>
            DescriptionOf(model, course.Columns[i]) is null or { Length: <= LongestDescription }
        );
        Phrase Label(string output) => isDescribed ? Caption(model, output) : Phrase.Typed(output);

        var curves = columns.Select(i => new Curve(
            isLabelled ? Label(course.Columns[i]) : null,
            PointsOf(course, i),
            Palette.Nth(i)
        ));
        var title = columns.Count == 1 ? Caption(model, course.Columns[columns[0]]) : Phrase.Of($"amount");
        return new Chart(Time, Amount(title, isLogarithmic) with { Floor = course.Noise }, [.. curves]);
    }

    private static List<List<int>> BySize(Course course)
    {
        var sizes = course
            .Values.Select(values => values.Where(double.IsFinite).Select(Math.Abs).DefaultIfEmpty().Max())
            .ToList();
        var groups = new List<List<int>>();
        foreach (var column in Enumerable.Range(0, sizes.Count).OrderByDescending(i => sizes[i]))
        {
            if (
                groups.Count == 0
                || (sizes[column] > 0 && sizes[column] < SmallestVisibleShare * sizes[groups[^1][0]] && groups.Count < MostSizes)
            )
            {
                groups.Add([]);
            }

            groups[^1].Add(column);
        }

        groups.ForEach(group => group.Sort());
        return groups;
    }
}
