namespace EpiLang.Language;

/// <summary>Questions about single terms, such as <c>β*S*I/N</c>, that recovering flows asks.</summary>
internal static class TermAlgebra
{
    /// <summary>Whether the term is the divisor times factors that are all above the line.</summary>
    public static bool IsMultipleOf(this Expr term, Expr divisor) =>
        (term / divisor).Factors.All(factor => factor.Exponent.Coefficient.Sign > 0);

    /// <summary>
    /// Whether the part is the other times compartments, perhaps over some total: <c>I^2/N</c> extends <c>I</c>.
    /// </summary>
    public static bool Extends(this Expr part, Expr other)
    {
        var above = (part / other).Factors.Where(factor => factor.Exponent.Coefficient.Sign > 0).ToList();
        return above is [Symbol] && (other == Expr.One || other.Factors.OfType<Symbol>().Any(part.DependsOn));
    }

    /// <summary>Whether two coefficients could come from one written product, as <c>r</c> and <c>r/K</c> could.</summary>
    public static bool IsRelatedTo(this Expr key, Expr other) =>
        key.Factors.Intersect(other.Factors).Any() || IsBare(key) && IsBare(other);

    public static Expr Total(this IEnumerable<SplitTerm> terms) => Expr.Add(terms.Select(term => term.Coefficient));

    private static bool IsBare(Expr key) => key.Factors.All(factor => factor.Exponent.Coefficient.Sign < 0);
}
