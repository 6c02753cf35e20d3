namespace EpiLang.Algebra;

/// <summary>
/// One term of a multiplied-out expression: <c>-2*β*S*I</c> is the number -2, the key <c>β</c> and the part <c>S*I</c>.
/// </summary>
internal sealed record SplitTerm(Rational Number, Expr Key, Expr Part)
{
    public Expr Coefficient => Expr.Number(Number) * Key;

    public Expr Value => Coefficient * Part;
}

/// <summary>Multiplies out sums, leaving denominators and the arguments of functions as they are.</summary>
internal static class Expansion
{
    // A product that would give more terms than this stays one term.
    private const int MostTerms = 4096;
    private const int HighestPower = 8;

    /// <summary>The terms, with like terms not gathered. Symbols of at least the given rank make up each term's part.</summary>
    public static List<SplitTerm> Split(Expr expression, int lowestVariableRank) =>
        Expand(expression, [])
            .ConvertAll(term => new SplitTerm(
                term.Coefficient,
                Expr.Multiply(term.Factors.Where(factor => factor.Rank < lowestVariableRank)),
                Expr.Multiply(term.Factors.Where(factor => factor.Rank >= lowestVariableRank))
            ));

    /// <summary>The expression multiplied out, with like terms gathered.</summary>
    public static Expr Gather(Expr expression) => Expr.Add(Expand(expression, []));

    private static List<Expr> Expand(Expr node, Dictionary<Expr, List<Expr>> known)
    {
        if (!known.TryGetValue(node, out var terms))
        {
            terms = node switch
            {
                Sum => [.. node.Operands.SelectMany(term => Expand(term, known))],
                Product => Distribute([Expr.Number(node.Coefficient), .. node.Factors], known),
                Power { Base: Sum, Exponent: Constant { Value: { IsInteger: true, Sign: > 0 } power } }
                    when power <= HighestPower => Distribute([.. Enumerable.Repeat(node.Base, (int)power.Numerator)], known),
                _ => node.IsZero ? [] : [node],
            };
            known[node] = terms = terms is null || terms.Count > MostTerms ? [node] : terms;
        }

        return terms;
    }

    private static List<Expr>? Distribute(List<Expr> factors, Dictionary<Expr, List<Expr>> known)
    {
        List<Expr> products = [Expr.One];
        foreach (var terms in factors.Select(factor => Expand(factor, known)))
        {
            if ((long)products.Count * terms.Count > MostTerms)
            {
                return null;
            }

            products = [.. products.SelectMany(product => terms.Select(term => product * term))];
        }

        return products;
    }
}
