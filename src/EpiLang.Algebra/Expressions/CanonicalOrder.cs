namespace EpiLang.Algebra;

/// <summary>
/// The order of operands. It depends on structure alone, so output is the same in every run, and it is the order in
/// which people write: coefficients before variables, short before long, <c>β2</c> before <c>β10</c>.
/// </summary>
internal static class CanonicalOrder
{
    public static Comparer<Expr> OfFactors { get; } = Comparer<Expr>.Create(CompareFactors);

    public static Comparer<Expr> OfTerms { get; } = Comparer<Expr>.Create(CompareTerms);

    private static int CompareFactors(Expr a, Expr b) =>
        a.Base == b.Base ? CompareNodes(a.Exponent, b.Exponent) : CompareNodes(a.Base, b.Base);

    private static int CompareTerms(Expr a, Expr b)
    {
        var order = CompareLists(a.Factors, b.Factors, OfFactors);
        return order != 0 ? order : a.Coefficient.CompareTo(b.Coefficient);
    }

    private static int CompareNodes(Expr a, Expr b)
    {
        if (a == b)
        {
            return 0;
        }

        var order = Precedence(a) - Precedence(b);
        return order != 0
            ? order
            : (a, b) switch
            {
                (Symbol x, Symbol y) => x.Rank != y.Rank ? x.Rank - y.Rank : CompareNames(x.Name, y.Name),
                (Counter x, Counter y) => x.Name != y.Name ? CompareNames(x.Name, y.Name)
                : x.First != y.First ? x.First - y.First
                : x.Last - y.Last,
                (Call x, Call y) when x.Function != y.Function => x.Function - y.Function,
                (Constant or Product, _) => CompareTerms(a, b),
                _ => CompareLists(a.Operands, b.Operands, OfTerms),
            };
    }

    private static int Precedence(Expr node) =>
        (node.Rank > 0 ? 10 : 0)
        + node switch
        {
            Constant => 0,
            Call { Function: Function.Pi } => 1,
            Symbol => 2,
            Counter => 3,
            Element => 4,
            Product => 5,
            Power => 6,
            Sum => 7,
            Summation => 8,
            _ => 9,
        };

    private static int CompareLists(ImmutableArray<Expr> a, ImmutableArray<Expr> b, Comparer<Expr> comparer)
    {
        var order = a.Length - b.Length;
        for (var i = 0; order == 0 && i < a.Length; i++)
        {
            order = a[i] == b[i] ? 0 : comparer.Compare(a[i], b[i]);
        }

        return order;
    }

    private static int CompareNames(string a, string b)
    {
        var stemOfA = a.AsSpan().TrimEnd("0123456789");
        var stemOfB = b.AsSpan().TrimEnd("0123456789");
        var order = stemOfA.SequenceCompareTo(stemOfB);
        if (order != 0)
        {
            return order;
        }

        return a.Length != b.Length ? a.Length - b.Length : string.CompareOrdinal(a, b);
    }
}
