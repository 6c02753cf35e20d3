namespace EpiLang.Analysis;

/// <summary>
/// The exact threshold for a block whose radius has no formula. A non-negative K has radius below 1 exactly when every
/// leading principal minor of I - K is positive (Berman and Plemmons, Nonnegative Matrices, theorem 6.2.3).
/// </summary>
internal static class LeadingMinors
{
    /// <summary>The last minor has n! terms, so they are written out only up to this size.</summary>
    public const int LargestWrittenOut = 4;

    /// <summary>The minors of I - K, or null if K is too large to write them out.</summary>
    public static List<Expr>? Of(Matrix<Result> k) =>
        k.RowCount <= LargestWrittenOut && k.Entries.All(entry => entry.Formula is not null)
            ? Of(k.Map(entry => entry.Formula!))
            : null;

    public static List<Expr> Of(Matrix<Expr> k) =>
        [.. Enumerable.Range(1, k.RowCount).Select(size => Minor(k, [.. Enumerable.Range(0, size)]))];

    // Expansion along the last row keeps each minor in terms of the one before.
    private static Expr Minor(Matrix<Expr> k, ImmutableArray<int> columns)
    {
        var row = columns.Length - 1;
        Expr Term(int column, int position) =>
            ((row + position) % 2 == 0 ? 1 : -1)
            * ((row == column ? 1 : 0) - k[row, column])
            * Minor(k, columns.RemoveAt(position));

        return columns.IsEmpty ? Expr.One : Expr.Add(columns.Select(Term));
    }
}
