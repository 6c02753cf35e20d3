namespace EpiLang.Tests.Analysis;

/// <summary>What is said around a result must be as true as the result.</summary>
public class ClaimTests
{
    private const string Sir =
        "compartment S = 99, I = 1, R, R2, S2 = 50\nparam β = 0.005, γ = 0.2, a = 0.05, b = 0.02\nS -> I @ β*S*I\nI -> R @ γ*I\n";
    private const string Allee =
        "compartment S = 80, I = 1\nparam K = 100, A = 20, β = 0.02\nS' = S*(1 - S/K)*(S/A - 1) - β*S*I\nI' = β*S*I - I";
    private const string Power =
        "compartment S = 0.9, I = 0.1\nparam β = 1, p = 1\n0 -> S @ 1\nS -> I @ 2*β*S*I^p\nS, I -> 0 @ 1 per capita";

    [Theory]
    [InlineData("R -> R2 @ a*R\nR2 -> R @ b*R2")]
    [InlineData("R -> R2 @ a*R\nS -> S2 @ a*S\nS2 -> S @ b*S2")]
    public void The_recovered_who_move_are_not_infected(string moves) =>
        Assert.Equal("I", Assert.Single(ModelAnalysis.Of(Model.Parse(Sir + moves)).Reproduction.Infected).Name);

    [Theory]
    [InlineData(Allee, "A")]
    [InlineData(Power, "p")]
    public void A_formula_that_the_values_chose_is_not_called_general(string text, string parameter)
    {
        var findings = Run.On(text, "analyze").Succeeded().Output;
        Assert.DoesNotContain("R0", findings[..findings.IndexOf("Computed at these values", StringComparison.Ordinal)]);
        Assert.DoesNotContain("does not depend", findings + Run.On(text, "threshold", "--param", parameter).Succeeded().Output);
    }

    [Fact]
    public void Without_an_R0_an_empty_state_is_still_disease_free()
    {
        const string Text = "compartment S = 999, I = 1\nS' = 0.05*(S + I) - 0.02*S - 0.001*S*I + 0.1*I\nI' = 0.001*S*I - 0.22*I";
        Assert.Equal([false, true], ModelAnalysis.Of(Model.Parse(Text)).Equilibria.Select(equilibrium => equilibrium.IsEndemic));
    }

    [Fact]
    public void A_birth_rate_may_be_defined_to_balance_the_deaths()
    {
        const string Text = """
            compartment L = 10, S = 20, I
            param m = 0.1, d = 0.1, μ = 0.05, b = μ*(m + d)/m, β = 0.01
            L' = b*(S + I) - (m + d)*L
            S' = m*L - β*S*I - μ*S
            I' = β*S*I - μ*I
            """;
        Close.To(0.01 * 20 / 0.05, NextGeneration.Analyze(Model.Parse(Text)).R0.Value);
    }

    // After Medley and others (2001), whose share of carriers falls off as exp(-1/λ).
    [Fact]
    public void A_rate_that_is_flat_at_zero_has_a_derivative()
    {
        const string Text =
            "compartment S = 1, I, C\nS -> I @ S*(I + C)\nI -> C @ (0.5 + exp(-2/(I + C)^0.4))*I\nI, C -> S @ 0.25 per capita";
        Close.To((1 + 0.5 / 0.25) / 0.75, NextGeneration.Analyze(Model.Parse(Text)).R0.Value);
        Assert.Contains("The disease-free equilibrium is a saddle", Run.On(Text, "analyze").Succeeded().Output);
    }

    [Fact]
    public void An_exponent_that_R0_does_not_depend_on_is_not_fixed()
    {
        var analysis = NextGeneration.Analyze(Model.Parse(Power.Replace("I^p", "I/(1 + I^p)")).With("p", 0.5));

        Assert.Equal(("2*β", true), ($"{analysis.R0.Formula}", analysis.IsGeneral));
        Assert.Empty(analysis.Notes);
    }

    [Theory]
    [InlineData("compartment H = 10, P = 1\nH' = H*(1 - H/50) - 0.1*P\nP' = 3*H*P/(5 + H) - 0.6*P - 0.2*P^2/H")]
    [InlineData("compartment S = 99, I = 1, N = 100\nparam α = 0.1\nS' = -0.01*S*I\nI' = 0.01*S*I - α*I\nN' = -α*I")]
    public void A_state_that_no_solution_reaches_disproves_nothing(string text) =>
        Assert.DoesNotContain(ModelAnalysis.Of(Model.Parse(text)).Findings, finding => finding.Status == FindingStatus.Disproved);

    // R0 = 2*p + (1 - p)/2, whose index at p = 1 is 3/4. Above 1, an entry of F is negative.
    [Fact]
    public void A_share_of_one_has_an_index_to_one_side()
    {
        const string Text = """
            index g = 1..40
            compartment S[g] = 1, I[g], A[g]
            param p = 1
            for a in g {
              S[a] -> I[a] @ p*S[a]*(I[a] + A[a])
              S[a] -> A[a] @ (1 - p)*S[a]*(I[a] + A[a])
              I[a] -> S[a] @ I[a]/2
              A[a] -> S[a] @ 2*A[a]
            }
            """;
        Close.To(0.75, Assert.Single(Sensitivity.Of(NextGeneration.Analyze(Model.Parse(Text)))).OfR0.Index.Value, 1e-7);
    }
}
