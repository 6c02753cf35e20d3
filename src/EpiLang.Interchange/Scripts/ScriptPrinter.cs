namespace EpiLang.Interchange;

/// <summary>Prints expressions in the language of a script.</summary>
/// <param name="dialect">The language.</param>
/// <param name="nameOf">How a symbol is written.</param>
/// <param name="sides">The comparisons that go through the script's <c>side</c>.</param>
internal sealed class ScriptPrinter(Dialect dialect, Func<Symbol, string> nameOf, List<Expr>? sides = null) : TextPrinter
{
    public ScriptPrinter Holding(List<Expr> comparisons) => new(dialect, nameOf, comparisons);

    public string Truth(Expr condition) =>
        condition switch
        {
            Call { Function: Function.And or Function.Or } call => string.Join(
                $" {dialect.Logic[call.Function == Function.And ? 0 : 1]} ",
                call.Operands.Select(part =>
                    part is Call { Function: Function.And or Function.Or } ? Bracket(Truth(part)) : Truth(part)
                )
            ),
            Call { Function: Function.Not } => Dialect.Fill(dialect.Logic[2], Truth(condition.Operands[0])),
            Call call when call.Function.IsComparison() => Compared(call),
            _ => $"{Print(condition)} != 0",
        };

    protected override Printed Name(Symbol symbol) => new(nameOf(symbol), Precedence.Atom);

    protected override Printed Raise(Expr @base, Expr exponent) =>
        exponent == Expr.One / 2
            ? new Printed(Called("sqrt", [Print(@base)]), Precedence.Atom)
            : new Printed(Print(@base, Precedence.Atom) + dialect.Power + Print(exponent, Precedence.Atom), Precedence.Power);

    protected override Printed Apply(Function function, ImmutableArray<Expr> arguments)
    {
        var x = arguments;
        var text = function switch
        {
            Function.Undefined => dialect.FunctionName("NaN"),
            Function.Pi => dialect.FunctionName("pi"),
            Function.If => Dialect.Fill(dialect.Choice, Truth(x[0]), Print(x[1]), Print(x[2])),
            Function.Mod => Bracket(Print(x[0] - x[1] * Expr.Apply(Function.Floor, x[0] / x[1]))),
            Function.Min or Function.Max => x.Select(Print).Aggregate((a, b) => Called(function.Spelling(), [a, b])),
            _ when function.IsCondition() => Dialect.Fill(dialect.AsNumber, Truth(Expr.Apply(function, x))),
            _ => Called(function.Spelling(), x.Select(Print)),
        };
        return new Printed(text, Precedence.Atom);
    }

    private string Compared(Call call)
    {
        var text = Condition(call.Function, call.Function.Spelling(), call.Operands).Text;
        return sides?.IndexOf(call) is >= 0 and var i ? $"side(p, {i + dialect.FirstIndex}, {text})" : text;
    }

    private string Called(string name, IEnumerable<string> arguments) =>
        $"{dialect.FunctionName(name)}({string.Join(", ", arguments)})";
}
