using System.Globalization;

namespace EpiLang.Algebra;

/// <summary>Prints in <c>.epi</c> syntax. Reading the text back gives the same value.</summary>
internal class TextPrinter : ExprPrinter
{
    public static TextPrinter Instance { get; } = new();

    protected override string Bracket(string text) => $"({text})";

    protected override Printed Name(Symbol symbol) => new(symbol.Name, Precedence.Atom);

    protected override Printed Number(DecimalNumber number)
    {
        var exponent = number.Exponent == 0 ? "" : "e" + number.Exponent.ToString(CultureInfo.InvariantCulture);
        return new Printed(number.Mantissa + exponent, Precedence.Atom);
    }

    protected override Printed Quotient(IReadOnlyList<Printed> above, IReadOnlyList<Printed> below)
    {
        var text = below.Count switch
        {
            0 => Join(above),
            1 => $"{Join(above)}/{Join(below)}",
            _ => $"{Join(above)}/({Join(below)})",
        };
        return new Printed(text, Precedence.Product);
    }

    protected override Printed Raise(Expr @base, Expr exponent) =>
        exponent == Expr.Number(Rational.Of(1, 2))
            ? new Printed($"sqrt({Print(@base)})", Precedence.Atom)
            : new Printed($"{Print(@base, Precedence.Atom)}^{Print(exponent, Precedence.Atom)}", Precedence.Power);

    protected override Printed Apply(Function function, ImmutableArray<Expr> arguments) =>
        function switch
        {
            Function.If => new Printed(
                $"if {Print(arguments[0], Precedence.Or)} then {Print(arguments[1], Precedence.Or)} else {Print(arguments[2])}",
                Precedence.Choice
            ),
            _ when function.IsCondition() => Condition(function, function.Spelling(), arguments),
            _ when arguments.IsEmpty => new Printed(function.Spelling(), Precedence.Atom),
            _ => new Printed($"{function.Spelling()}({string.Join(", ", arguments.Select(Print))})", Precedence.Atom),
        };

    protected override Printed Summed(Counter counter, Expr body) =>
        new($"sum({counter.Name} in {counter.First}..{counter.Last}: {Print(body)})", Precedence.Atom);

    private string Join(IReadOnlyList<Printed> factors) =>
        string.Join('*', factors.Select(factor => Fit(factor, Precedence.Power)));
}
