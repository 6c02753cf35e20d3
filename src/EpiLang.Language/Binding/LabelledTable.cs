using EpiLang.Data;

namespace EpiLang.Language;

/// <summary>
/// Reads a table as labels, as the cells of a family, or as a time series. Rows and columns are matched by label.
/// </summary>
/// <param name="table">The table.</param>
/// <param name="column">The column that the model names, if any.</param>
/// <param name="timeColumn">The column of times that the model names, if any.</param>
internal sealed class LabelledTable(Table table, string? column, string? timeColumn)
{
    /// <summary>The lines that a series passed over for lack of a value.</summary>
    public List<int> SkippedLines { get; } = [];

    /// <summary>The different texts of a column, in order.</summary>
    public List<string> Labels()
    {
        var position = column is null ? 0 : table.Column(column);
        if (table.Rows.FirstOrDefault(row => row[position].IsEmpty) is { } blank)
        {
            throw new TableException($"line {blank.Line} has no label", "give it one, or delete the line");
        }

        return table.Rows.Count is > 0 and <= Limits.Labels * 10
            ? [.. table.Rows.Select(row => row[position].Text).DistinctBy(Cell.Key)]
            : throw new TableException($"there are {table.Rows.Count} rows of labels", "give the file one row for each label");
    }

    /// <summary>The numbers of a family, in row order.</summary>
    public Expr[] Cells(ImmutableArray<IndexSet> dimensions)
    {
        var isMatrix =
            column is null && dimensions.Length == 2 && !(table.Width == 3 && table.Rows.Count > dimensions[0].Labels.Length);
        var (byRow, across) = isMatrix ? (dimensions[..1], dimensions[1]) : (dimensions, null);
        var valueColumns = across is null ? [ValueColumn(byRow.Length)] : ColumnsOf(across, table.Width - across.Labels.Length);
        var labelColumns = LabelColumns(byRow, valueColumns);
        var rows = labelColumns is null ? InOrder(byRow) : ByLabel(byRow, labelColumns);
        return [.. rows.SelectMany(row => valueColumns.Select(position => Number(row, position)))];
    }

    /// <summary>The series of an input: one, or one for each label of its index.</summary>
    public List<Series> Series(IndexSet? across, bool isStepwise)
    {
        var time = table.TimeColumn(timeColumn);
        var (times, origin) = table.Times(time);
        var order = Enumerable.Range(0, times.Count).OrderBy(i => times[i]).ToList();
        if (
            order.Skip(1).Where((row, i) => times[row] == times[order[i]]).Select(row => table.Rows[row]).FirstOrDefault() is
            { } repeat
        )
        {
            throw new TableException(
                $"the time `{repeat[time].Text}` on line {repeat.Line} is there twice",
                across is null
                    ? "give each time one row; for a jump, declare the input `stepwise`"
                    : $"give each time one row, with a column for each label of `{across.Name}`"
            );
        }

        var columns =
            across is not null ? ColumnsOf(across, 1)
            : column is null && table.Width == 2 ? [1 - time]
            : [ValueColumn(1)];
        return columns.ConvertAll(position =>
        {
            var known = order.FindAll(i => !table.Rows[i][position].IsMissing);
            SkippedLines.AddRange(order.Except(known).Select(i => table.Rows[i].Line));
            return known.Count == 0 || position == time
                ? throw new TableException(
                    "there are no values beside the times",
                    "give the file a column of times and a column of values"
                )
                : new Series(
                    [.. known.Select(i => times[i])],
                    [.. known.Select(i => Number(table.Rows[i], position).ToDouble())],
                    isStepwise
                )
                {
                    Origin = origin,
                };
        });
    }

    private static Dictionary<string, int> Positions(IndexSet index) =>
        index
            .Labels.Select((label, i) => KeyValuePair.Create(Cell.Key(Spelling.Fold(label)), i))
            .DistinctBy(pair => pair.Key)
            .ToDictionary();

    private static int PositionIn(Dictionary<string, int> positions, IndexSet index, Cell cell) =>
        index.ValueOf(cell.Text) - index.First ?? positions.GetValueOrDefault(Cell.Key(Spelling.Fold(cell.Text)), -1);

    private Expr Number(Row row, int position) =>
        Rational.ParseDecimal(table.Number(row, position)) is { } value && double.IsFinite(value.ToDouble())
            ? Expr.Number(value)
            : throw new TableException(
                $"the number on line {row.Line} is too large or too small",
                "use a number between 1e-300 and 1e300"
            );

