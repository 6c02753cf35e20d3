namespace EpiLang.Analysis;

/// <summary>An equation or an inequality in a <see cref="Remark"/>. Its sides are expressions or numbers.</summary>
internal sealed record Relation(Function Sign, params object[] Sides)
{
    /// <summary>The name that stands for the basic reproduction number in a sentence.</summary>
    public static Symbol R0 { get; } = Symbol.Named("R0");

    public static Relation Equal(params object[] sides) => new(Function.Equal, sides);

    /// <summary>A comparison, such as <c>p + q &lt;= 1</c>.</summary>
    public static Relation Of(Expr comparison) =>
        comparison is Call call && call.Function.IsComparison()
            ? new(call.Function, [.. call.Operands])
            : Equal(comparison, Expr.One);

    /// <summary>Each of some parameters or compartments with its value.</summary>
    public static List<Relation> Values(IEnumerable<Symbol> symbols, Func<Symbol, double> valueOf, int digits = 6) =>
        [.. symbols.Select(symbol => Equal(symbol, new Rounded(valueOf(symbol), digits)))];

    public override string ToString()
    {
        var sign = Sign switch
        {
            Function.Less => "<",
            Function.LessOrEqual => "≤",
            Function.Greater => ">",
            Function.GreaterOrEqual => "≥",
            Function.NotEqual => "≠",
            _ => "=",
        };
        return string.Join($" {sign} ", Sides);
    }
}

/// <summary>A number in a <see cref="Remark"/>, and how many of its digits to show.</summary>
internal sealed record Rounded(double Value, int Digits = 6)
{
    public override string ToString() => Prose.Number(Value, Digits);
}

/// <summary>The message of a diagnostic in a <see cref="Remark"/>. It is not translated.</summary>
internal sealed record Quoted(string Message)
{
    public override string ToString() => Message;
}
