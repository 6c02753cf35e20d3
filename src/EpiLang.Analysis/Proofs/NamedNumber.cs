namespace EpiLang.Analysis;

/// <summary>The reproduction number of one block, as a name that results can be written in.</summary>
/// <param name="Symbol"><c>R0</c>, or <c>R0_E</c> for the block that is entered at E where there are several.</param>
/// <param name="Period">The power of it that <paramref name="Radicand"/> is.</param>
/// <param name="Radicand">Its formula, raised to the period.</param>
/// <param name="Proportional">A parameter that the radicand is in proportion to, if there is one.</param>
internal sealed record NamedNumber(Symbol Symbol, int Period, Expr Radicand, Symbol? Proportional)
{
    public static List<NamedNumber> AllOf(ReproductionAnalysis? analysis)
    {
        var numbers = new List<NamedNumber>();
        for (var i = 0; i < analysis?.Blocks.Length; i++)
        {
            if (analysis.Derivation.Symbolic?.Roots[i] is { } root && analysis.Derivation.Unabbreviated(root.Radicand) is { } radicand)
            {
                var inF = analysis.Derivation.Linear.F.Entries.SelectMany(entry => entry.Symbols).ToHashSet();
                var proportional = radicand
                    .Factors.OfType<Symbol>()
                    .Where(symbol => !(radicand / symbol).DependsOn(symbol))
                    .OrderBy(symbol =>
                        inF.Contains(symbol) && !analysis.DiseaseFree.Any(level => level.Level.Formula?.DependsOn(symbol) == true)
                            ? 0
                            : 1
                    );
                numbers.Add(new NamedNumber(NameOf(analysis, i), root.Period, radicand, proportional.FirstOrDefault()));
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
