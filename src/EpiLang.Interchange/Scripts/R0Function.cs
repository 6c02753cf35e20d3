using EpiLang.Analysis;

namespace EpiLang.Interchange;

/// <summary>A script's R0: the formula, or else the spectral radius from the formulas of F and V, or else the number.</summary>
internal sealed class R0Function(Dialect dialect, ScriptPrinter printer)
{
    private const long LargestSize = 100_000;

    private readonly ScriptLayout layout = new(dialect);

    public IEnumerable<string> Body(ReproductionAnalysis? analysis, string? whyNone) =>
        analysis is null
            ? [layout.Comment(whyNone), layout.Return(printer.Print(Expr.Undefined))]
            : analysis.Notes.Select(layout.Comment).Concat(Calculation(analysis));

    private static IEnumerable<(int Row, int Column, Expr? Formula)> Entries(Matrix<Result> matrix) =>
        Enumerable
            .Range(0, matrix.RowCount)
            .SelectMany(i => Enumerable.Range(0, matrix.RowCount).Select(j => (Row: i, Column: j, matrix[i, j].Formula)))
            .Where(entry => entry.Formula is not { IsZero: true });

    private IEnumerable<string> Calculation(ReproductionAnalysis analysis) =>
        analysis switch
        {
            { R0.Formula: { Size: <= LargestSize } formula } => [layout.Return(printer.Print(formula))],
            { F: { } f, V: { } v }
                when Entries(f).Concat(Entries(v)).Sum(entry => entry.Formula?.Size ?? LargestSize) < LargestSize =>
            [
                layout.Comment($"The rows and columns are {string.Join(", ", analysis.Infected)}."),
                .. Filled("F", f),
                .. Filled("V", v),
                layout.Return(dialect.Radius),
            ],
            _ =>
            [
                layout.Comment("There is no formula. This is the value at the parameters above, and does not follow a change."),
                layout.Return(MathWriter.Decimal(analysis.R0.Value!.Value)),
            ],
        };

    private IEnumerable<string> Filled(string name, Matrix<Result> matrix) =>
        Entries(matrix)
            .Select(entry => layout.Assign(layout.Entry(name, entry.Row, entry.Column), printer.Print(entry.Formula!)))
            .Prepend(layout.Assign(name, Dialect.Fill(dialect.Zeros, matrix.RowCount)));
}
