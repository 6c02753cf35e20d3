namespace EpiLang.Reports;

/// <summary>
/// What <c>epic r0</c> and <c>epic analyze</c> print for a model with many cells: results by name, and no matrices.
/// </summary>
internal static class LargeSections
{
    public static List<Block> Document(ReproductionAnalysis analysis) =>
        [.. Conclusion(analysis), .. Basis(analysis), .. ReproductionSections.Notes(analysis)];

    public static List<Block> Document(ModelAnalysis analysis)
    {
        var reproduction = analysis.Reproduction!;
        var rows = analysis.Sensitivity.Select(index =>
            Table.Row(index.Parameter, index.OfR0.Index.Value is { } value ? new Figure(value, 6) : null)
        );
        return
        [
            .. analysis.Model.IsLarge
                ? [.. Conclusion(reproduction), .. Stability(analysis)]
                : Findings.Sections(analysis).Prepend(ReproductionSections.Title(analysis.Model)),
            .. Basis(reproduction),
            new Heading($"Sensitivity of {Notation.R0}"),
            new Paragraph(
                $"Each index is the relative change for a relative change in the parameter, or in all the cells of a table together."
            ),
            new Table(Table.Row("parameter", "index"), [.. rows]),
            .. ReproductionSections.Notes(reproduction),
        ];
    }

    private static IEnumerable<Block> Conclusion(ReproductionAnalysis analysis) =>
        [
            ReproductionSections.Title(analysis.Model),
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

    private static IEnumerable<Block> Stability(ModelAnalysis analysis)
    {
        if (analysis.Reproduction!.GrowthRate is { } rate)
        {
            var verdict = rate < 0 ? "stable against" : "unstable to";
            yield return new Paragraph(
                $"The disease-free equilibrium is {verdict} a few cases: the rightmost eigenvalue of F - V is {rate}."
            );
        }

        if (analysis.DoublingTime is { } time)
        {
            yield return new Paragraph($"A small outbreak doubles in {new Figure(time, 4)} units of time.");
        }

        yield return new Paragraph($"Endemic equilibria and the bifurcation are not sought at this size.");
    }

    private static IEnumerable<Block> Basis(ReproductionAnalysis analysis)
    {
        Expr NameOf(Symbol? cell) => cell is null ? Expr.Zero : analysis.Model.Structure.Scope.FamilyOf(cell)!.Symbol;

        var infected = analysis
            .Infected.GroupBy(NameOf)
            .Select(cells => Phrase.Of($"{cells.Key} ({Prose.Count(cells.Count(), "cell")})"));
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
                    Table.Row("Infected compartments", Phrase.Join(new Words(", "), infected)),
                    Table.Row("New infections", Phrase.Join(new Words(", "), arrows)),
                ]
            ),
            new Heading($"Disease-free equilibrium"),
            new Table(Table.Row("name", "total", "smallest cell", "largest cell"), [.. levels]),
        ];
    }
}
