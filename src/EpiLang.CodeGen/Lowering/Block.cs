namespace EpiLang.CodeGen;

internal sealed record Assignment(Symbol Target, Expr Value);

/// <summary>Straight-line code: local values, each after those it uses, and then the results.</summary>
internal sealed record Block(ImmutableArray<Assignment> Locals, ImmutableArray<Expr> Results)
{
    public IEnumerable<Expr> Expressions => Locals.Select(local => local.Value).Concat(Results);

    /// <summary>Every symbol that the code reads.</summary>
    public HashSet<Symbol> Reads() => [.. Expressions.SelectMany(expression => expression.Symbols)];
}
