namespace EpiLang.Reports;

/// <summary>The threshold of a block whose radius has no formula, by the leading minors of I - K.</summary>
internal static class ThresholdConditionSections
{
    public static IEnumerable<Block> Sections(ReproductionAnalysis analysis, int index, Abbreviations abbreviations)
    {
        var (block, positions) = (analysis.Blocks[index], analysis.Derivation!.Blocks[index]);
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
        if (analysis.Derivation.Symbolic is not { } symbolic || positions.Length > LeadingMinors.LargestWrittenOut)
        {
            return
            [
                .. blocks,
                new Paragraph($"It is below 1 exactly when every leading principal minor of {difference} is positive."),
            ];
        }

        var minors = LeadingMinors.Of(abbreviations.NameEntries(symbolic.K.Principal(positions).Map(entry => entry.ToExpr())));
        return
        [
            .. blocks,
            new Paragraph($"It is below 1 exactly when all the leading principal minors of {difference} are positive:"),
            new Display([.. minors.Select(minor => Phrase.Join(Notation.Greater, minor, Expr.Zero))]),
            .. abbreviations.Define(minors),
        ];
    }
}
