namespace EpiLang.Reports;

/// <summary>
/// What <c>epic r0</c> and <c>epic analyze</c> print for a model with many cells: results by name, and no matrices.
/// </summary>
internal static class LargeSections
{
    public static List<Block> Document(ReproductionAnalysis analysis) =>
        [
            ReproductionSections.Title(analysis.Model),
            .. Conclusion(analysis),
            .. Basis(analysis),
            .. ReproductionSections.Notes(analysis.Remarks),
        ];

    public static List<Block> Document(ModelAnalysis analysis) =>
        [
            ReproductionSections.Title(analysis.Model),
            .. FindingSections.Sections(analysis),
            .. Basis(analysis.Reproduction!),
            .. Sensitivity(analysis),
            .. ReproductionSections.Notes(analysis.Notes),
        ];

    public static IEnumerable<Block> Sensitivity(ModelAnalysis analysis)
    {
        var rows = analysis.Sensitivity.Select(index =>
            Table.Row(index.Parameter, index.OfR0.Index.Value is { } value ? new Figure(value, 6) : null)
        );
        return
        [
            new Heading($"Sensitivity of {Notation.R0}"),
            new Paragraph(
                $"Each index is the relative change for a relative change in the parameter, or in all the cells of a table together."
            ),
            new Table(Table.Head($"parameter", $"index"), [.. rows]),
        ];
    }

    private static IEnumerable<Block> Conclusion(ReproductionAnalysis analysis) =>
        [
            new Display(
                Phrase.Equation(
                    Notation.R0,
                    analysis.R0.Formula is { Size: <= 2 * Abbreviations.Comfortable } brief ? brief : null,
                    analysis.R0.Value
                )
            ),
            ReproductionSections.Verdict(analysis),
            .. ReproductionSections.Caution(analysis),
        ];

    public static IEnumerable<Block> Basis(ReproductionAnalysis analysis)
    {
        Expr NameOf(Symbol? cell) => cell is null ? Expr.Zero : analysis.Model.Structure.Scope.FamilyOf(cell)!.Symbol;

        var infected = analysis
            .Infected.GroupBy(NameOf)
            .Select(cells => cells.Count() == 1 ? Phrase.From(cells.Key) : Phrase.Of($"{cells.Key} ({cells.Count()} cells)"));
        var arrows = analysis
            .NewInfections.Select(flow => (NameOf(flow.Source), NameOf(flow.Target)))
            .Distinct()
            .Select(ends => Phrase.Join(Notation.Arrow, ends.Item1, ends.Item2));
        var levels = analysis
            .DiseaseFree.GroupBy(level => NameOf(level.Compartment), level => level.Level.Value)
            .Select(cells => Table.Row(cells.Key, cells.Contains(null) ? null : cells.Sum(), cells.Min(), cells.Max()));
        return
        [
            new Heading($"Infection"),
            new Table(
                [],
                [
                    Table.Row(Phrase.Of($"Infected compartments"), Phrase.Commas(infected)),
                    Table.Row(Phrase.Of($"New infections"), Phrase.Commas(arrows)),
                ]
            ),
            new Heading($"Disease-free equilibrium"),
            new Table(Table.Head($"name", $"total", $"smallest cell", $"largest cell"), [.. levels]),
        ];
    }
}
