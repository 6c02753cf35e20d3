namespace EpiLang.Reports;

/// <summary>The widths of a table's columns on a page, in ems. If they do not all fit, the widest share what the others leave.</summary>
internal sealed class TableLayout
{
    private const double Gap = 1.2;

    public TableLayout(Table table, double page)
    {
        var columns = table.AllRows.FirstOrDefault([]).Select((_, j) => table.AllRows.Select(row => row[j]).ToList()).ToList();
        Natural = columns.ConvertAll(cells => cells.Max(Widths.Of));
        var least = columns.ConvertAll(cells => cells.SelectMany(cell => cell.Parts).Select(Unbreakable).DefaultIfEmpty().Max());
        Fitted = [.. least];
        var (spare, left) = (Math.Max(0, page - Gap * columns.Count - least.Sum()), columns.Count);
        foreach (var j in Enumerable.Range(0, columns.Count).OrderBy(j => Natural[j] - least[j]))
        {
            Fitted[j] = Math.Min(Natural[j], least[j] + spare / left--);
            spare -= Fitted[j] - least[j];
        }

        Scale = Math.Min(1, page / (Fitted.Sum() + Gap * columns.Count - 0.01));
    }

    /// <summary>With nothing wrapped.</summary>
    public List<double> Natural { get; }

    public List<double> Fitted { get; }

    /// <summary>Below 1 if long names leave no other way to fit the page than smaller type.</summary>
    public double Scale { get; }

    private static double Unbreakable(Inline part) =>
        part switch
        {
            Words words => words.Text.Split(' ').Max(Widths.Of),
            Formula { Value: Symbol } or not Formula => Widths.Of(part),

            // Other formulas can be abbreviated down to a few of their names.
            _ => Math.Min(Widths.Of(part), 5 + 2 * ((Formula)part).Value.Symbols.Select(Widths.Of).DefaultIfEmpty().Max()),
        };
}
