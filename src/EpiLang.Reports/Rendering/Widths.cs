namespace EpiLang.Reports;

/// <summary>How wide things are when typeset, in ems. The estimates lean to the wide side of Computer Modern.</summary>
internal static class Widths
{
    private const double Sign = 1.25;
    private const double Brackets = 1;
    private const double Script = 0.75;

    public static double Of(Phrase phrase) => phrase.Parts.Sum(Of);

    public static double Of(Inline part) =>
        part switch
        {
            Formula formula => Of(formula.Value),
            Figure { Parts: var (mantissa, exponent) } => Of(mantissa) + (exponent is null ? 0 : 3.7),
            Notation { IsRelation: true } or Notation { IsBetweenTerms: true } => 1.35,
            Notation notation => 1.1 * Of(notation.Text),
            Code code => 0.53 * code.Text.Length,
            _ => Of(((Words)part).Text),
        };

    /// <summary>In a matrix, a fraction is set small.</summary>
    public static double InMatrix(Inline entry) =>
        Of(entry) * (entry is Formula { Value: Product product } && product.Factors.Any(IsDivisor) ? Script : 1);

    public static double Of(string text) => text.Sum(Of);

    public static double Of(Expr expression) =>
        expression switch
        {
            // The width of a huge formula would take long to work out, and is beyond any page.
            { Size: > 100_000 } => expression.Size,
            Symbol symbol => Of(NameParts.Of(symbol.Name)),
            Element or Counter => Of(NameParts.Of(expression.ToString())),
            Constant => Of(expression.ToString()) + (expression.ToString().Contains('e') ? 2.2 : 0),
            Sum => expression.Terms.Sum(term => Of(term.Coefficient.Sign < 0 ? -term : term) + Sign) - Sign / 3,
            Summation sum => 1.7 + Of(sum.Body),
            Call { Function: Function.If, Operands: var x } => 3 + Math.Max(Of(x[1]), Of(x[2])) + Math.Max(4, Of(x[0])),
            Call call => 1.5 + call.Operands.Sum(argument => Of(argument) + Sign),
            Power { Exponent: not Constant { Value.Sign: < 0 } } => OfFactor(expression.Base)
                + Math.Max(1, Script * Of(expression.Exponent)),
            _ => OfFraction(expression),
        };

    private static double Of(NameParts name) =>
        0.1 + Of(NameParts.Spelled(name.Head)) + Script * Of(name.Subscript + name.Labels) + (name.IsStarred ? 0.45 : 0);

    private static double Of(char letter) =>
        letter switch
        {
            ' ' or '.' or ',' or ':' or ';' or '\'' or 'i' or 'j' or 'l' or '|' or '!' => 0.31,
            '(' or ')' or '[' or ']' or 'f' or 'r' or 's' or 't' or 'I' => 0.41,
            'm' or 'w' or 'M' or 'W' or '%' or '→' or >= '\u2E80' => 0.98,
            '+' or '−' or '-' or '=' or '×' or '<' or '>' or '≤' or '≥' => 0.78,
            _ => char.IsUpper(letter) ? 0.76
            : letter > 'z' ? 0.58
            : 0.51,
        };

    private static bool IsDivisor(Expr factor) => factor.Exponent is Constant { Value.Sign: < 0 };

    private static double OfFactor(Expr factor) => Of(factor) + (factor is Sum or Product or Summation ? Brackets : 0);

    // A fraction is as wide as the wider of its two parts.
    private static double OfFraction(Expr term)
    {
        var sides = term.Factors.ToLookup(IsDivisor);
        var number = term.Coefficient.Abs().IsOne ? 0 : Of(Expr.Number(term.Coefficient.Abs()));
        var above = sides[false].Sum(OfFactor) + number;
        var below = sides[true].Sum(factor => OfFactor(1 / factor));
        return Math.Max(above, below) + 0.25 + (term.Coefficient.Sign < 0 ? 0.8 : 0);
    }
}
