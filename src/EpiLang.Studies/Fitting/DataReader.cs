using System.Globalization;
using EpiLang.Data;

namespace EpiLang.Studies;

/// <summary>Which part of a table to fit.</summary>
internal sealed record DataSelection
{
    /// <summary>Each column, or <c>diff(column)</c> for its changes, with the output that it observes.</summary>
    public required List<(string Column, string Output)> Observe { get; init; }

    /// <summary>Columns, each with the text that a row must have there.</summary>
    public List<(string Column, string Text)> Where { get; init; } = [];

    public string? TimeColumn { get; init; }

    /// <summary>The date that is time 0.</summary>
    public DateTime? Start { get; init; }

    /// <summary>The first and the last time to use: a <see cref="DateTime"/>, a <see cref="double"/> or null.</summary>
    public (object? From, object? To) Window { get; init; }

    public TableOptions Table { get; init; } = new();
}

/// <summary>Reads observations from a table.</summary>
internal sealed class DataReader
{
    private readonly Table table;
    private readonly DataSelection selection;
    private readonly List<(double Time, Row Row)> rows;
    private readonly DateTime? origin;

    /// <exception cref="TableException">The table is not as the selection needs.</exception>
    private DataReader(byte[] bytes, DataSelection selection, Model model)
    {
        (this.selection, table) = (selection, new Table(bytes, selection.Table));
        var (times, first) = table.Times(table.TimeColumn(selection.TimeColumn));
        var filters = selection.Where.ConvertAll(filter => (Column: table.Column(filter.Column), Key: Cell.Key(filter.Text)));
        rows =
        [
            .. times
                .Zip(table.Rows)
                .Where(each => filters.TrueForAll(filter => Cell.Key(each.Second[filter.Column].Text) == filter.Key))
                .OrderBy(each => each.First),
        ];
        if (
            first is null
            && (selection.Start ?? selection.Window.From as DateTime? ?? selection.Window.To as DateTime?) is not null
        )
        {
            throw new TableException(
                "its times are numbers, but an option gives a date",
                "give numbers, or name a column of dates with `--time`"
            );
        }

        origin = first is null ? null : OriginOf(model, first.Value);
        var shift = (first - origin)?.TotalDays ?? 0;
        rows = rows.ConvertAll(each => (each.Time + shift, each.Row));
    }

    /// <exception cref="ModelException">The table is not as the selection needs.</exception>
    public static (FitData Data, List<Diagnostic> Warnings) Read(string file, byte[] bytes, DataSelection selection, Model model)
    {
        try
        {
            model.RequireValues([model.StartTime]);
            return new DataReader(bytes, selection, model).Select(model.Values.ValueOf(model.StartTime));
        }
        catch (TableException exception)
        {
            // The reader's advice is worded for csv(…), whose options are flags here.
            var fix = System.Text.RegularExpressions.Regex.Replace(exception.Fix, "`(\\w+) = \"([^\"]*)\"`", "`--$1 $2`");
            throw new ModelException(FitErrors.BadData(file, exception.Message, fix));
        }
    }

    // The model's own dated inputs fix the calendar. Otherwise time 0 is the start, or else the first date that is used.
    private DateTime OriginOf(Model model, DateTime first)
    {
        var fixedByInputs = model.Inputs.Select(input => input.Series.Origin).FirstOrDefault(date => date is not null);
        if (fixedByInputs is { } date && selection.Start is { } start && start != date)
        {
            throw new TableException(
                $"the model's inputs have time 0 on {Prose.Date(date)}",
                "leave out `--start`, or give that date to the inputs' `start` option"
            );
        }

        var dates = rows.Select(each => first.AddDays(each.Time)).Where(each => !(each < (selection.Window.From as DateTime?)));
        return fixedByInputs ?? selection.Start ?? dates.FirstOrDefault(first);
    }

    private double? TimeOf(object? limit) => limit is DateTime date ? (date - origin!.Value).TotalDays : (double?)limit;

    private (FitData Data, List<Diagnostic> Warnings) Select(double start)
    {
        var (from, to) = (
            TimeOf(selection.Window.From) ?? double.NegativeInfinity,
            TimeOf(selection.Window.To) ?? double.PositiveInfinity
        );
        var chosen = Enumerable
            .Range(0, rows.Count)
            .Where(i => rows[i].Time >= from && rows[i].Time <= to)
            .ToLookup(i => rows[i].Time >= start);
        if (chosen[true].ToList() is not [var first, ..] used)
        {
            throw new TableException("no row is left to fit", "check `--from`, `--to`, `--start` and `--where`");
        }

        if (used.Find(i => i > 0 && rows[i].Time == rows[i - 1].Time) is > 0 and var twin)
        {
            throw new TableException(
                $"lines {rows[twin - 1].Row.Line} and {rows[twin].Row.Line} have the same time",
                "choose one set of rows, as in `--where Country=Indonesia`"
            );
        }

        // The row before the window is no observation, but the first incidence is counted from it.
        var lead = first > 0 && rows[first - 1].Time >= start ? 1 : 0;
        var series = selection.Observe.Select(each => new ObservedSeries(
            each.Column,
            each.Output,
            [.. Enumerable.Repeat(double.NaN, lead), .. used.Select(ValuesOf(each.Column))]
        ));
        var data = new FitData([.. rows[(first - lead)..(used[^1] + 1)].Select(each => each.Time)], [.. series])
        {
            Origin = origin,
        };
        return (data, chosen[false].Any() ? [FitWarnings.BeforeStart(chosen[false].Count())] : []);
    }

    private Func<int, double> ValuesOf(string name)
    {
        var isChange = table.Find(name) is null && name.StartsWith("diff(", StringComparison.Ordinal) && name.EndsWith(')');
        var column = table.Column(isChange ? name["diff(".Length..^1].Trim() : name);
        double ValueAt(int i) =>
            i < 0 || rows[i].Row[column].IsMissing
                ? double.NaN
                : double.Parse(table.Number(rows[i].Row, column), CultureInfo.InvariantCulture);

        return isChange ? i => ValueAt(i) - ValueAt(i - 1) : ValueAt;
    }
}
