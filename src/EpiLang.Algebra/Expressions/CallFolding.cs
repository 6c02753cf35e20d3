namespace EpiLang.Algebra;

/// <summary>
/// Builds function calls, replacing those whose value is exact: <c>exp(0)</c>, <c>min(1, 2)</c>, a settled <c>if</c>.
/// </summary>
internal static class CallFolding
{
    // The last whose factorial a double can hold.
    private const int LargestFactorial = 170;

    public static Expr Apply(Function function, ImmutableArray<Expr> arguments)
    {
        if (!function.Accepts(arguments.Length))
        {
            throw new ArgumentException($"{function} cannot take {arguments.Length} arguments.", nameof(arguments));
        }

        if (function is Function.Min or Function.Max)
        {
            arguments = [.. arguments.Distinct()];
        }

        return Fold(function, arguments) ?? Interner.Intern(new Call(function, arguments));
    }

    public static Expr Factorial(Rational n) =>
        n.IsInteger && n.Sign >= 0 && n <= LargestFactorial
            ? Expr.Number(Enumerable.Range(1, (int)n.Numerator).Aggregate(Rational.One, (product, i) => product * i))
            : Expr.Undefined;

    private static Expr? Fold(Function function, ImmutableArray<Expr> arguments) =>
        function switch
        {
            Function.If => FoldChoice(arguments[0], arguments[1], arguments[2]),
            Function.And when arguments.Any(argument => argument.IsZero) => Expr.Zero,
            Function.Or when arguments.Any(argument => argument is Constant { IsZero: false }) => Expr.One,
            _ when arguments.Contains(Expr.Undefined) => Expr.Undefined,
            Function.Min or Function.Max when arguments.Length == 1 => arguments[0],
            _ when arguments.Length > 0 && arguments.All(argument => argument is Constant) => FoldNumbers(
                function,
                [.. arguments.Select(argument => argument.Coefficient)]
            ),
            _ => null,
        };

    private static Expr? FoldChoice(Expr condition, Expr whenTrue, Expr whenFalse) =>
        condition switch
        {
            Constant => condition.IsZero ? whenFalse : whenTrue,
            _ when condition == Expr.Undefined => condition,
            _ when whenTrue == whenFalse => whenTrue,
            _ => null,
        };

    private static Expr? FoldNumbers(Function function, Rational[] x) =>
        function switch
        {
            Function.Exp or Function.Cos or Function.Cosh when x[0].IsZero => Expr.One,
            >= Function.Sin and <= Function.Tanh and not Function.Acos when x[0].IsZero => Expr.Zero,
            Function.Factorial => Factorial(x[0]),
            Function.Log or Function.Log10 when x[0].IsOne => Expr.Zero,
            Function.Log or Function.Log10 when x[0].Sign <= 0 => Expr.Undefined,
            Function.Abs => Expr.Number(x[0].Abs()),
            Function.Min => Expr.Number(x.Min()!),
            Function.Max => Expr.Number(x.Max()!),
            Function.Floor => Expr.Number(x[0].Floor()),
            Function.Ceil => Expr.Number(-(-x[0]).Floor()),
            Function.Mod => x[1].IsZero ? Expr.Undefined : Expr.Number(x[0] - x[1] * (x[0] / x[1]).Floor()),
            Function.And => Truth(!x[0].IsZero && !x[1].IsZero),
            Function.Or => Truth(!x[0].IsZero || !x[1].IsZero),
            Function.Not => Truth(x[0].IsZero),
            _ when function.IsComparison() => Truth(function.HoldsFor(x[0].CompareTo(x[1]))),
            _ => null,
        };

    private static Expr Truth(bool value) => value ? Expr.One : Expr.Zero;
}
