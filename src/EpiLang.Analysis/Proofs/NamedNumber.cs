namespace EpiLang.Analysis;

/// <summary>The reproduction number of one block, as a name that results can be written in.</summary>
/// <param name="Symbol"><c>R0</c>, or <c>R0_E</c> for the block that is entered at E where there are several.</param>
/// <param name="Period">The power of it that <paramref name="Radicand"/> is.</param>
/// <param name="Radicand">Its formula, raised to the period.</param>
/// <param name="Proportional">A parameter that the radicand is in proportion to, if there is one.</param>
internal sealed record NamedNumber(Symbol Symbol, int Period, Expr Radicand, Symbol? Proportional)
{
    public Expr Formula => Radicand.Root(Period);

    /// <param name="analysis">The analysis of R0, if the model has one.</param>
    /// <param name="write">Writes a formula of the analysis at any special values that are to be assumed.</param>
    public static List<NamedNumber> AllOf(ReproductionAnalysis? analysis, Func<Expr, Expr> write)
    {
        if (analysis?.Derivation is not { Symbolic: { } symbolic } derivation)
        {
            return [];
        }

        var inF = derivation.Linear.F.Entries.SelectMany(entry => entry.Symbols).ToHashSet();
        bool IsOfTransmission(Symbol symbol) =>
            inF.Contains(symbol) && !analysis.DiseaseFree.Any(level => level.Level.Formula?.DependsOn(symbol) == true);

        var numbers = new List<NamedNumber>();
        foreach (var (i, root) in symbolic.Roots.Index())
        {
            if (derivation.Unabbreviated(root?.Radicand) is { } general && write(general) is { IsZero: false } radicand)
            {
                var proportional = radicand.Factors.OfType<Symbol>().Where(symbol => !(radicand / symbol).DependsOn(symbol));
                numbers.Add(
                    new NamedNumber(
                        NameOf(analysis, i),
                        root!.Period,
                        radicand,
                        proportional.OrderByDescending(IsOfTransmission).FirstOrDefault()
                    )
                );
            }
        }

        return numbers;
    }

    public static Symbol NameOf(ReproductionAnalysis analysis, int block)
    {
        var name = analysis.Blocks.Length == 1 ? "R0" : $"R0_{analysis.Blocks[block].Entries[0]}";
        return Symbol.Named(analysis.Model.Structure.Scope.DeclaresExactly(name) ? "ℛ" + name[1..] : name);
    }

    /// <summary>The expression with the proportional parameter set so that the radicand has the given value.</summary>
    public Expr With(Expr expression, Expr radicand) =>
        Proportional is null ? expression : expression.Substitute(Proportional, radicand * Proportional / Radicand);
}
