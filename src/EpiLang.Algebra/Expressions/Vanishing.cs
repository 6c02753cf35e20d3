namespace EpiLang.Algebra;

/// <summary>
/// Sets symbols to zero the way a modeller does: all other symbols are positive, and a product with a zero factor is zero
/// even if its denominator empties too.
/// </summary>
internal sealed class Vanishing
{
    private readonly Func<Symbol, bool> isZero;
    private readonly Rewriter rewriter;

    public Vanishing(Func<Symbol, bool> isZero)
    {
        this.isZero = isZero;
        rewriter = new Rewriter((node, _) => Reduce(node));
    }

    public static bool Vanishes(Expr expression, Symbol zero) => new Vanishing(symbol => symbol == zero).Vanishes(expression);

    public Expr Apply(Expr expression) => rewriter.Rewrite(expression);

    public bool Vanishes(Expr expression) => Apply(expression).IsZero;

    private Expr? Reduce(Expr node) =>
        node switch
        {
            Symbol symbol => isZero(symbol) ? Expr.Zero : symbol,
            Product when node.Operands.Any(Vanishes) => Expr.Zero,
            Power when Vanishes(node.Base) && Signs.Of(node.Exponent) > 0 => Expr.Zero,
            Call when node.Symbols.Any(isZero) => Settle(rewriter.RewriteOperands(node)),
            _ => null,
        };

    // What is left of a call may be decided by signs alone: min(0, k), or 0 > k.
    private static Expr Settle(Expr node)
    {
        if (node is not Call call || !call.Operands.Contains(Expr.Zero))
        {
            return node;
        }

        var others = call.Operands.Remove(Expr.Zero);
        return call.Function switch
        {
            Function.Min when others.All(other => Signs.Of(other) > 0) => Expr.Zero,
            Function.Max when others.All(other => Signs.Of(other) < 0) => Expr.Zero,
            var function when function.IsComparison() && Signs.Of(call.Operands[0] - call.Operands[1]) is not 0 and var sign =>
                function.HoldsFor(sign) ? Expr.One : Expr.Zero,
            _ => node,
        };
    }
}
