namespace EpiLang.Tests.Language;

public class FunctionTests
{
    [Fact]
    public void A_function_may_use_the_model_and_other_functions()
    {
        const string Text = """
            compartment S = 1000, I = 1
            param β = 0.0005, γ = 0.25, h = 0.1
            let force(β) = β*saturated(I)
            let saturated(x) = x/(1 + h*x)
            S -> I @ force(2*beta) per capita
            I -> 0 @ γ per capita
            """;

        Assert.Equal("2002*β/γ", $"{NextGeneration.Analyze(Model.Parse(Text)).R0.Formula}");
        Assert.Equal(5, Run.On(Text, "simulate", "--output", "saturated(10)").Rows[0][1]);
    }

    [Fact]
    public void A_sum_in_a_function_does_not_capture_the_loop_of_its_caller()
    {
        const string Text = """
            index a = 1..2
            compartment X[a]
            param w[a] = [1, 3]
            let spread(u) = sum(k in a: (w[k] - u)^2)
            for k in a { 0 -> X[k] @ spread(w[k] + 1) }
            """;

        Close.To([1, 2, 10], Run.On(Text, "simulate", "--until", "1").Rows[^1]);
    }

    [Theory]
    [InlineData("let f(x) = g(x)\nlet g(x) = f(x)\nX' = f(X)", "EPI205")]
    [InlineData("let f(x) = x\nX' = f(X, 1)", "EPI209")]
    [InlineData("let f(x) = x\nX' = f", "EPI209")]
    [InlineData("let f(x, x) = x\nX' = f(1, 2)", "EPI204")]
    [InlineData("let f(x) = x\nlet f = 1\nX' = 1", "EPI204")]
    [InlineData("let exp(x) = x\nX' = 1", "EPI108")]
    [InlineData("let f(x) = y\nX' = f(1)", "EPI201")]
    [InlineData("param k(t) = 1\nX' = k", "EPI216")]
    [InlineData("param k = 1 signed\nX' = k", "EPI216")]
    [InlineData("let f(x) = x*t\nparam k = f(1)\nX' = k", "EPI206")]
    [InlineData("X' = factorial(1/2)", "EPI212")]
    public void One_mistake_gives_one_error(string lines, string code)
    {
        var diagnostics = ModelReader.Read(new SourceText($"compartment X\n{lines}")).Diagnostics;

        Assert.Equal(code, Assert.Single(diagnostics, each => each.Severity == Severity.Error).Code);
    }

    [Theory]
    [InlineData("asin")]
    [InlineData("acos")]
    [InlineData("atan")]
    [InlineData("sinh")]
    [InlineData("cosh")]
    public void A_derivative_matches_differences(string name)
    {
        var model = Model.Parse($"compartment X\nX' = {name}(X)");
        double At(Expr formula, double x) => formula.Evaluate(new Dictionary<Symbol, double> { [model.State[0]] = x });

        Close.To(
            (At(model.Derivatives[0], 0.30001) - At(model.Derivatives[0], 0.29999)) / 2e-5,
            At(model.Jacobian()[0, 0], 0.3),
            1e-8
        );
    }

    [Fact]
    public void Only_a_signed_compartment_may_go_negative()
    {
        const string Text = "compartment x = 1 signed, y = 3\nx' = -1\ny' = -1";

        Close.To([2, -1, 1], Run.On(Text, "simulate", "--until", "2").Rows[^1]);
        Assert.Contains("`y` becomes negative", Run.On(Text, "simulate", "--until", "4").Error);
    }

    [Fact]
    public void The_analysis_knows_that_a_signed_compartment_may_be_negative()
    {
        const string Text = """
            compartment S = 0.9, I = 0.1, x = -1 signed
            param β = 0.5, γ = 0.2, rest = -2
            S -> I @ -β*x*S*I
            I -> S @ γ per capita
            x' = rest - x + I
            """;

        // At rest, β*(2 - I)*(1 - I) = γ.
        var endemic = Run.On(Text, "analyze", "--json").Json.GetProperty("equilibria")[1].GetProperty("state");
        Close.To((3 - Math.Sqrt(2.6)) / 2 - 2, endemic.GetProperty("x").GetDouble());
        Assert.DoesNotContain("stay non-negative", Run.On(Text, "analyze").Output);
        Assert.Contains("EPI520", Run.On(Text, "simulate", "--stochastic").Error);
    }
}
