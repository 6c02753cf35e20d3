using System.Text;

namespace EpiLang.Algebra;

/// <summary>How tightly a piece of printed text binds, from loosest to tightest.</summary>
internal enum Precedence
{
    Choice,
    Or,
    And,
    Not,
    Comparison,
    Sum,
    Product,
    Power,
    Atom,
}

internal sealed record Printed(string Text, Precedence Precedence);

/// <summary>
/// The layout that all notations share: subtractions last, negative powers below the line, no needless brackets.
/// </summary>
internal abstract class ExprPrinter
{
    public string Print(Expr expression) => Layout(expression).Text;

    protected virtual string Negation => "-";

    protected virtual string Infix(string sign) => $" {sign} ";

    protected abstract string Bracket(string text);

    protected abstract Printed Name(Symbol symbol);

    protected abstract Printed Number(DecimalNumber number);

    protected abstract Printed Quotient(IReadOnlyList<Printed> above, IReadOnlyList<Printed> below);

    protected abstract Printed Raise(Expr @base, Expr exponent);

    protected abstract Printed Apply(Function function, ImmutableArray<Expr> arguments);

    protected abstract Printed Summed(Counter counter, Expr body);

    protected string Print(Expr expression, Precedence atLeast) => Fit(Layout(expression), atLeast);

    protected string Fit(Printed printed, Precedence atLeast) =>
        printed.Precedence < atLeast ? Bracket(printed.Text) : printed.Text;

    /// <summary>Lays out a comparison or a logical operation, given its sign in this notation.</summary>
    protected Printed Condition(Function function, string sign, ImmutableArray<Expr> x) =>
        function switch
        {
            Function.Not => new($"{sign} {Print(x[0], Precedence.Not)}", Precedence.Not),
            Function.And => new($"{Print(x[0], Precedence.And)} {sign} {Print(x[1], Precedence.Not)}", Precedence.And),
            Function.Or => new($"{Print(x[0], Precedence.Or)} {sign} {Print(x[1], Precedence.And)}", Precedence.Or),
            _ => new($"{Print(x[0], Precedence.Sum)} {sign} {Print(x[1], Precedence.Sum)}", Precedence.Comparison),
        };

    private Printed Layout(Expr expression) =>
        expression switch
        {
            Symbol symbol => Name(symbol),
            Counter counter => Name(Symbol.Named(counter.Name)),
            Element element => Name(
                Symbol.Named($"{element.Table.Name}[{string.Join(",", element.Subscripts).Replace(" ", "")}]")
            ),
            Summation sum => Summed(sum.Counter, sum.Body),
            Call call => Apply(call.Function, call.Operands),
            Sum => LayoutSum(expression.Terms),
            _ when expression.Coefficient.Sign < 0 => LayoutSum([expression]),
            Power when !IsBelowTheLine(expression) => Raise(expression.Base, expression.Exponent),
            _ => LayoutMagnitude(expression),
        };

    private Printed LayoutSum(ImmutableArray<Expr> terms)
    {
        var text = new StringBuilder();
        foreach (var term in terms.Where(term => term.Coefficient.Sign > 0))
        {
            text.Append(text.Length == 0 ? "" : Infix("+")).Append(Fit(LayoutMagnitude(term), Precedence.Product));
        }

        foreach (var term in terms.Where(term => term.Coefficient.Sign < 0))
        {
            text.Append(text.Length == 0 ? Negation : Infix("-")).Append(Fit(LayoutMagnitude(term), Precedence.Product));
        }

        return new Printed(text.ToString(), Precedence.Sum);
    }

    private Printed LayoutMagnitude(Expr term)
    {
        var (numerator, denominator) = DecimalNumber.Split(term.Coefficient.Abs());
        var above = term.Factors.Where(factor => !IsBelowTheLine(factor)).Select(Layout).ToList();
        var below = term.Factors.Where(IsBelowTheLine).Select(factor => Layout(factor.Base.Pow(-factor.Exponent))).ToList();
        if (above.Count == 0 || !numerator.IsOne)
        {
            above.Insert(0, Number(numerator));
        }

        if (!denominator.IsOne)
        {
            below.Insert(0, Number(denominator));
        }

        return above.Count == 1 && below.Count == 0 ? above[0] : Quotient(above, below);
    }

    private static bool IsBelowTheLine(Expr factor) => factor.Exponent is Constant { Value.Sign: < 0 };
}
