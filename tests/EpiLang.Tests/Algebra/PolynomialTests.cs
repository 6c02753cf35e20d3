using CsCheck;
using static EpiLang.Tests.Algebra.Generators;

namespace EpiLang.Tests.Algebra;

public class PolynomialTests
{
    private static readonly Model Names = Model.Parse("compartment S\nparam a, b, c, d, p\nS -> 0 @ S");

    private readonly WorkBudget budget = new(long.MaxValue);

    private Gen<Polynomial> NonZero =>
        Terms(variables: 3, mostTerms: 4).Select(terms => Polynomial.Of(budget, terms)).Where(polynomial => !polynomial.IsZero);

    [Fact]
    public void The_gcd_divides_both_and_contains_any_planted_factor() =>
        Gen.Select(NonZero, NonZero, NonZero)
            .Holds(x =>
            {
                var (a, b) = (x.Item1 * x.Item3, x.Item2 * x.Item3);
                var gcd = PolynomialGcd.Of(a, b);
                Assert.NotNull(gcd.DivideBy(x.Item3.Normalized()));
                Assert.True(PolynomialGcd.Of(a / gcd, b / gcd).IsConstant);
            });

    [Fact]
    public void Factors_multiply_back() =>
        Gen.Select(NonZero, NonZero, NonZero)
            .Holds(x =>
            {
                var product = x.Item1 * x.Item2 * x.Item3;
                var factors = Factorizer.Split(product).Select(factor => factor.Polynomial.Pow(factor.Exponent));
                Assert.Equal(product.Normalized(), factors.Aggregate(Polynomial.Constant(budget, 1), (a, b) => a * b));
            });

    [Fact]
    public void A_square_has_its_root() =>
        NonZero.Holds(polynomial => Assert.Equal(polynomial * polynomial, (polynomial * polynomial).SquareRoot().Pow(2)));

    [Fact]
    public void Rational_functions_are_in_lowest_terms() =>
        Gen.Select(NonZero, NonZero, NonZero)
            .Holds(x =>
            {
                var quotient = RationalFunction.Of(x.Item1 * x.Item2) / RationalFunction.Of(x.Item2 * x.Item3);
                var sum = quotient + RationalFunction.Of(x.Item2).Pow(-1);
                Assert.True((quotient - RationalFunction.Of(x.Item1) / RationalFunction.Of(x.Item3)).IsZero);
                Assert.All(sum.Factors, a =>
                    Assert.All(sum.Factors.Where(b => b != a), b =>
                        Assert.True(PolynomialGcd.Of(a.Polynomial, b.Polynomial).IsConstant)
                    )
                );
            });

    [Fact]
    public void Simplifying_keeps_the_exact_value() =>
        RationalExpression(4)
            .Holds(expression =>
            {
                var exact = Symbols.ToDictionary(symbol => symbol, symbol => Expr.Number(Rational.FromDouble(Point[symbol])));
                Assert.Same(expression.Substitute(exact), new FunctionField(budget).Simplify(expression).Substitute(exact));
            });

    // The factorisations are SymPy's.
    [Theory]
    [InlineData("(a + c)*(b + c) - a*b", "c*(a + b + c)")]
    [InlineData("a^2 + 3*a*b + 2*b^2", "(a + b)*(a + 2*b)")]
    [InlineData("1/(a + b) - 1/(a + c)", "(c - b)/((a + b)*(a + c))")]
    [InlineData("a*p*b - a*b*p^2 + 0*c", "a*b*p*(1 - p)")]
    [InlineData("a^3 + 3*a^2*b + 3*a*b^2 + b^3", "(a + b)^3")]
    [InlineData("a*b/(a*c + 0.1*a)", "b/(0.1 + c)")]
    public void Factored_forms_read_well(string written, string expected)
    {
        var field = new FunctionField(budget);
        Assert.Equal(
            expected,
            field.ToExpr(field.From(new OptionBinder(Names.Structure, "outputs").Outputs(written)[0].Value)).ToString()
        );
    }

    [Fact]
    public void A_linear_solve_satisfies_its_system() =>
        RationalExpression(1)
            .Array[12]
            .Holds(cases: 60, property: entries =>
            {
                var field = new FunctionField(budget);
                RationalFunction Entry(int i) => entries[i] == Expr.Undefined ? RationalFunction.Zero : field.From(entries[i]);
                var (a, b) = (
                    new Matrix<RationalFunction>(3, 3, (i, j) => Entry(3 * i + j)),
                    new Matrix<RationalFunction>(3, 1, (i, _) => Entry(9 + i))
                );
                var x = LinearAlgebra.Solve(a, b);
                Assert.Equal(x is null, LinearAlgebra.UnsignedDeterminant(a).IsZero);
                Assert.All(Enumerable.Range(0, x is null ? 0 : 3), i =>
                    Assert.True((a[i, 0] * x[0, 0] + a[i, 1] * x[1, 0] + a[i, 2] * x[2, 0] - b[i, 0]).IsZero)
                );
            });

    [Fact]
    public void Every_positive_root_is_found_once() =>
        Fraction
            .Array[1, 7]
            .Holds(roots =>
            {
                var x = Polynomial.Variable(budget, 0);
                var factors = roots.Select(root =>
                    x * new Term(root.Denominator, Monomial.One) - Polynomial.Constant(budget, root.Numerator)
                );
                var polynomial = factors.Aggregate(x * x + Polynomial.Constant(budget, 1), (a, b) => a * b);
                var expected = roots.Where(root => root.Sign > 0).Distinct().Order();
                Close.To(
                    expected.Select(root => root.ToDouble()),
                    RealRoots.Positive(polynomial, 0).Select(root => root.ToDouble()),
                    1e-15
                );
            });

    [Fact]
    public void Roots_that_agree_to_twenty_digits_are_told_apart()
    {
        var gap = ((Rational)10).Pow(-20);
        var roots = RealRoots.Positive([3 * (3 + gap), -(6 + gap), 1], budget);
        Close.To(1e-20, (Assert.Single(roots.Skip(1)) - roots[0]).ToDouble());
    }

    [Fact]
    public void Optional_work_gives_up_within_its_allowance()
    {
        var small = new WorkBudget(10_000);
        var sum = Polynomial.Of(small, Enumerable.Range(0, 10).Select(i => new Term(1, Monomial.Of(i, 1))));
        Assert.Null(small.Attempt(1000, () => sum.Pow(20)));
        Assert.InRange(small.Spent, 1, 1010);
    }
}
