namespace EpiLang.Algebra;

/// <summary>Rewrites expressions from the top down, visiting each shared subexpression once over all its calls.</summary>
/// <param name="replace">The replacement for a node, or null to rewrite the node's operands instead.</param>
internal sealed class Rewriter(Func<Expr, Rewriter, Expr?> replace)
{
    private readonly Dictionary<Expr, Expr> rewritten = [];

    public static Rewriter Substituting(IReadOnlyDictionary<Symbol, Expr> replacements) =>
        new((node, _) => node is Symbol symbol ? replacements.GetValueOrDefault(symbol) : null);

    /// <summary>Substitutes definitions that may use each other. They must have no cycle.</summary>
    public static Rewriter Expanding(IReadOnlyDictionary<Symbol, Expr> definitions) =>
        new((node, self) => node is Symbol symbol && definitions.TryGetValue(symbol, out var body) ? self.Rewrite(body) : null);

    public Expr Rewrite(Expr node)
    {
        if (!rewritten.TryGetValue(node, out var result))
        {
            result = replace(node, this) ?? RewriteOperands(node);
            rewritten[node] = result;
        }

        return result;
    }

    public Expr RewriteOperands(Expr node)
    {
        var operands = ImmutableArray.CreateRange(node.Operands, Rewrite);
        return operands.AsSpan().SequenceEqual(node.Operands.AsSpan()) ? node : node.With(operands);
    }
}
