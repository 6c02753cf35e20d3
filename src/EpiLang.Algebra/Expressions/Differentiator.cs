namespace EpiLang.Algebra;

/// <summary>Differentiates along some direction, visiting each shared subexpression once over all its calls.</summary>
/// <param name="varies">Whether an expression may change along the direction.</param>
/// <param name="ofVariable">The derivative of a symbol or element that does.</param>
internal sealed class Differentiator(Func<Expr, bool> varies, Func<Expr, Expr> ofVariable)
{
    private readonly Dictionary<Expr, Expr> derivatives = [];

    /// <summary>Takes partial derivatives with respect to one variable.</summary>
    public Differentiator(Symbol variable)
        : this(node => node.DependsOn(variable), _ => Expr.One) { }

    public Expr Differentiate(Expr node)
    {
        if (!varies(node))
        {
            return Expr.Zero;
        }

        if (!derivatives.TryGetValue(node, out var derivative))
        {
            derivative = node switch
            {
                Sum => Expr.Add(node.Operands.Select(Differentiate)),
                Product => OfProduct(node),
                Power => OfPower(node),
                Call call => OfCall(call),
                Summation sum => Summation.Of(sum.Counter, Differentiate(sum.Body)),
                _ => ofVariable(node),
            };
            derivatives[node] = derivative;
        }

        return derivative;
    }

    private Expr OfProduct(Expr product)
    {
        var terms = new List<Expr>();
        for (var i = 0; i < product.Operands.Length; i++)
        {
            var derivative = Differentiate(product.Operands[i]);
            if (!derivative.IsZero)
            {
                terms.Add(product.With(product.Operands.SetItem(i, derivative)));
            }
        }

        return Expr.Add(terms);
    }

    private Expr OfPower(Expr power)
    {
        var throughBase = power.Exponent * power.Base.Pow(power.Exponent - 1) * Differentiate(power.Base);
        return varies(power.Exponent)
            ? throughBase + power * Expr.Apply(Function.Log, power.Base) * Differentiate(power.Exponent)
            : throughBase;
    }

    private Expr OfCall(Call call)
    {
        var x = call.Operands;
        return call.Function switch
        {
            Function.If => Expr.Apply(Function.If, x[0], Differentiate(x[1]), Differentiate(x[2])),
            Function.Min or Function.Max => OfExtremum(call),
            Function.Mod => Differentiate(x[0]) - Expr.Apply(Function.Floor, x[0] / x[1]) * Differentiate(x[1]),
            _ => OuterDerivative(call, x[0]) * Differentiate(x[0]),
        };
    }

    private Expr OfExtremum(Call call)
    {
        var first = call.Operands[0];
        var others = Expr.Apply(call.Function, call.Operands.RemoveAt(0));
        var firstWins = Expr.Apply(call.Function == Function.Min ? Function.LessOrEqual : Function.GreaterOrEqual, first, others);
        return Expr.Apply(Function.If, firstWins, Differentiate(first), Differentiate(others));
    }

    private static Expr OuterDerivative(Call call, Expr x) =>
        call.Function switch
        {
            Function.Exp => call,
            Function.Log => 1 / x,
            Function.Log10 => 1 / (x * Expr.Apply(Function.Log, 10)),
            Function.Sin => Expr.Apply(Function.Cos, x),
            Function.Cos => -Expr.Apply(Function.Sin, x),
            Function.Tan => 1 + call.Pow(2),
            Function.Asin => 1 / (1 - x.Pow(2)).Root(2),
            Function.Acos => -1 / (1 - x.Pow(2)).Root(2),
            Function.Atan => 1 / (1 + x.Pow(2)),
            Function.Sinh => Expr.Apply(Function.Cosh, x),
            Function.Cosh => Expr.Apply(Function.Sinh, x),
            Function.Tanh => 1 - call.Pow(2),
            Function.Abs => Expr.Apply(Function.If, Expr.Apply(Function.Less, x, 0), -1, 1),
            _ => Expr.Zero, // Rounding, factorials and conditions are constant between their jumps.
        };
}
