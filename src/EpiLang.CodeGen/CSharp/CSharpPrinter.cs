using System.Globalization;

namespace EpiLang.CodeGen;

/// <summary>Prints expressions as C#.</summary>
/// <param name="nameOf">The code for each symbol, element and counter.</param>
/// <param name="fusing">The vectors on which a product that is added becomes a fused multiply-add; null for doubles.</param>
internal abstract class CSharpPrinter(Func<Expr, string> nameOf, LaneSyntax? fusing)
{
    private const int HighestRepeatedPower = 4;

    public string Print(Expr expression) =>
        expression switch
        {
            Symbol or Element or Counter => nameOf(expression),
            Constant constant => Number(constant.Value.ToDouble()),
            Sum => PrintSum(expression.Terms),
            Call call => PrintCall(call),
            _ when expression.Coefficient.Sign < 0 => "-" + Operand(-expression),
            _ => PrintQuotient(expression),
        };

    public abstract string Number(double value);

    public static string Literal(double value) =>
        value switch
        {
            double.NaN => "double.NaN",
            double.PositiveInfinity => "double.PositiveInfinity",
            double.NegativeInfinity => "double.NegativeInfinity",
            _ when double.IsInteger(value) && Math.Abs(value) < 1e15 => value.ToString("F1", CultureInfo.InvariantCulture),
            _ => value.ToString("R", CultureInfo.InvariantCulture) + (double.IsInteger(value) ? "d" : ""),
        };

    protected static string MethodNamed(string name) => name == nameof(Lanes.Factorial) ? $"Lanes.{name}" : $"Math.{name}";

    /// <summary>A call of the <see cref="Math"/> function with this name.</summary>
    protected abstract string MathCall(string name, params string[] arguments);

    protected abstract string Compare(Function comparison, string left, string right);

    protected abstract string Logic(Function function, string[] conditions);

    protected abstract string Choose(string condition, string whenTrue, string whenFalse);

    private string Operand(Expr expression) =>
        expression is Sum || expression.Coefficient.Sign < 0 ? $"({Print(expression)})" : Print(expression);

    private string PrintSum(ImmutableArray<Expr> terms)
    {
        // What cannot be fused comes first, and an addition before a subtraction.
        var ordered = terms
            .OrderBy(term =>
                (fusing is not null && Multiplicands(term) is not null ? 2 : 0) + (term.Coefficient.Sign < 0 ? 1 : 0)
            )
            .ToList();
        var text = Print(ordered[0]);
        foreach (var term in ordered.Skip(1))
        {
            var isNegative = term.Coefficient.Sign < 0;
            text =
                fusing is not null && Multiplicands(term) is var (first, rest)
                    ? fusing.Fma(Print(first), Print(rest), text)
                    : $"{text} {(isNegative ? '-' : '+')} {Operand(isNegative ? -term : term)}";
        }

        return text;
    }

    private static Tuple<Expr, Expr>? Multiplicands(Expr term)
    {
        if (term is not Product || term.Factors.Any(IsDivisor) || (term.Factors.Length == 1 && term.Coefficient.Abs().IsOne))
        {
            return null;
        }

        return Tuple.Create(term / term.Factors[^1], term.Factors[^1]);
    }

    private static bool IsDivisor(Expr factor) => factor.Exponent is Constant { Value.Sign: < 0 };

    private string PrintQuotient(Expr term)
    {
        var above = term
            .Factors.Where(factor => !IsDivisor(factor))
            .SelectMany(factor => Repeated(factor.Base, factor.Exponent))
            .ToList();
        var below = term.Factors.Where(IsDivisor).SelectMany(factor => Repeated(factor.Base, -factor.Exponent)).ToList();
        if (above.Count == 0 || !term.Coefficient.IsOne)
        {
            above.Insert(0, Number(term.Coefficient.ToDouble()));
        }

        var divisor = below.Count > 1 ? $"({string.Join(" * ", below)})" : string.Concat(below);
        return string.Join(" * ", above) + (below.Count == 0 ? "" : " / " + divisor);
    }

    private IEnumerable<string> Repeated(Expr @base, Expr exponent) =>
        exponent switch
        {
            Constant { Value: { IsInteger: true } whole }
                when whole.IsOne || (whole <= HighestRepeatedPower && @base.Depth <= 2) => Enumerable.Repeat(
                Operand(@base),
                (int)whole.Numerator
            ),
            _ when exponent == Expr.One / 2 => [MathCall("Sqrt", Print(@base))],
            _ => [MathCall("Pow", Print(@base), Print(exponent))],
        };

    private string PrintCall(Call call)
    {
        var x = call.Operands;
        return call.Function switch
        {
            Function.Undefined => Number(double.NaN),
            Function.Pi => Number(Math.PI),
            Function.If => Choose(Condition(x[0]), Print(x[1]), Print(x[2])),
            Function.Mod => $"({Print(x[0])} - {Operand(x[1])} * {MathCall("Floor", $"{Operand(x[0])} / ({Print(x[1])})")})",
            Function.Min or Function.Max => x.Select(Print)
                .Aggregate((a, b) => MathCall(call.Function == Function.Min ? "Min" : "Max", a, b)),
            Function.Ceil => MathCall("Ceiling", Print(x[0])),
            var function when function.IsCondition() => Choose(Condition(call), Number(1), Number(0)),
            var function => MathCall(char.ToUpperInvariant(function.Spelling()[0]) + function.Spelling()[1..], Print(x[0])),
        };
    }

    private string Condition(Expr condition) =>
        condition switch
        {
            Call call when call.Function.IsComparison() => Compare(
                call.Function,
                Print(call.Operands[0]),
                Print(call.Operands[1])
            ),
            Call call when call.Function.IsCondition() => Logic(call.Function, [.. call.Operands.Select(Condition)]),
            _ => Compare(Function.NotEqual, Print(condition), Number(0)),
        };
}
