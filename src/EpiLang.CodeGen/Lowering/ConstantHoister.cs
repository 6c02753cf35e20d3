namespace EpiLang.CodeGen;

/// <summary>
/// Moves whatever depends on parameters alone out of the code that runs at every step. It first gathers terms that differ
/// only in such a coefficient, so that <c>α*E + μ*E</c> becomes one multiplication by a constant.
/// </summary>
internal sealed class ConstantHoister
{
    private readonly NameSupply names;
    private readonly Rewriter rewriter;
    private readonly Dictionary<Expr, Symbol> hoisted = [];
    private readonly Dictionary<Expr, string> preferredNames = [];

    public ConstantHoister(NameSupply names)
    {
        this.names = names;
        rewriter = new Rewriter((node, _) => Rewrite(node));
    }

    /// <summary>The constants hoisted so far, over the parameters.</summary>
    public IEnumerable<Assignment> Constants => hoisted.Select(pair => new Assignment(pair.Value, pair.Key));

    /// <summary>Uses the model's own name for a value, should it be hoisted.</summary>
    public void Prefer(string name, Expr value) => preferredNames.TryAdd(value, name);

    public Expr Hoist(Expr expression) => rewriter.Rewrite(expression);

    private static bool IsConstant(Expr node) => node.Rank == Ranks.Parameter;

    private static Expr ConstantPart(Expr term) => Expr.Multiply([Expr.Number(term.Coefficient), .. term.Factors.Where(IsConstant)]);

    private static Expr VaryingPart(Expr term) => Expr.Multiply(term.Factors.Where(factor => !IsConstant(factor)));

    private Expr? Rewrite(Expr node) => node switch
    {
        _ when IsConstant(node) => Constant(node),
        Sum => Expr.Add(node.Terms.GroupBy(VaryingPart).Select(like => Scaled(Expr.Add(like.Select(ConstantPart)), like.Key))),
        Product => Scaled(ConstantPart(node), VaryingPart(node)),
        _ => null,
    };

    private Expr Scaled(Expr coefficient, Expr varying) => Expr.Multiply([Constant(coefficient), .. varying.Factors.Select(Hoist)]);

    private Expr Constant(Expr value)
    {
        if (value.Operands.IsEmpty)
        {
            return value;
        }

        // The sign stays behind, so that a flow is the same expression where it leaves and where it arrives.
        if (value.Terms[0].Coefficient.Sign < 0 && !preferredNames.ContainsKey(value))
        {
            return -Constant(Expr.Add(value.Terms.Select(term => -term)));
        }

        if (!hoisted.TryGetValue(value, out var symbol))
        {
            hoisted[value] = symbol = preferredNames.TryGetValue(value, out var name)
                ? Symbol.Named(name, Ranks.Parameter)
                : names.Numbered("c", Ranks.Parameter);
        }

        return symbol;
    }
}
