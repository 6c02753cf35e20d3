namespace EpiLang.Reports;

/// <summary>Each equilibrium: where it is, when it exists, and its stability.</summary>
internal static class EquilibriumSections
{
    private const int LongestFormula = 4 * Abbreviations.Comfortable;

    public static IEnumerable<Block> Sections(ModelAnalysis analysis) =>
        [
            .. Definitions(analysis),
            .. analysis.Equilibria.SelectMany(
                IEnumerable<Block> (equilibrium) =>
                    [
                        new Heading(Phrase.From(EquilibriumWords.Name(equilibrium, analysis.Equilibria))),
                        .. Position(analysis, equilibrium),
                        .. new StabilitySections(analysis, equilibrium).Sections(),
                    ]
            ),
        ];

    private static IEnumerable<Block> Definitions(ModelAnalysis analysis)
    {
        if (analysis.Reproduction is not { Blocks.Length: > 1 } reproduction)
        {
            return [];
        }

        var meanings = reproduction.Blocks.Select((block, i) =>
            Phrase.Of($"{NamedNumber.NameOf(reproduction, i)} is the number of the cycle that enters {block.Entries}")
        );
        return [new Paragraph($"Below, {meanings}.")];
    }

    private static IEnumerable<Block> Position(ModelAnalysis analysis, Equilibrium equilibrium)
    {
        var levels = equilibrium.State.Where(level =>
            level.Level is not (null, null) || equilibrium.Form?.Shown.ContainsKey(level.Compartment) == true
        );
        yield return new Display([
            .. levels.Select(level =>
                Phrase.Equation(Linearisation.Placeholder(level.Compartment), FormulaOf(equilibrium, level), level.Level.Value)
            ),
        ]);
        if (equilibrium.Freedom > 0)
        {
            yield return new Paragraph(
                $"This point stands for a continuum of equilibria, of dimension {equilibrium.Freedom}. Which of them is reached depends on the start."
            );
        }

        foreach (var block in equilibrium.Form is { } form ? Existence(analysis, equilibrium, form) : [])
        {
            yield return block;
        }
    }

    private static Expr? FormulaOf(Equilibrium equilibrium, CompartmentLevel level) =>
        (
            equilibrium.Form is { } form && level.Level.Formula != Expr.Zero
                ? form.Shown.GetValueOrDefault(level.Compartment)
                : level.Level.Formula
        )
            is { Size: <= LongestFormula } formula
            ? formula
            : null;

    private static List<Block> Existence(ModelAnalysis analysis, Equilibrium equilibrium, EquilibriumForm form)
    {
        if (form.Last is null)
        {
            return analysis.ExistenceOf(equilibrium) is { } finding ? [new Paragraph(Phrase.From(finding.Remark))] : [];
        }

        var conditions = form.Existence.Conditions.ConvertAll(condition => Relation.Of(condition.Statement));
        var degree = form.Coefficients.Count - 1;
        var stem = analysis.Model.Structure.Scope.All.Any(declared => declared.Symbol.Name is ['c', >= '0' and <= '9'])
            ? "coef"
            : "c";
        var names = Enumerable.Range(0, degree + 1).Select(i => Symbol.Named($"{stem}{degree - i}")).ToList();
        var polynomial = Phrase.Join(Notation.Plus, names.Select((name, i) => name * form.Last.Pow(degree - i)));
        return
        [
            new Paragraph($"Here {form.Last} is a positive root of {Phrase.Equation(polynomial, Expr.Zero)}, with"),
            new Display([
                .. form.Coefficients.Select(
                    (coefficient, i) =>
                        Phrase.Equation(names[i], coefficient.Positive, analysis.HasValues ? coefficient.Value : null)
                ),
            ]),
            new Paragraph(
                Phrase.Join(
                    new Words(" "),
                    Roots(form, names),
                    conditions.Count == 0 ? null : Phrase.Of($"A root gives an equilibrium if {conditions}."),
                    FindingSections.Assumed(form.AllAssumptions)
                )
            ),
        ];
    }

    private static Phrase Roots(EquilibriumForm form, List<Symbol> names)
    {
        var last = form.Coefficients[^1];
        var isNegative =
            last.Grounds == Grounds.ExactlyBelowOne
                ? Phrase.Join(Notation.Greater, last.Number, Expr.One)
                : Phrase.Join(Notation.Less, names[^1], Expr.Zero);
        var isFalling = Phrase.Join(Notation.Less, names[1], Expr.Zero);
        var isReal = Phrase.Join(Notation.Greater, names[1].Pow(2), 4 * names[0] * names[^1]);
        return form.Roots switch
        {
            RootCount.AtMostOne => Phrase.Of(
                $"All but the last are positive, so there is one positive root if {isNegative}, and otherwise none."
            ),
            RootCount.AtMostTwo => Phrase.Of(
                $"There is one positive root if {isNegative}. Otherwise there are two if {isFalling} and {isReal}, and else none."
            ),
            _ => Phrase.Of($"It has as many positive roots as its coefficients have changes of sign, or fewer by an even number."),
        };
    }
}
