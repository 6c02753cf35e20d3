namespace EpiLang.Interchange;

/// <summary>The operators of SBML's MathML, in terms of the functions that a model has.</summary>
internal static class MathOperators
{
    // Each is another function of the reciprocal, or the reciprocal of another (Abramowitz and Stegun, 4.3 to 4.6).
    private static readonly Dictionary<string, string> OfReciprocal = new()
    {
        ["arcsec"] = "arccos",
        ["arccsc"] = "arcsin",
        ["arccot"] = "arctan",
        ["arcsech"] = "arccosh",
        ["arccsch"] = "arcsinh",
        ["arccoth"] = "arctanh",
    };

    private static readonly Dictionary<string, Function> ReciprocalOf = new()
    {
        ["sec"] = Function.Cos,
        ["csc"] = Function.Sin,
        ["cot"] = Function.Tan,
        ["sech"] = Function.Cosh,
        ["csch"] = Function.Sinh,
        ["coth"] = Function.Tanh,
    };

    /// <summary>The value; null if there is no such operator, or not with this many operands.</summary>
    /// <param name="name">The operator.</param>
    /// <param name="x">Its operands.</param>
    /// <param name="qualifier">The degree of a root or the base of a logarithm, if it is given.</param>
    public static Expr? Apply(string name, ImmutableArray<Expr> x, Expr? qualifier = null) =>
        (name, x) switch
        {
            ("plus", _) => Expr.Add(x),
            ("times", _) => Expr.Multiply(x),
            ("minus", [var a]) => -a,
            ("minus", [var a, var b]) => a - b,
            ("divide", [var a, var b]) => a / b,
            ("power", [var a, var b]) => a == Expr.Apply(Function.Exp, 1) ? Expr.Apply(Function.Exp, b) : a.Pow(b),
            ("root", [var a]) => a.Pow(1 / (qualifier ?? 2)),
            ("log", [var a]) => qualifier is null || qualifier == Expr.Number(10)
                ? Expr.Apply(Function.Log10, a)
                : Log(a) / Log(qualifier),
            ("quotient", [var a, var b]) => TowardsZero(a / b),
            ("rem", [var a, var b]) => a - b * TowardsZero(a / b),
            ("arcsinh", [var a]) => If(Expr.Apply(Function.Less, a, 0), -InverseSinh(-a), InverseSinh(a)),
            ("arccosh", [var a]) => Log(a + (a.Pow(2) - 1).Root(2)),
            ("arctanh", [var a]) => Log((1 + a) / (1 - a)) / 2,
            (_, [var a]) when OfReciprocal.TryGetValue(name, out var other) => Apply(other, [1 / a]),
            (_, [var a]) when ReciprocalOf.TryGetValue(name, out var function) => 1 / Expr.Apply(function, a),
            _ => Logical(name, x),
        };

    public static Expr If(Expr condition, Expr whenTrue, Expr whenFalse) =>
        whenTrue == Expr.One && whenFalse.IsZero ? Truth(condition) : Expr.Apply(Function.If, condition, whenTrue, whenFalse);

    /// <summary>A value as a condition, which is 1 or 0.</summary>
    public static Expr Truth(Expr value) => IsCondition(value) ? value : Expr.Apply(Function.NotEqual, value, 0);

    public static bool IsCondition(Expr value) => value is Call call && call.Function.IsCondition();

    private static Expr? Logical(string name, ImmutableArray<Expr> x) =>
        (name, SbmlNames.Operators.GetValueOrDefault(name, Function.Undefined)) switch
        {
            ("xor", _) => Joined(x, (a, b) => Expr.Apply(Function.NotEqual, a, b), 0),
            ("implies", _) => x is [var a, var b] ? Expr.Apply(Function.Or, Expr.Apply(Function.Not, a), b) : null,
            (_, Function.And) => Joined(x, (a, b) => Expr.Apply(Function.And, a, b), 1),
            (_, Function.Or) => Joined(x, (a, b) => Expr.Apply(Function.Or, a, b), 0),
            (_, var function) when function.IsComparison() && (function != Function.NotEqual || x.Length == 2) => Logical(
                "and",
                [.. x.Zip(x.Skip(1), (a, b) => Expr.Apply(function, a, b))]
            ),
            (_, var function) => function != Function.Undefined && function.Accepts(x.Length) ? Expr.Apply(function, x) : null,
        };

    private static Expr Joined(ImmutableArray<Expr> x, Func<Expr, Expr, Expr> join, Expr ofNone) =>
        x.IsEmpty ? ofNone : x.Select(Truth).Aggregate(join);

    private static Expr Log(Expr x) => Expr.Apply(Function.Log, x);

    // For a negative argument this form would cancel.
    private static Expr InverseSinh(Expr x) => Log(x + (x.Pow(2) + 1).Root(2));

    private static Expr TowardsZero(Expr x) =>
        If(Expr.Apply(Function.Less, x, 0), Expr.Apply(Function.Ceil, x), Expr.Apply(Function.Floor, x));
}
