namespace EpiLang.Tests.Analysis;

/// <summary>A formula that rests on the present values must not be used at others.</summary>
public class ValidityTests
{
    private const string Sir = "compartment S = 990, I = 10, R\nparam β = 0.5, γ = 0.2\nI -> R @ γ*I\n";
    private const string ByShare = Sir + "S -> I @ β*S*I/(S + I + R)\n";

    [Theory]
    [InlineData("T=10,5,0", new[] { 2.5, 2.5, 1.25 })]
    [InlineData("T=0,5,10", new[] { 1.25, 2.5, 2.5 })]
    public void An_event_counts_only_where_it_is_at_the_start(string values, double[] expected) =>
        Close.To(
            expected,
            Run.On(ByShare + "param T = 1\nat T { β = β/2 }", "sweep", "--vary", values, "--output", "R0")
                .Rows.Select(row => row[1])
        );

    [Fact]
    public void A_parameter_that_is_zero_has_its_threshold()
    {
        var model = Model.Parse(ByShare + "param μ = 0\n0 -> S @ μ*1000\nS, I, R -> 0 @ μ per capita");

        Close.To(0.3, Assert.Single(Thresholds.Of(model, "μ").Crossings).At.Value, 1e-7);
    }

    [Fact]
    public void A_threshold_may_be_negative_where_the_range_is()
    {
        var crossing = Assert.Single(
            Thresholds.Of(Model.Parse(Sir + "param u = 0.1 in -1..1\nS -> I @ β*(1 + u)*S*I/1000"), "u").Crossings
        );

        Close.To(-0.6, crossing.At.Value);
        Assert.True(crossing.Rises);
    }

    [Fact]
    public void Births_that_happen_to_match_deaths_prove_nothing()
    {
        const string Text =
            Sir + "S -> I @ β*S*I/1000\nparam b = 0.02, d = 0.02\n0 -> S @ b*(S + I + R)\nS, I, R -> 0 @ d per capita";

        Assert.Contains("The formulas are for b - d = 0.", NextGeneration.Analyze(Model.Parse(Text)).Notes);
        Assert.Equal(double.NaN, Run.On(Text, "sweep", "--vary", "d=0.1,0.02", "--output", "R0").Rows[0][1]);
    }

    [Fact]
    public void A_narrow_range_has_each_branch_once() =>
        Assert.Equal(2, Bifurcations.Along(Repository.Load("seiqrs"), "β", 0.5000001, 0.5000004).Branches.Length);
}
