namespace EpiLang.Algebra;

/// <summary>
/// A normalised polynomial raised to a non-zero power. <paramref name="IsIrreducible"/> is set only when proved.
/// </summary>
internal sealed record Factor(Polynomial Polynomial, int Exponent, bool IsIrreducible);

/// <summary>
/// Splits a polynomial by contents, repeated factors and the quadratic formula. That finds every factor unless the
/// factors have all the same variables and their product is at least cubic in each, which rates in a model seldom give.
/// </summary>
internal static class Factorizer
{
    /// <summary>Factors whose product is the normalised polynomial. One factor may appear more than once.</summary>
    public static List<Factor> Split(Polynomial polynomial)
    {
        var factors = new List<Factor>();
        var monomial = polynomial.MonomialContent;
        for (var i = 0; i < monomial.Count; i++)
        {
            var variable = Polynomial.Variable(polynomial.Budget, monomial.VariableAt(i));
            factors.Add(new Factor(variable, monomial.ExponentAt(i), IsIrreducible: true));
        }

        var rest = monomial.Count == 0 ? polynomial : polynomial / Polynomial.Of(polynomial.Budget, [new Term(1, monomial)]);
        Split(rest.Normalized(), factors);
        return factors;
    }

    private static void Split(Polynomial polynomial, List<Factor> factors)
    {
        if (polynomial.IsConstant)
        {
            return;
        }

        var x = polynomial.Variables.MinBy(polynomial.DegreeIn);
        if (ProperDivisor(polynomial, x) is { } divisor)
        {
            Split(divisor, factors);
            Split(polynomial / divisor, factors);
        }
        else
        {
            factors.Add(new Factor(polynomial, 1, IsIrreducible: polynomial.DegreeIn(x) <= 2));
        }
    }

    private static Polynomial? ProperDivisor(Polynomial polynomial, int x) =>
        Proper(PolynomialGcd.Content(polynomial, x))
        ?? polynomial.DegreeIn(x) switch
        {
            1 => null,
            2 => LinearFactorOfQuadratic(polynomial, x),
            _ => Proper(PolynomialGcd.Of(polynomial, polynomial.Derivative(x))) ?? AnyContent(polynomial),
        };

    private static Polynomial? AnyContent(Polynomial polynomial) =>
        polynomial
            .Variables.Select(variable => PolynomialGcd.Content(polynomial, variable))
            .FirstOrDefault(content => !content.IsConstant);

    // a x² + b x + c splits exactly when b² - 4ac is a square, and then shares a factor with 2a x + b + its root.
    private static Polynomial? LinearFactorOfQuadratic(Polynomial polynomial, int x)
    {
        var (a, b, c) = (polynomial.CoefficientOf(x, 2), polynomial.CoefficientOf(x, 1), polynomial.CoefficientOf(x, 0));
        if ((b * b - a * c * new Term(4, Monomial.One)).SquareRoot() is not { } root)
        {
            return null;
        }

        var linear = a * new Term(2, Monomial.Of(x, 1)) + b + root;
        return (linear / PolynomialGcd.Content(linear, x)).Normalized();
    }

    private static Polynomial? Proper(Polynomial divisor) => divisor.IsConstant ? null : divisor;
}
