namespace EpiLang.Tests.Analysis;

/// <summary>Small models whose infection is hard to recognise. Each R0 is worked out by hand.</summary>
public class InferenceTests
{
    [Fact]
    public void Implicit_susceptibles_with_reinfection() =>
        HasR0(
            8 * 0.05 / (0.07 * 1.02),
            """
            compartment E, I = 0.01
            param β = 8, k = 0.05, p = 0.4, r = 1, μ = 0.02
            E' = β*I*(1 - E - I) - p*β*E*I - (k + μ)*E
            I' = k*E + p*β*E*I - (r + μ)*I
            """
        );

    [Fact]
    public void A_contact_rate_that_is_a_difference() =>
        HasR0(
            200 * 0.02 * 0.2 / (0.3 * 0.25),
            """
            compartment S = 100, E, I = 1
            param r = 1, K = 200, β1 = 0.02, β2 = 0.01, m = 5, c = 0.2, d = 0.05, γ = 0.3
            S' = r*S*(1 - S/K) - (β1 - β2*I/(m + I))*S*I
            E' = (β1 - β2*I/(m + I))*S*I - (c + d)*E
            I' = c*E - γ*I
            """
        );

    [Fact]
    public void A_rumour_whose_spreaders_are_stifled_by_contact() =>
        HasR0(
            5,
            """
            compartment X = 0.99, Y = 0.01, Z
            param β = 0.5, α = 0.2, δ = 0.1
            X' = -β*X*Y
            Y' = β*X*Y - α*Y*(Y + Z) - δ*Y
            Z' = α*Y*(Y + Z) + δ*Y
            """
        );

    [Fact]
    public void A_reversible_reaction_as_one_flow() =>
        HasR0(
            100 * 0.01 / 0.2,
            """
            compartment S = 99, I = 1, R
            param β = 0.01, ρ = 0.1, γ = 0.1
            S -> I @ β*S*I - ρ*I
            I -> R @ γ*I
            """
        );

    [Fact]
    public void A_host_that_would_die_out_from_its_initial_value() =>
        HasR0(
            100 * 0.02,
            """
            compartment S = 10, I = 1
            param K = 100, A = 20, β = 0.02
            S' = S*(1 - S/K)*(S/A - 1) - β*S*I
            I' = β*S*I - I
            """
        );

    [Fact]
    public void A_predator_that_is_not_there() =>
        HasR0(
            100 * 0.05 / 0.3,
            """
            compartment S = 50, I = 1, P
            param r = 1, K = 100, β = 0.05, a = 0.02, e = 0.5, m = 0.4, δ = 0.3
            S' = r*S*(1 - S/K) - β*S*I - a*S*P
            I' = β*S*I - δ*I - a*I*P
            P' = e*a*S*P - m*P
            """
        );

    [Fact]
    public void Crowding_in_bare_numbers() =>
        HasR0(
            100 * 0.02 / 1.2,
            """
            compartment S = 90, I = 1
            S' = S - (0.5 + 0.005*(S + I))*S - 0.02*S*I
            I' = 0.02*S*I - (0.7 + 0.005*(S + I))*I
            """
        );

    [Fact]
    public void A_growing_total_as_a_compartment() =>
        HasR0(
            0.5 * 0.2 / (0.22 * 0.13),
            """
            compartment S = 990, E, I = 10, R, N = 1000
            param b = 0.03, d = 0.02, β = 0.5, σ = 0.2, γ = 0.1, α = 0.01
            S' = b*N - d*S - β*S*I/N
            E' = β*S*I/N - (σ + d)*E
            I' = σ*E - (γ + α + d)*I
            R' = γ*I - d*R
            N' = (b - d)*N - α*I
            """
        );

    [Fact]
    public void An_infection_that_not_all_survive() =>
        HasR0(
            0.8 * 0.005 * (100.0 / 3 + 20) * 0.2 / (0.21 * 0.11),
            """
            compartment S = 100, V, E, I = 1
            param Λ = 1, μ = 0.01, φ = 0.02, σ = 0.3, β = 0.005, θ = 0.8, k = 0.2, γ = 0.1
            S' = Λ - β*S*I - (μ + φ)*S + γ*I
            V' = φ*S - σ*β*V*I - μ*V
            E' = θ*β*I*(S + σ*V) - (k + μ)*E
            I' = k*E - (γ + μ)*I
            """
        );

    [Fact]
    public void Two_strains_with_implicit_susceptibles() =>
        HasR0(
            0.6 / 0.2,
            """
            compartment I1 = 0.02, I2 = 0.01
            param β1 = 0.5, β2 = 0.6, γ = 0.2
            I1' = β1*I1*(1 - I1 - I2) - γ*I1
            I2' = β2*I2*(1 - I1 - I2) - γ*I2
            """
        );

    [Theory]
    [InlineData(
        "compartment S = 9, A = 1, I = 1\nS -> A @ S*A\nS -> I @ S*I\nA, I -> S @ 1 per capita",
        "Each of A and I spreads"
    )]
    [InlineData(
        "compartment S = 1, I\nparam μ = 1, p = 0.5\nS' = μ - p*μ*I - S*I - μ*S\nI' = S*I + p*μ*I - μ*I",
        "read with p*μ*I as new"
    )]
    [InlineData(
        "compartment U = 9, W = 1\nparam b = 2, c = 1, d = 1\nU' = b*U^2/(U + W) - d*U*(U + W)\nW' = c*W - d*W*(U + W)",
        "the infected are taken to be W"
    )]
    [InlineData(
        "compartment S = 9, I = 1, P\nS' = S*(9 - S - I - P)\nI' = S*I - I\nP' = P*(S/2 - 1)\ninfected I",
        "is without P"
    )]
    public void A_choice_that_the_equations_leave_open_is_noted(string text, string note) =>
        Assert.Contains(NextGeneration.Analyze(Model.Parse(text)).Notes, each => each.Contains(note));

    private static void HasR0(double expected, string text)
    {
        var analysis = ModelAnalysis.Of(Model.Parse(text));
        Close.To(expected, analysis.RequireReproduction().R0.Value, 1e-7);
        Assert.DoesNotContain(analysis.Findings, finding => finding.IsWithdrawn);
    }
}
