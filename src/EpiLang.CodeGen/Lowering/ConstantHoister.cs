namespace EpiLang.CodeGen;

/// <summary>
/// Moves whatever depends on parameters alone out of the code that runs at every step. It first gathers terms that differ
/// only in such a coefficient, so that <c>α*E + μ*E</c> becomes one multiplication by a constant.
/// </summary>
internal sealed class ConstantHoister
{
    private readonly Func<Expr, Expr> hoist;
    private readonly Func<Expr, bool> isNamed;
    private readonly Rewriter rewriter;

    /// <param name="hoist">Arranges for a value to be worked out beforehand, and gives what stands for it.</param>
    /// <param name="isNamed">Whether the model has a name for a value, which should then be kept as it is.</param>
    public ConstantHoister(Func<Expr, Expr> hoist, Func<Expr, bool> isNamed)
    {
        (this.hoist, this.isNamed) = (hoist, isNamed);
        rewriter = new Rewriter((node, _) => Rewrite(node));
    }

    public Expr Hoist(Expr expression) => rewriter.Rewrite(expression);

    public static Expr ConstantPart(Expr term) =>
        Expr.Multiply([Expr.Number(term.Coefficient), .. term.Factors.Where(IsConstant)]);

    public static Expr VaryingPart(Expr term) => Expr.Multiply(term.Factors.Where(factor => !IsConstant(factor)));

    private static bool IsConstant(Expr node) => node.Rank == Ranks.Parameter;

    private Expr? Rewrite(Expr node) =>
        node switch
        {
            Element => node,
            _ when IsConstant(node) => Constant(node),
            Sum => Expr.Add(
                node.Terms.GroupBy(VaryingPart).Select(like => Scaled(Expr.Add(like.Select(ConstantPart)), like.Key))
            ),
            Product => Scaled(ConstantPart(node), VaryingPart(node)),
            _ => null,
        };

    private Expr Scaled(Expr coefficient, Expr varying) =>
        Expr.Multiply([Constant(coefficient), .. varying.Factors.Select(Hoist)]);

    private Expr Constant(Expr value) =>
        value switch
        {
            Element or { Operands.IsEmpty: true } => value,

            // The sign stays behind, so that a flow is the same expression where it leaves and where it arrives.
            _ when value.Terms[0].Coefficient.Sign < 0 && !isNamed(value) => -Constant(
                Expr.Add(value.Terms.Select(term => -term))
            ),
            _ => hoist(value),
        };
}
