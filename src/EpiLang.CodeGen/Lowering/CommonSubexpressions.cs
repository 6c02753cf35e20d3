namespace EpiLang.CodeGen;

/// <summary>Gives a local variable to each subexpression that is needed twice. Hash-consing has already found them.</summary>
internal sealed class CommonSubexpressions
{
    private readonly IReadOnlyDictionary<Symbol, Expr> lets;
    private readonly Func<Expr, Symbol> nameFor;
    private readonly Dictionary<Expr, int> uses = [];
    private readonly Dictionary<Expr, Expr> emitted = [];
    private readonly List<Assignment> locals = [];

    private CommonSubexpressions(IReadOnlyDictionary<Symbol, Expr> lets, Func<Expr, Symbol> nameFor)
    {
        this.lets = lets;
        this.nameFor = nameFor;
    }

    /// <param name="results">What the block must compute.</param>
    /// <param name="lets">Definitions that keep their names, and become locals if the results need them.</param>
    /// <param name="nameFor">Names the local for a shared expression.</param>
    public static Block Share(IReadOnlyList<Expr> results, IReadOnlyDictionary<Symbol, Expr> lets, Func<Expr, Symbol> nameFor)
    {
        var sharing = new CommonSubexpressions(lets, nameFor);
        foreach (var result in results)
        {
            sharing.Count(result);
        }

        var values = results.Select(sharing.Emit).ToImmutableArray();
        return new Block([.. sharing.locals], values);
    }

    // -x*y shares x*y, and 1/x^2 shares x^2. β*S*I shares S*I with other multiples of it.
    private static Decomposition Decompose(Expr node)
    {
        if (node is Product && node.Coefficient.Sign < 0)
        {
            return new([-node], x => -x[0]);
        }

        if (node is Power { Exponent: Constant { Value.Sign: < 0 } })
        {
            return new([1 / node], x => 1 / x[0]);
        }

        var varying = node is Product ? Expr.Multiply(node.Factors.Where(factor => factor.Rank > Ranks.Parameter)) : node;
        return varying is Product && varying != node
            ? new([node / varying, varying], x => x[0] * x[1])
            : new(node.Operands, node.With);
    }

    // A sign costs nothing, a division is done where it is used, and so is one multiplication, fused with an addition.
    private static bool IsFree(Expr node) =>
        node.Operands.IsEmpty
        || node.Coefficient.Sign < 0
        || node.Exponent is Constant { Value.Sign: < 0 }
        || node is Call { Function: var function } && function.IsCondition()
        || node
            is Product { Operands: [Symbol] or [Symbol { Rank: Ranks.Parameter }, Symbol { Rank: >= Ranks.FirstCompartment }] };

    private void Count(Expr node)
    {
        uses[node] = uses.GetValueOrDefault(node) + 1;
        if (node is Symbol symbol && uses[node] == 1 && lets.TryGetValue(symbol, out var body))
        {
            Count(body);
        }
        else if (uses[node] == 1 || (IsFree(node) && uses[node] == 2))
        {
            foreach (var part in Decompose(node).Parts)
            {
                Count(part);
            }
        }
    }

    private Expr Emit(Expr node)
    {
        if (emitted.TryGetValue(node, out var known))
        {
            return known;
        }

        if (node is Symbol symbol && lets.TryGetValue(symbol, out var body))
        {
            locals.Add(new Assignment(symbol, Emit(body)));
            return emitted[node] = symbol;
        }

        var (parts, rebuild) = Decompose(node);
        var value = rebuild(ImmutableArray.CreateRange(parts, Emit));
        if (uses[node] > 1 && !IsFree(node))
        {
            locals.Add(new Assignment(nameFor(node), value));
            value = locals[^1].Target;
        }

        return emitted[node] = value;
    }

    private sealed record Decomposition(ImmutableArray<Expr> Parts, Func<ImmutableArray<Expr>, Expr> Rebuild);
}
