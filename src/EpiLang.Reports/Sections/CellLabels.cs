namespace EpiLang.Reports;

internal static class CellLabels
{
    /// <summary>
    /// Rules know a cell by its position. This puts the label back, so that it reads <c>S[child]</c> and not <c>S[1]</c>.
    /// </summary>
    public static Expr WithLabels(this Expr expression, Model model) =>
        new Rewriter((node, _) =>
            node is Element cell && model.Structure.Scope.FamilyOf(cell.Table) is { } family
                ? Element.Of(cell.Table, cell.Subscripts.Zip(family.Dimensions, Label))
                : null
        ).Rewrite(expression);

    private static Expr Label(Expr subscript, IndexSet index) =>
        subscript is Constant position && !index.IsNumeric
            ? Symbol.Named(index.Labels[(int)position.Value.Numerator - index.First])
            : subscript;
}
