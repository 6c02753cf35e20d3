namespace EpiLang.Language;

/// <summary>A function of time that turns round can make a window or a pulse. A stop at each turn keeps a step from spanning it.</summary>
internal static class TurningPoints
{
    /// <summary>Step functions, each a comparison with 0 or a rounding, of which one changes wherever a node may turn.</summary>
    public static List<Expr> Of(Expr node)
    {
        var x = node.Operands;
        return node switch
        {
            Call { Function: Function.Abs or Function.Tanh or Function.Atan or Function.Cosh } => [IsPositive(x[0])],
            Call { Function: Function.Min or Function.Max } =>
            [
                .. x.SelectMany((a, i) => x.Skip(i + 1).Select(b => IsPositive(a - b))),
            ],
            Call { Function: Function.Sin } => [HalfTurns(x[0], Expr.One / 2)],
            Call { Function: Function.Cos } => [HalfTurns(x[0], Expr.Zero)],
            Power
            {
                Base: not Symbol { Rank: Ranks.Time },
                Exponent: Constant { Value: { IsInteger: true, Numerator.IsEven: true } }
            } => [IsPositive(x[0])],
            _ => [],
        };
    }

    private static Expr IsPositive(Expr value) => Expr.Apply(Function.Greater, value, Expr.Zero);

    private static Expr HalfTurns(Expr angle, Expr offset) =>
        Expr.Apply(Function.Floor, angle / Expr.Apply(Function.Pi) + offset);
}
