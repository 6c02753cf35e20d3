namespace EpiLang.Analysis;

/// <summary>Replaces each <c>if</c>, <c>min</c> or other switch on the state by the branch in force at one state.</summary>
internal static class Branches
{
    public static bool SwitchesOnState(Expr expression) => Expr.Subexpressions([expression]).Exists(IsSwitch);

    public static Rewriter At(FrozenModel frozen, double[] state)
    {
        return new Rewriter(
            (node, self) =>
                IsSwitch(node) ? Choose((Call)node, self)
                : node.HasCompartment() ? null
                : node
        );

        Expr? Choose(Call call, Rewriter self)
        {
            var x = call.Operands;
            return call.Function switch
            {
                Function.If when !x[0].HasCompartment() => null,
                Function.If => self.Rewrite(ValueOf(x[0]) != 0 ? x[1] : x[2]),
                Function.Min => self.Rewrite(x.MinBy(ValueOf)!),
                Function.Max => self.Rewrite(x.MaxBy(ValueOf)!),
                Function.Abs => self.Rewrite(ValueOf(x[0]) < 0 ? -x[0] : x[0]),
                Function.Mod => self.Rewrite(x[0] - x[1] * Expr.Apply(Function.Floor, x[0] / x[1])),
                _ => double.IsFinite(ValueOf(call)) ? Expr.Number(Rational.FromDouble(ValueOf(call))) : Expr.Undefined,
            };
        }

        double ValueOf(Expr expression) => frozen.ValueAt(expression, state);
    }

    private static bool IsSwitch(Expr node) => node is Call call && call.Function.IsPiecewise() && node.HasCompartment();
}
