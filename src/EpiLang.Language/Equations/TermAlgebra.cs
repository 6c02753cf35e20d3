namespace EpiLang.Language;

/// <summary>Questions about single terms, such as <c>β*S*I/N</c>, that recovering flows asks.</summary>
internal static class TermAlgebra
{
    /// <summary>
    /// Whether the term is the divisor times factors above the line that cancel nothing: <c>p/D</c> is a multiple of
    /// <c>1/D</c>, but <c>β</c> is not.
    /// </summary>
    public static bool IsMultipleOf(this Expr term, Expr divisor) =>
        (term / divisor).Factors.All(factor =>
            IsAboveTheLine(factor) && !divisor.Factors.Any(other => other.Base == factor.Base && !IsAboveTheLine(other))
        );

    /// <summary>
    /// Whether the part is the other times a compartment, perhaps over some total: <c>I^2/N</c> extends <c>I</c>.
    /// </summary>
    public static bool Extends(this Expr part, Expr other) =>
        (part / other).Numerator() is Symbol && (other == Expr.One || other.Factors.OfType<Symbol>().Any(part.DependsOn));

    /// <summary>The factors above the line, without the number.</summary>
    public static Expr Numerator(this Expr term) => Expr.Multiply(term.Factors.Where(IsAboveTheLine));

    /// <summary>The compartments that must not be empty for the part to be other than zero.</summary>
    public static HashSet<Symbol> Parties(this Expr part) =>
        [.. part.Compartments().Where(compartment => Vanishing.Vanishes(part, compartment))];

    public static Expr Total(this IEnumerable<SplitTerm> terms) => Expr.Add(terms.Select(term => term.Coefficient));

    private static bool IsAboveTheLine(Expr factor) => factor.Exponent.Coefficient.Sign > 0;
}
