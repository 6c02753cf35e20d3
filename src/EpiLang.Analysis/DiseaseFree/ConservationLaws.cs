namespace EpiLang.Analysis;

/// <summary>Finds the weighted totals that a system keeps constant for all values of its parameters.</summary>
internal static class ConservationLaws
{
    /// <summary>Those of a model that hold at all times.</summary>
    public static ImmutableArray<Expr> Of(Model model) =>
        [
            .. Of(
                    model.State,
                    [.. model.Derivatives.Select(model.Expand).Select(Quotients.Cancel)],
                    AnalysisBudget.Field(model.Values.ValueOf)
                )
                .Where(total => total.Symbols.All(symbol => symbol.Rank != Ranks.Time)),
        ];

    /// <summary>A basis of the conserved totals, as expressions such as <c>S + I + R</c>.</summary>
    public static List<Expr> Of(IReadOnlyList<Symbol> compartments, IReadOnlyList<Expr> derivatives, FunctionField field)
    {
        // The weights must cancel each state-dependent part on its own: they span the null space of the coefficients.
        var terms = derivatives
            .Select(rate => Expansion.Split(rate, Ranks.FirstCompartment).ToLookup(term => term.Part))
            .ToList();
        var parts = terms.SelectMany(byPart => byPart.Select(group => group.Key)).Distinct().ToList();
        var coefficients = new Matrix<RationalFunction>(parts.Count, compartments.Count, (part, i) =>
            field.From(terms[i][parts[part]].Total())
        );
        return LinearAlgebra
            .NullSpace(coefficients)
            .ConvertAll(weights => Expr.Add(compartments.Select((compartment, i) => field.ToExpr(weights[i]) * compartment)));
    }
}
