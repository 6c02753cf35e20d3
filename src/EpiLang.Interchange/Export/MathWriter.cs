namespace EpiLang.Interchange;

/// <summary>Writes expressions as the content MathML of SBML, in which conditions and numbers are different types.</summary>
/// <param name="ids">The id of each symbol.</param>
/// <param name="start">The model's time at which SBML's is 0.</param>
internal sealed class MathWriter(IReadOnlyDictionary<Symbol, string> ids, Expr start)
{
    private static readonly Dictionary<Function, string> Operators = SbmlNames.Operators.ToDictionary(
        pair => pair.Value,
        pair => pair.Key
    );

    public XElement Value(Expr expression) => Math(Number(Shifted(expression)));

    public XElement Condition(Expr expression) => Math(Truth(Shifted(expression)));

    public static string Decimal(double value) => value.ToString("R", CultureInfo.InvariantCulture);

    private static XElement Math(XElement formula) => Tag("math", formula);

    private static XElement Tag(string name, params IEnumerable<object> content) => new(SbmlNames.MathMl + name, content);

    private static XElement Apply(string name, params IEnumerable<XElement> operands) => Tag("apply", [Tag(name), .. operands]);

    private static XElement Choice(XElement condition, XElement whenTrue, XElement whenFalse) =>
        Tag("piecewise", Tag("piece", whenTrue, condition), Tag("otherwise", whenFalse));

    private static XElement Literal(Rational value) =>
        Decimal(value.ToDouble()).Split('E') switch
        {
            _ when value.IsInteger && value.Abs() <= int.MaxValue => Tag("cn", new XAttribute("type", "integer"), $"{value}"),
            [var mantissa, var exponent] => Tag(
                "cn",
                new XAttribute("type", "e-notation"),
                mantissa,
                Tag("sep"),
                $"{int.Parse(exponent, CultureInfo.InvariantCulture)}"
            ),
            var plain => Tag("cn", plain[0]),
        };

    private Expr Shifted(Expr expression) =>
        MathReader.IsTooIntricate(expression)
            ? throw InterchangeErrors.TooLargeToExport("a formula")
            : expression.Substitute(Model.Time, Model.Time + start);

    private XElement Number(Expr node) =>
        node switch
        {
            _ when node == Model.Time => Tag(
                "csymbol",
                new XAttribute("encoding", "text"),
                new XAttribute("definitionURL", SbmlNames.Symbols + "time"),
                "time"
            ),
            Symbol symbol => Tag("ci", ids[symbol]),
            Sum => Terms(node.Terms),
            Call call => Called(call),
            _ => node.Coefficient.Sign < 0 ? Apply("minus", Quotient(-node)) : Quotient(node),
        };

    private XElement Terms(ImmutableArray<Expr> terms)
    {
        var isAdded = terms.ToLookup(term => term.Coefficient.Sign > 0);
        var (added, taken) = (Joined("plus", isAdded[true]), Joined("plus", isAdded[false].Select(term => -term)));
        return taken is null ? added! : Apply("minus", added is null ? [taken] : [added, taken]);
    }

    private XElement? Joined(string name, IEnumerable<Expr> operands) => Joined(name, [.. operands.Select(Number)]);

    private static XElement? Joined(string name, List<XElement> operands) =>
        operands.Count > 1 ? Apply(name, operands) : operands.FirstOrDefault();

    private XElement Quotient(Expr term)
    {
        var number = term.Coefficient;
        var (top, bottom) = number.DecimalPlaces() is null ? (number.Numerator, number.Denominator) : (number, Rational.One);
        var isBelow = term.Factors.ToLookup(factor => factor.Exponent is Constant { Value.Sign: < 0 });
        List<XElement> above = [.. top.IsOne ? [] : new[] { Literal(top) }, .. isBelow[false].Select(Factor)];
        List<XElement> below =
        [
            .. bottom.IsOne ? [] : new[] { Literal(bottom) },
            .. isBelow[true].Select(factor => Factor(1 / factor)),
        ];

        var numerator = Joined("times", above) ?? Literal(1);
        return Joined("times", below) is { } denominator ? Apply("divide", numerator, denominator) : numerator;
    }

    private XElement Factor(Expr factor) =>
        factor is Power ? Apply("power", Number(factor.Base), Number(factor.Exponent)) : Number(factor);

    private XElement Called(Call call)
    {
        var x = call.Operands;
        return call.Function switch
        {
            Function.Undefined => Tag("notanumber"),
            Function.Pi => Tag("pi"),
            Function.Log10 => Apply("log", Tag("logbase", Literal(10)), Number(x[0])),
            Function.Mod => Number(x[0] - x[1] * Expr.Apply(Function.Floor, x[0] / x[1])),
            Function.If => Choice(Truth(x[0]), Number(x[1]), Number(x[2])),
            var function when function.IsCondition() => Choice(Truth(call), Literal(1), Literal(0)),
            var function => Apply(Operators[function], x.Select(Number)),
        };
    }

    private XElement Truth(Expr node) =>
        node switch
        {
            Call call when call.Function.IsComparison() => Apply(Operators[call.Function], call.Operands.Select(Number)),
            Call call when call.Function.IsCondition() => Apply(Operators[call.Function], call.Operands.Select(Truth)),
            _ => Apply("neq", Number(node), Literal(0)),
        };
}
