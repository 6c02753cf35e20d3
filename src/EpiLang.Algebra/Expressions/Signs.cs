namespace EpiLang.Algebra;

/// <summary>What the form of an expression shows about its sign, when every symbol is positive.</summary>
internal static class Signs
{
    /// <summary>1 or -1 if the form settles the sign; 0 if it does not, or the expression is zero.</summary>
    public static int Of(Expr expression)
    {
        var signs = new Dictionary<Expr, int>();
        foreach (var node in Expr.Subexpressions([expression]))
        {
            signs[node] = OfNode(node, signs);
        }

        return signs[expression];
    }

    private static int OfNode(Expr node, Dictionary<Expr, int> signs)
    {
        var x = node.Operands;
        return node switch
        {
            Constant => node.Coefficient.Sign,
            Symbol or Call { Function: Function.Exp or Function.Pi } => 1,
            Product => x.Aggregate(node.Coefficient.Sign, (sign, factor) => sign * signs[factor]),
            Power => OfPower(signs[node.Base], node.Exponent),
            Sum or Call { Function: Function.Min or Function.Max } => Common(x, signs),
            Call { Function: Function.If } => Common(x.RemoveAt(0), signs),
            _ => 0,
        };
    }

    private static int OfPower(int signOfBase, Expr exponent) =>
        exponent switch
        {
            _ when signOfBase >= 0 => signOfBase,
            Constant { Value.IsInteger: true } whole => whole.Value.Numerator.IsEven ? 1 : -1,
            _ => 0,
        };

    private static int Common(ImmutableArray<Expr> operands, Dictionary<Expr, int> signs) =>
        operands.All(operand => signs[operand] == signs[operands[0]]) ? signs[operands[0]] : 0;
}