    private int ValueColumn(int labelCount) =>
        column is not null ? table.Column(column)
        : table.Width <= labelCount + 1 ? table.Width - 1
        : throw new TableException(
            $"there are {table.Width} columns",
            $"name the one with the values, as in `csv(\"…\", \"{table.Header?[table.Width - 1].Text}\")`"
        );

    private List<int> ColumnsOf(IndexSet index, int firstColumn)
    {
        if (table.Header is not { } header)
        {
            return firstColumn == 0 ? [.. Enumerable.Range(0, table.Width)] : throw WrongCount("column", table.Width, index);
        }

        var positions = Positions(index);
        var found = Enumerable.Range(0, table.Width).Reverse().ToLookup(i => PositionIn(positions, index, header[i]));
        if (
            found[-1]
                .Where(i => i > 0 && !Table.TimeHeaders.Contains(Cell.Key(header[i].Text)))
                .Select(i => header[i].Text)
                .LastOrDefault() is
            { } stranger
        )
        {
            throw new TableException(
                $"the column \"{stranger}\" is not a label of `{index.Name}`",
                $"its labels are {Prose.List(index.Labels)}"
            );
        }

        return
        [
            .. index.Labels.Select(
                (label, i) =>
                    found[i].Count(position => position > 0) > 1
                        ? throw new TableException($"there are two columns for `{label}`", "delete one of them")
                    : found[i].Any() ? found[i].First()
                    : throw new TableException(
                        $"there is no column for `{label}`",
                        $"give the file a column for each label of `{index.Name}`"
                    )
            ),
        ];
    }

    // The column headed by the index's name, or else the next one that is free. Null if the table has no labels at all.
    private List<int>? LabelColumns(ImmutableArray<IndexSet> dimensions, List<int> valueColumns)
    {
        var free = Enumerable.Range(0, table.Width).Except(valueColumns).ToList();
        var named = dimensions
            .Select(index => dimensions.Count(other => other == index) == 1 ? table.Find(index.Name) : null)
            .ToList();
        free.RemoveAll(position => named.Contains(position));

        // A spreadsheet or R may have put a column of row numbers before the labels.
        var chosen = new List<int>();
        foreach (var (index, given) in dimensions.Zip(named))
        {
            var positions = Positions(index);
            var fitting = free.Except(chosen)
                .Where(position => table.Rows.Any(row => PositionIn(positions, index, row[position]) >= 0));
            chosen.Add(given ?? fitting.Concat(free.Except(chosen)).FirstOrDefault(-1));
        }

        return chosen.Contains(-1) ? null : chosen;
    }

    private IReadOnlyList<Row> InOrder(ImmutableArray<IndexSet> dimensions) =>
        dimensions switch
        {
            [] when table.Rows.Count == 1 => table.Rows,
            [var index] => table.Rows.Count == index.Labels.Length
                ? table.Rows
                : throw WrongCount("row", table.Rows.Count, index),
            _ => throw new TableException(
                "there is not one column of labels for each index",
                "give each row its labels, and then its value"
            ),
        };

    private Row[] ByLabel(ImmutableArray<IndexSet> dimensions, List<int> labelColumns)
    {
        var positions = dimensions.Select(Positions).ToList();
        var rows = new Row[dimensions.Aggregate(1, (size, index) => size * index.Labels.Length)];
        foreach (var row in table.Rows)
        {
            var offset = 0;
            for (var i = 0; i < dimensions.Length; i++)
            {
                var (index, cell) = (dimensions[i], row[labelColumns[i]]);
                offset = PositionIn(positions[i], index, cell) is >= 0 and var position
                    ? offset * index.Labels.Length + position
                    : throw new TableException(
                        $"`{cell.Text}` on line {row.Line} is not a label of `{index.Name}`",
                        $"its labels are {Prose.List(index.Labels)}"
                    );
            }

            rows[offset] = rows[offset] is not { } earlier
                ? row
                : throw new TableException(
                    $"line {row.Line} is for the same cell as line {earlier.Line}",
                    "give each cell one row"
                );
        }

        var whole = new Family(DeclarationKind.Parameter, Symbol.Named(""), dimensions, null!);
        return Array.IndexOf(rows, null) is >= 0 and var gap
            ? throw new TableException(
                $"there is no row for {(dimensions.IsEmpty ? "the value" : whole.Cells[gap].Name)}",
                "give each cell a row, with 0 if need be"
            )
            : rows;
    }

    private static TableException WrongCount(string what, int count, IndexSet index) =>
        new(
            $"there are {Prose.Count(count, what)}, but `{index.Name}` has {Prose.Count(index.Labels.Length, "label")}",
            $"give the file one {what} for each label"
        );
}
