namespace EpiLang.Reports;

/// <summary>
/// The exact threshold for a block whose radius has no formula. A non-negative K has radius below 1 exactly when every
/// leading principal minor of I - K is positive (Berman and Plemmons, Nonnegative Matrices, theorem 6.2.3).
/// </summary>
internal static class ThresholdCondition
{
    // The last minor has n! terms.
    private const int LargestWrittenOut = 4;

    public static IEnumerable<Block> Sections(ReproductionAnalysis analysis, int index, Abbreviations abbreviations)
    {
        var (block, positions) = (analysis.Blocks[index], analysis.Derivation.Blocks[index]);
        var name = Notation.Letter("K");
        List<Block> blocks =
        [
            new Heading($"Threshold"),
            new Paragraph(
                $"No closed form was found for the spectral radius of {name}, the next-generation matrix on {block.Entries}."
            ),
        ];
        if (block.Matrix.Entries.All(entry => entry.Value is not null))
        {
            blocks.Add(
                new MatrixBlock(name, block.Entries, block.Matrix.Map(Inline (entry) => new Figure(entry.Value!.Value, 6)))
            );
        }

        var difference = new Notation("I - K", "I - K", "<mi>I</mi><mo>−</mo><mi>K</mi>");
        if (analysis.Derivation.Symbolic is not { } symbolic || positions.Length > LargestWrittenOut)
        {
            return
            [
                .. blocks,
                new Paragraph($"It is below 1 exactly when every leading principal minor of {difference} is positive."),
            ];
        }

        var minors = Minors(abbreviations.NameEntries(symbolic.K.Principal(positions).Map(entry => entry.ToExpr())));
        return
        [
            .. blocks,
            new Paragraph($"It is below 1 exactly when all the leading principal minors of {difference} are positive:"),
            new Display([.. minors.Select(minor => Phrase.Join(Notation.Greater, minor, Expr.Zero))]),
            .. abbreviations.Define(minors),
        ];
    }

    /// <summary>The minors of I - K, or null if K is too large to write them out.</summary>
    public static List<Expr>? Minors(Matrix<Result> k) =>
        k.RowCount <= LargestWrittenOut && k.Entries.All(entry => entry.Formula is not null)
            ? Minors(k.Map(entry => entry.Formula!))
            : null;

    private static List<Expr> Minors(Matrix<Expr> k)
    {
        return [.. Enumerable.Range(1, k.RowCount).Select(size => Determinant([.. Enumerable.Range(0, size)]))];

        // Expansion along the last row keeps each minor in terms of the one before.
        Expr Determinant(ImmutableArray<int> columns) =>
            columns.IsEmpty
                ? Expr.One
                : Expr.Add(
                    columns.Select(
                        (column, position) =>
                        {
                            var row = columns.Length - 1;
                            var sign = (row + position) % 2 == 0 ? 1 : -1;
                            return sign * ((row == column ? 1 : 0) - k[row, column]) * Determinant(columns.RemoveAt(position));
                        }
                    )
                );
    }
}
