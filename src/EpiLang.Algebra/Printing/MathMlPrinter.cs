using System.Net;

namespace EpiLang.Algebra;

/// <summary>Prints the contents of a <c>math</c> element, in MathML Core.</summary>
internal sealed class MathMlPrinter : ExprPrinter
{
    private const string Gap = """<mspace width="0.1em"/>""";

    public static MathMlPrinter Instance { get; } = new();

    protected override string Negation => """<mo form="prefix">−</mo>""";

    public static string Operator(string sign) => $"<mo>{WebUtility.HtmlEncode(sign.Replace('-', '−'))}</mo>";

    public static string Scientific(string mantissa, int exponent) =>
        $"<mn>{mantissa}</mn><mo>×</mo><msup><mn>10</mn><mn>{(exponent < 0 ? "−" : "")}{Math.Abs(exponent)}</mn></msup>";

    protected override string Infix(string sign) => Operator(sign);

    protected override string Bracket(string text) => Fenced("(", text, ")");

    protected override Printed Name(Symbol symbol)
    {
        var parts = NameParts.Of(symbol.Name);
        var name = Token(parts.Head);
        var below =
            (parts.Subscript.Length == 0 ? "" : Token(parts.Subscript))
            + (parts.Labels is null ? "" : Text((parts.Subscript.Length == 0 ? "" : ",") + parts.Labels));
        return (below.Length > 0, parts.IsStarred) switch
        {
            (true, true) => new($"<msubsup>{name}{Row(below)}<mo>∗</mo></msubsup>", Precedence.Power),
            (false, true) => new($"<msup>{name}<mo>∗</mo></msup>", Precedence.Power),
            (true, false) => new($"<msub>{name}{Row(below)}</msub>", Precedence.Atom),
            _ => new(name, Precedence.Atom),
        };
    }

    protected override Printed Number(DecimalNumber number) =>
        number.Exponent == 0
            ? new Printed($"<mn>{number.Mantissa}</mn>", Precedence.Atom)
            : new Printed(Scientific(number.Mantissa, number.Exponent), Precedence.Power);

    protected override Printed Quotient(IReadOnlyList<Printed> above, IReadOnlyList<Printed> below) =>
        new(below.Count == 0 ? Join(above) : $"<mfrac>{Row(Join(above))}{Row(Join(below))}</mfrac>", Precedence.Product);

    protected override Printed Raise(Expr @base, Expr exponent)
    {
        var text = exponent switch
        {
            Constant { Value: { Numerator.IsOne: true } unit } when unit.Denominator == 2 => $"<msqrt>{Print(@base)}</msqrt>",
            Constant { Value.Numerator.IsOne: true } => $"<mroot>{Row(Print(@base))}{Row(Print(1 / exponent))}</mroot>",
            _ => $"<msup>{Row(Print(@base, Precedence.Atom))}{Row(Print(exponent))}</msup>",
        };
        return new Printed(text, Precedence.Power);
    }

    protected override Printed Apply(Function function, ImmutableArray<Expr> arguments)
    {
        if (function.IsCondition())
        {
            return Condition(function, Operator(function.Sign()), arguments);
        }

        var x = arguments.Select(Print).ToList();
        var text = function switch
        {
            Function.Abs => Fenced("|", x[0], "|"),
            Function.Floor => Fenced("⌊", x[0], "⌋"),
            Function.Ceil => Fenced("⌈", x[0], "⌉"),
            Function.If => Row(
                $"<mo>{{</mo><mtable>{Case(x[1], Text("if\u00A0") + x[0])}{Case(x[2], Text("otherwise"))}</mtable>"
            ),
            _ => $"<mi>{function.Sign()}</mi>" + (x.Count == 0 ? "" : Bracket(string.Join("<mo>,</mo>", x))),
        };
        return new Printed(text, function == Function.If ? Precedence.Choice : Precedence.Atom);
    }

    protected override Printed Summed(Counter counter, Expr body) =>
        new($"<munder><mo>∑</mo>{Token(counter.Name)}</munder>{Print(body, Precedence.Product)}", Precedence.Product);

    private static string Row(string items) => $"<mrow>{items}</mrow>";

    private static string Text(string words) => $"<mtext>{WebUtility.HtmlEncode(words)}</mtext>";

    private static string Case(string value, string condition) => $"<mtr><mtd>{value}</mtd><mtd>{condition}</mtd></mtr>";

    private static string Token(string part) =>
        NameParts.Spelled(part) switch
        {
            var digits when digits.All(char.IsAsciiDigit) => $"<mn>{digits}</mn>",
            [>= 'Α' and <= 'Ω' and var capital] => $"""<mi mathvariant="normal">{capital}</mi>""",
            [var first, var second] when !char.IsSurrogate(first) => Token($"{first}") + Token($"{second}"),
            [var letter] => $"<mi>{WebUtility.HtmlEncode($"{letter}")}</mi>",
            var word => $"""<mi class="word">{WebUtility.HtmlEncode(word)}</mi>""",
        };

    private static string Fenced(string open, string text, string close)
    {
        var isTall = text.Contains("<mfrac>", StringComparison.Ordinal) || text.Contains("<mtable>", StringComparison.Ordinal);
        var start = isTall ? "<mo>" : """<mo stretchy="false">""";
        return Row($"{start}{open}</mo>{text}{start}{close}</mo>");
    }

    // Factors stand side by side, except that digits would run into the factor before them.
    private string Join(IReadOnlyList<Printed> factors) =>
        factors.Count == 1
            ? factors[0].Text
            : factors
                .Select(factor => Fit(factor, Precedence.Power))
                .Aggregate((left, right) => left + (StartsWithDigit(right) ? "<mo>⋅</mo>" : Gap) + right);

    private static bool StartsWithDigit(string text) =>
        text.StartsWith("<mn>", StringComparison.Ordinal) || text.StartsWith("<msup><mrow><mn>", StringComparison.Ordinal);
}
