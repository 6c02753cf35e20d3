namespace EpiLang.Reports;

/// <summary>Bar charts of sensitivity, with the strongest parameter on top.</summary>
internal static class Tornadoes
{
    private const int MostBars = 24;

    /// <summary>The normalised indices of R0; null if none has a value other than 0.</summary>
    public static Plate? Of(ImmutableArray<SensitivityIndex> indices)
    {
        var shown = indices.Where(index => index.OfR0.Index.Value is < 0 or > 0).Take(MostBars).Reverse().ToList();
        var title = Phrase.Of($"sensitivity index of {Notation.R0}");
        var bars = Signed([.. shown.Select(index => index.OfR0.Index.Value!.Value)]);
        return shown.Count == 0
            ? null
            : Plate.Of(new Chart(CoursePlots.Amount(title), Names(shown.Select(index => index.Parameter)), bars));
    }

    /// <summary>For each output, PRCC beside Sobol's indices, with their confidence intervals.</summary>
    public static Plate Of(ImmutableArray<OutputSensitivity> outputs)
    {
        ImmutableArray<Chart> charts = [.. outputs.Take(CoursePlots.MostCharts).SelectMany(ChartsOf)];
        return new Plate(charts, Columns: charts[0].Y.NamesWidth > 5 ? 1 : 2) { SharesLegend = true };
    }

    private static IEnumerable<Chart> ChartsOf(OutputSensitivity output)
    {
        const double Apart = 0.19;
        var shown = output.Influences.OrderByDescending(each => Math.Abs(each.Prcc.Value)).Take(MostBars).Reverse().ToList();
        var (names, title) = (Names(shown.Select(each => Symbol.Named(each.Parameter))), Phrase.Typed(output.Output));
        var (prcc, first, total) = (
            shown.ConvertAll(each => each.Prcc),
            shown.ConvertAll(each => each.FirstOrder),
            shown.ConvertAll(each => each.Total)
        );
        yield return new Chart(
            CoursePlots.Amount(Phrase.Of($"PRCC")),
            names,
            [.. Signed(prcc.ConvertAll(each => each.Value)), .. Intervals(prcc, 0)],
            title
        );
        yield return new Chart(
            CoursePlots.Amount(Phrase.Of($"Sobol index")),
            names,
            [
                new Bars(Phrase.Of($"first order"), Ends(first, Apart), 2 * Apart, Palette.Nth(3).Colour),
                new Bars(Phrase.Of($"total"), Ends(total, -Apart), 2 * Apart, Palette.Orange),
                .. Intervals(first, Apart),
                .. Intervals(total, -Apart),
            ],
            title
        );
    }

    private static Scale Names(IEnumerable<Symbol> parameters) =>
        new(Phrase.Of($"parameter")) { Categories = Table.Row(parameters) };

    private static ImmutableArray<Point> Ends(List<Estimate> estimates, double shift) =>
        [.. estimates.Select((each, i) => new Point(each.Value, i + shift))];

    private static ImmutableArray<Mark> Signed(List<double> values)
    {
        var ends = values.Select((value, i) => new Point(value, i)).ToLookup(end => end.X > 0);
        return [new Bars(null, [.. ends[true]], 0.66, Palette.Red), new Bars(null, [.. ends[false]], 0.66, Palette.Blue)];
    }

    private static IEnumerable<Mark> Intervals(List<Estimate> estimates, double shift) =>
        estimates.Select((each, i) =>
            new Curve(
                Phrase.Of($"95% interval"),
                [new(each.Lower, i + shift), new(each.Upper, i + shift)],
                new Pen(Colour.Black, 1.4)
            )
        );
}
