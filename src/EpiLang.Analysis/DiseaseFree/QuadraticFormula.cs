namespace EpiLang.Analysis;

internal static class QuadraticFormula
{
    /// <summary>The two roots of a polynomial of degree 2 in one variable, the one with the added square root first.</summary>
    public static Expr[] Roots(Polynomial polynomial, int variable, FunctionField field)
    {
        // Either sign of the polynomial has the same roots, and they read best over a positive denominator.
        var leading = field.ToExpr(RationalFunction.Of(polynomial.CoefficientOf(variable, 2)));
        var oriented = leading.Coefficient.Sign < 0 ? -polynomial : polynomial;
        var (a, b, c) = (Coefficient(2), Coefficient(1), Coefficient(0));
        var root = (b.Pow(2) - 4 * a * c).Root(2);
        return [(root - b) / (2 * a), (-root - b) / (2 * a)];

        Expr Coefficient(int power) => field.ToExpr(RationalFunction.Of(oriented.CoefficientOf(variable, power)));
    }
}
