using System.Globalization;
using CsCheck;
using static EpiLang.Tests.Algebra.Generators;

namespace EpiLang.Tests.Algebra;

public class ExpressionTests
{
    private static readonly Model Names = Model.Parse(
        "compartment S, I\nparam a, b, c, d, β2, β10, beta_h, μ, ε, ϵ, Nh, rate\nS -> I @ S"
    );

    [Fact]
    public void Fractions_form_a_field() =>
        Gen.Select(Fraction, Fraction, Fraction)
            .Holds(x =>
            {
                var (a, b, c) = x;
                Assert.Equal(a * b + a * c, a * (b + c));
                Assert.Equal(a, a + b - b);
                Assert.True(b.IsZero || a / b * b == a);
            });

    [Fact]
    public void A_decimal_rounds_to_the_double_that_the_runtime_parses() =>
        Gen.Select(Gen.Long[1, long.MaxValue], Gen.Int[-300, 280])
            .Holds(x =>
            {
                var text = $"{x.Item1}.5e{x.Item2}";
                Assert.Equal(double.Parse(text, CultureInfo.InvariantCulture), Rational.ParseDecimal(text).ToDouble());
            });

    [Fact]
    public void Equal_expressions_are_one_object() =>
        Gen.Select(AnyExpression(2), AnyExpression(2), AnyExpression(1))
            .Holds(x =>
            {
                var (a, b, c) = x;
                Assert.Same(a + b + c, c + (b + a));
                Assert.Same(a * b * c, c * (b * a));
            });

    [Fact]
    public void Derivatives_agree_with_finite_differences() =>
        AnyExpression(3)
            .Holds(expression =>
            {
                const double Step = 1e-6;
                double At(double shift) =>
                    expression.Evaluate(new Dictionary<Symbol, double>(Point) { [Symbols[0]] = Point[Symbols[0]] + shift });

                var (coarse, fine) = ((At(10 * Step) - At(-10 * Step)) / (20 * Step), (At(Step) - At(-Step)) / (2 * Step));
                if (double.IsFinite(fine) && Math.Abs(At(0)) < 1e4)
                {
                    Close.To(fine, expression.Derivative(Symbols[0]).Evaluate(Point), 1e-6, 1e-5 + Math.Abs(coarse - fine));
                }
            });

    [Fact]
    public void Printed_text_reads_back_with_the_same_value() =>
        AnyExpression(3)
            .Holds(expression =>
            {
                if (double.IsFinite(expression.Evaluate(Point)) && !Expr.Subexpressions([expression]).Contains(Expr.Undefined))
                {
                    Close.To(expression.Evaluate(Point), Read(expression.ToString()).Evaluate(Point), 1e-9, 1e-9);
                }
            });

    [Fact]
    public void Nesting_and_expanding_keep_the_value() =>
        RationalExpression(4)
            .Holds(expression =>
            {
                var exact = Symbols.ToDictionary(symbol => symbol, symbol => Expr.Number(Rational.FromDouble(Point[symbol])));
                var expanded = Expr.Add(Expansion.Split(expression, 0).Select(term => term.Value));
                var nested = CommonFactors.Nest(expanded);
                Assert.Same(expression.Substitute(exact), nested.Substitute(exact));
                Assert.True(nested.Size <= expanded.Size);
            });

    [Theory]
    [InlineData("I*S*β2", "β2*S*I")]
    [InlineData("β10 + β2", "β2 + β10")]
    [InlineData("-a + 1", "1 - a")]
    [InlineData("a/b/c*0.5", "a/(2*b*c)")]
    [InlineData("0.3*a + 8e-8*b", "0.3*a + 8e-8*b")]
    [InlineData("-(a + b)", "-(a + b)")]
    [InlineData("(-a)^b", "(-a)^b")]
    [InlineData("(a^2)^0.5", "sqrt(a^2)")]
    [InlineData("a^(1/3)", "a^(1/3)")]
    [InlineData("3*(a + b) - 2*(a + b) - a", "b")]
    [InlineData("a*if b > 1 then c else d", "a*(if b > 1 then c else d)")]
    [InlineData("9^-9^9", "1/9^387420489")]
    public void Text_is_as_a_person_writes_it(string written, string printed) => Assert.Equal(printed, Read(written).ToString());

    [Theory]
    [InlineData("β2*S*I/(μ + a)", @"\frac{\beta_{2} S I}{a + \mu}")]
    [InlineData("beta_h*Nh*rate", @"N_{h} \beta_{h} \, \mathit{rate}")]
    [InlineData("ε - ϵ", @"\varepsilon - \epsilon")]
    [InlineData("(a/b)^(1/3)", @"\sqrt[3]{\frac{a}{b}}")]
    [InlineData("8e-8*exp(-a)", @"8 \times 10^{-8} \exp(-a)")]
    public void Latex_is_as_a_paper_sets_it(string written, string printed) => Assert.Equal(printed, Read(written).ToLatex());

    private static Expr Read(string text) => new OptionBinder(Names.Structure, "outputs").Outputs(text)[0].Value;
}
