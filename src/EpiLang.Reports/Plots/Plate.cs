namespace EpiLang.Reports;

/// <summary>Charts side by side, or one above another.</summary>
internal sealed record Plate(ImmutableArray<Chart> Charts, int Columns = 1) : IPicture
{
    private const double Width = 660;

    /// <summary>Whether all the charts have the same legend, which is then shown once.</summary>
    public bool SharesLegend { get; init; }

    public bool IsEmpty => Charts.All(ChartPainter.IsEmpty);

    public static Plate Of(Chart chart) => new([chart]);

    /// <summary>As many columns as leave each chart readable.</summary>
    public static Plate Grid(IEnumerable<Chart> charts)
    {
        ImmutableArray<Chart> all = [.. charts];
        return new Plate(
            all,
            all.Length switch
            {
                <= 1 => 1,
                2 or 3 or 4 => 2,
                _ => 3,
            }
        )
        {
            SharesLegend = true,
        };
    }

    public Drawing Draw(Wording wording)
    {
        var (shapes, top) = (new List<Shape>(), 4.0);
        var margins = Enumerable.Range(0, Columns).Select(column => MarginOf(column, wording)).ToList();
        foreach (var (i, row) in Charts.Chunk(Columns).Index())
        {
            if (i == 0 || !SharesLegend)
            {
                top += Legend.Draw(SharesLegend ? Charts : [.. row], top, Width, wording, shapes);
            }

            var height = row.Max(HeightOf);
            foreach (var (j, chart) in row.Index())
            {
                shapes.AddRange(
                    ChartPainter
                        .Paint(
                            chart,
                            new Point(j * Width / Columns, top),
                            new Point(Width / Columns, height),
                            wording,
                            margins[j]
                        )
                        .Shapes
                );
            }

            top += height;
        }

        return new Drawing(Width, top, [.. shapes]);
    }

    // Charts in one column have their axes in line. A rehearsal shows how much room the widest labels need.
    private double MarginOf(int column, Wording wording) =>
        Charts.Length <= Columns
            ? double.NaN
            : Charts
                .Where((_, i) => i % Columns == column)
                .Max(chart =>
                    ChartPainter.Paint(chart, default, new Point(Width / Columns, HeightOf(chart)), wording, double.NaN).Margin
                );

    private double HeightOf(Chart chart) =>
        chart.Y.Categories.Length > 0 ? 90 + 26 * chart.Y.Categories.Length
        : Charts.Length == 1 ? 380
        : Columns == 3 ? 210
        : 255;
}
