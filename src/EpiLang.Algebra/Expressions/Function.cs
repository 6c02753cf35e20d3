namespace EpiLang.Algebra;

/// <summary>
/// The operations other than arithmetic. A condition is 1 when true and 0 when false; any non-zero value is true.
/// </summary>
internal enum Function
{
    /// <summary>The result of a division by zero; no arguments.</summary>
    Undefined,

    /// <summary>The constant π; no arguments.</summary>
    Pi,

    /// <summary>The exponential.</summary>
    Exp,

    /// <summary>The natural logarithm.</summary>
    Log,

    /// <summary>The logarithm to base 10.</summary>
    Log10,

    /// <summary>The sine.</summary>
    Sin,

    /// <summary>The cosine.</summary>
    Cos,

    /// <summary>The tangent.</summary>
    Tan,

    /// <summary>The inverse sine.</summary>
    Asin,

    /// <summary>The inverse cosine.</summary>
    Acos,

    /// <summary>The inverse tangent.</summary>
    Atan,

    /// <summary>The hyperbolic sine.</summary>
    Sinh,

    /// <summary>The hyperbolic cosine.</summary>
    Cosh,

    /// <summary>The hyperbolic tangent.</summary>
    Tanh,

    /// <summary>The factorial, which only whole numbers from 0 have.</summary>
    Factorial,

    /// <summary>The absolute value.</summary>
    Abs,

    /// <summary>The least of two or more arguments.</summary>
    Min,

    /// <summary>The greatest of two or more arguments.</summary>
    Max,

    /// <summary>Rounds down.</summary>
    Floor,

    /// <summary>Rounds up.</summary>
    Ceil,

    /// <summary><c>a - b*floor(a/b)</c>, which has the sign of <c>b</c>.</summary>
    Mod,

    /// <summary><c>a &lt; b</c>.</summary>
    Less,

    /// <summary><c>a &lt;= b</c>.</summary>
    LessOrEqual,

    /// <summary><c>a &gt; b</c>.</summary>
    Greater,

    /// <summary><c>a &gt;= b</c>.</summary>
    GreaterOrEqual,

    /// <summary><c>a == b</c>.</summary>
    Equal,

    /// <summary><c>a != b</c>.</summary>
    NotEqual,

    /// <summary><c>a and b</c>.</summary>
    And,

    /// <summary><c>a or b</c>.</summary>
    Or,

    /// <summary><c>not a</c>.</summary>
    Not,

    /// <summary><c>if a then b else c</c>. Only the chosen branch needs to be defined.</summary>
    If,
}

internal static class FunctionFacts
{
    public static bool IsComparison(this Function function) => function is >= Function.Less and <= Function.NotEqual;

    public static bool IsCondition(this Function function) => function is >= Function.Less and <= Function.Not;

    /// <summary>Whether the function has a kink or a jump.</summary>
    public static bool IsPiecewise(this Function function) => function >= Function.Abs;

    /// <summary>Whether a comparison holds, given the sign of its left side minus its right.</summary>
    public static bool HoldsFor(this Function comparison, int sign) =>
        comparison switch
        {
            Function.Less => sign < 0,
            Function.LessOrEqual => sign <= 0,
            Function.Greater => sign > 0,
            Function.GreaterOrEqual => sign >= 0,
            Function.Equal => sign == 0,
            _ => sign != 0,
        };

    /// <summary>How the function is written in a model.</summary>
    public static string Spelling(this Function function) =>
        function switch
        {
            Function.Undefined => "(0/0)",
            Function.Pi => "pi",
            Function.Exp => "exp",
            Function.Log => "log",
            Function.Log10 => "log10",
            Function.Sin => "sin",
            Function.Cos => "cos",
            Function.Tan => "tan",
            Function.Asin => "asin",
            Function.Acos => "acos",
            Function.Atan => "atan",
            Function.Sinh => "sinh",
            Function.Cosh => "cosh",
            Function.Tanh => "tanh",
            Function.Factorial => "factorial",
            Function.Abs => "abs",
            Function.Min => "min",
            Function.Max => "max",
            Function.Floor => "floor",
            Function.Ceil => "ceil",
            Function.Mod => "mod",
            Function.Less => "<",
            Function.LessOrEqual => "<=",
            Function.Greater => ">",
            Function.GreaterOrEqual => ">=",
            Function.Equal => "==",
            Function.NotEqual => "!=",
            Function.And => "and",
            Function.Or => "or",
            Function.Not => "not",
            _ => "if",
        };

    /// <summary>How the function is written in a paper.</summary>
    public static string Sign(this Function function) =>
        function switch
        {
            Function.Undefined => "undefined",
            Function.Pi => "π",
            Function.Log => "ln",
            Function.Asin or Function.Acos or Function.Atan => "arc" + function.Spelling()[1..],
            Function.LessOrEqual => "≤",
            Function.GreaterOrEqual => "≥",
            Function.Equal => "=",
            Function.NotEqual => "≠",
            Function.And => "∧",
            Function.Or => "∨",
            Function.Not => "¬",
            _ => function.Spelling(),
        };

    public static bool Accepts(this Function function, int argumentCount) =>
        function switch
        {
            Function.Undefined or Function.Pi => argumentCount == 0,
            Function.Min or Function.Max => argumentCount >= 1,
            Function.If => argumentCount == 3,
            >= Function.Mod and <= Function.Or => argumentCount == 2,
            _ => argumentCount == 1,
        };
}
