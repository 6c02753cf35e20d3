namespace EpiLang.Data;

/// <summary>
/// The one reader of tables: delimited text in any common form, or a workbook, with its header found below any title.
/// </summary>
internal sealed class Table
{
    private const int LongestTitle = 20;

    private readonly Numerals numerals;
    private readonly TableOptions options;

    /// <exception cref="TableException">The file is not a table.</exception>
    public Table(byte[] bytes, TableOptions options)
    {
        this.options = options;
        var (rows, delimiter) = Workbook.Is(bytes)
            ? (Workbook.Read(bytes, options.Sheet), '\0')
            : DelimitedText.Read(TextDecoder.Decode(bytes));
        rows = WithoutTitle(
            WithoutMargin(rows.Count > 0 ? rows : throw new TableException("it is empty", "name a file with a table in it"))
        );
        Header = rows[0].Cells.All(Numerals.LooksNumeric) ? null : rows[0];
        Rows = Header is null ? rows : rows[1..];
        Width = rows[0].Cells.Count;
        if (Rows.FirstOrDefault(row => row.Cells.Count > Width) is { } wide)
        {
            throw new TableException(
                $"line {wide.Line} has {wide.Cells.Count} cells, but line {rows[0].Line} has {Width}",
                "give every column a header, and put quotes round a cell with a comma in it"
            );
        }

        numerals = new Numerals(Rows.SelectMany(row => row.Cells), options.Decimal, commasDelimit: delimiter == ',');
    }

    public static ImmutableArray<string> TimeHeaders { get; } = ["t", "time", "date", "day", "days", "tanggal", "hari", "waktu"];

    /// <summary>Null for a table that is all numbers.</summary>
    public Row? Header { get; }

    public IReadOnlyList<Row> Rows { get; }

    public int Width { get; }

    /// <summary>The position of a column, by its header; case and spaces do not matter.</summary>
    public int? Find(string name)
    {
        var matches = Enumerable
            .Range(0, Width)
            .Where(column => Header is not null && Cell.Key(Header[column].Text) == Cell.Key(name))
            .ToList();
        return matches.Count <= 1
            ? matches.Select(column => (int?)column).FirstOrDefault()
            : throw new TableException($"it has two columns \"{name}\"", "rename one of them");
    }

    public int Column(string name) =>
        Find(name)
        ?? throw new TableException(
            $"it has no column \"{name}\"",
            Header is null
                ? "give the table a header"
                : $"choose one of {string.Join(", ", Header.Cells.Select(cell => $"\"{cell.Text}\""))}"
        );

    /// <summary>The column of times: the one that is named, or one with a usual header, or else the first.</summary>
    public int TimeColumn(string? name) =>
        name is null ? TimeHeaders.Select(Find).FirstOrDefault(found => found is not null) ?? 0 : Column(name);

    /// <summary>A cell as a plain decimal.</summary>
    public string Number(Row row, int column) => numerals.Read(row[column], row.Line);

    /// <summary>A column of times: its numbers, or the days since its earliest date, which is then given too.</summary>
    public (List<double> Times, DateTime? Origin) Times(int column)
    {
        var isDated = Rows.Count > 0 && Dates.LooksLikeDate(Rows[0][column]);
        var numbers = isDated
            ? []
            : Rows.Select(row => double.Parse(Number(row, column), System.Globalization.CultureInfo.InvariantCulture)).ToList();

        // A spreadsheet that has lost a column's format leaves its dates as the days since 1899.
        var areSerials =
            numbers.Count > 0
            && Header is not null
            && Cell.Key(Header[column].Text) is "date" or "tanggal"
            && numbers.TrueForAll(number => number is > 10_000 and < 100_000);
        if (!isDated && !areSerials)
        {
            return (numbers, null);
        }

        var dates = isDated ? Dates.Read(Rows, column, options.Dates) : numbers.ConvertAll(DateTime.FromOADate);
        var first = dates.Min();
        return (dates.ConvertAll(date => (date - first).TotalDays), first);
    }

    private static List<Row> WithoutMargin(List<Row> rows)
    {
        var wide = rows.FindAll(row => row.Cells.Count(cell => !cell.IsEmpty) > 1);
        var margin = wide.Count == 0 ? 0 : wide.Min(row => row.Cells.TakeWhile(cell => cell.IsEmpty).Count());
        return margin == 0
            ? rows
            : [.. rows.Where(row => row.Cells.Count > margin).Select(row => row with { Cells = [.. row.Cells.Skip(margin)] })];
    }

    // A title is narrower than the table, or else is text above further text that has numbers below it.
    private static List<Row> WithoutTitle(List<Row> rows)
    {
        static bool HasData(Row row) => row.Cells.Any(cell => Numerals.LooksNumeric(cell) || Dates.LooksLikeDate(cell));

        var width = rows.CountBy(row => row.Cells.Count).MaxBy(count => (count.Value, count.Key)).Key;
        var first = rows.FindIndex(row => row.Cells.Count >= width);
        var lastText = rows.Take(LongestTitle)
            .Select((row, i) =>
                i > first
                && i + 1 < rows.Count
                && !HasData(row)
                && row.Cells.Count >= width
                && !row.Cells.Any(cell => cell is { IsMissing: true, IsEmpty: false })
                && HasData(rows[i + 1])
                && rows[first..i].Count(HasData) <= 1
                    ? i
                    : first
            )
            .Max();

        // A narrow header above wider rows is no title; the rows are at fault.
        var isHeaderAbove =
            first > 0
            && lastText == first
            && rows[first - 1].Cells.Count > 1
            && HasData(rows[first])
            && !rows[first][0].IsEmpty
            && !HasData(rows[first - 1])
            && rows[first].Line == rows[first - 1].Line + 1;
        return rows[(isHeaderAbove ? first - 1 : lastText)..];
    }
}
