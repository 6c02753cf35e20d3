using System.Globalization;

namespace EpiLang.Algebra;

/// <summary>Prints for LaTeX's math mode, with the amsmath package.</summary>
internal sealed class LatexPrinter(bool stacksFractions) : ExprPrinter
{
    public static LatexPrinter Instance { get; } = new(stacksFractions: true);

    public static LatexPrinter OnOneLine { get; } = new(stacksFractions: false);

    protected override string Bracket(string text) =>
        text.Contains(@"\frac", StringComparison.Ordinal) || text.Contains(@"\begin", StringComparison.Ordinal)
            ? $@"\left({text}\right)"
            : $"({text})";

    protected override Printed Name(Symbol symbol) =>
        new(LatexNames.Of(symbol.Name), symbol.Name.EndsWith('°') ? Precedence.Power : Precedence.Atom);

    protected override Printed Number(DecimalNumber number) =>
        number.Exponent == 0
            ? new Printed(number.Mantissa, Precedence.Atom)
            : new Printed(
                $@"{number.Mantissa} \times 10^{{{number.Exponent.ToString(CultureInfo.InvariantCulture)}}}",
                Precedence.Power
            );

    protected override Printed Quotient(IReadOnlyList<Printed> above, IReadOnlyList<Printed> below) =>
        new(
            below.Count == 0 ? Join(above)
            : stacksFractions ? $@"\frac{{{Join(above)}}}{{{Join(below)}}}"
            : $"{Join([.. above.Select(Tight)])}/{(below is [var only] ? Tight(only).Text : Bracket(Join(below)))}",
            Precedence.Product
        );

    protected override Printed Raise(Expr @base, Expr exponent)
    {
        if (exponent is Constant { Value: { Numerator.IsOne: true } unit })
        {
            var degree = unit.Denominator == 2 ? "" : $"[{(Rational)unit.Denominator}]";
            return new Printed($@"\sqrt{degree}{{{Print(@base)}}}", Precedence.Power);
        }

        return new Printed($"{Print(@base, Precedence.Atom)}^{{{Print(exponent)}}}", Precedence.Power);
    }

    protected override Printed Apply(Function function, ImmutableArray<Expr> arguments)
    {
        if (function.IsCondition())
        {
            return Condition(function, SignOf(function), arguments);
        }

        var x = arguments.Select(Print).ToList();
        var text = function switch
        {
            Function.Undefined => @"\text{undefined}",
            Function.Pi => @"\pi",
            Function.Factorial => $"{{{Print(arguments[0], Precedence.Atom)}!}}",
            Function.Abs => $@"\left|{x[0]}\right|",
            Function.Floor => $@"\left\lfloor {x[0]} \right\rfloor",
            Function.Ceil => $@"\left\lceil {x[0]} \right\rceil",
            Function.If => $@"\begin{{cases}} {x[1]} & \text{{if }} {x[0]} \\ {x[2]} & \text{{otherwise}} \end{{cases}}",
            _ => SignOf(function) + Bracket(string.Join(", ", x)),
        };
        return new Printed(text, function == Function.If ? Precedence.Choice : Precedence.Atom);
    }

    protected override Printed Summed(Counter counter, Expr body) =>
        new($@"\sum_{{{Print(counter)}}} {Print(body, Precedence.Product)}", Precedence.Product);

    private static string SignOf(Function function) =>
        function switch
        {
            Function.Less or Function.Greater => function.Spelling(),
            Function.LessOrEqual => @"\le",
            Function.GreaterOrEqual => @"\ge",
            Function.Equal => "=",
            Function.NotEqual => @"\ne",
            Function.And => @"\land",
            Function.Or => @"\lor",
            Function.Not => @"\lnot",
            Function.Log => @"\ln",
            Function.Log10 => @"\log_{10}",
            Function.Mod => @"\operatorname{mod}",
            Function.Asin or Function.Acos or Function.Atan => @"\" + function.Sign(),
            _ => @"\" + function.Spelling(),
        };

    private Printed Tight(Printed factor) => new(Fit(factor, Precedence.Power), Precedence.Power);

    // Factors stand side by side, except that digits would run into the factor before them.
    private string Join(IReadOnlyList<Printed> factors) =>
        factors.Count == 1
            ? factors[0].Text
            : factors
                .Select(factor => Fit(factor, Precedence.Power))
                .Aggregate((left, right) => left + Between(left, right) + right);

    // A name that is a word needs room to stand apart from its neighbours.
    private static string Between(string left, string right) =>
        char.IsAsciiDigit(right[0]) ? @" \cdot "
        : left.Contains(@"\mathit", StringComparison.Ordinal) || right.StartsWith(@"\mathit", StringComparison.Ordinal) ? @" \, "
        : " ";
}
