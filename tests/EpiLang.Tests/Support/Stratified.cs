namespace EpiLang.Tests.Support;

/// <summary>Models that can be made any size.</summary>
internal static class Stratified
{
    public const string Twin = """
        compartment S = 990, E, I = 10, R
        param β = 0.6, σ = 0.25, γ = 0.2, μ = 0.001
        let N = S + E + I + R
        0 -> S @ 1.5
        infection: S -> E @ β*S*I/N
        E -> I @ σ per capita
        I -> R @ γ per capita
        S, E, I, R -> 0 @ μ per capita
        """;

    /// <summary><see cref="Twin"/> split into equal groups, which mix freely and migrate.</summary>
    public static string Identical(int groups) =>
        $$"""
            index group = 1..{{groups}}
            param n = {{groups}}, β = 0.6, σ = 0.25, γ = 0.2, μ = 0.001, m = 0.01
            compartment S[group] = 990/n, E[group], I[group] = 10/n, R[group]
            for a in group {
              let N[a] = S[a] + E[a] + I[a] + R[a]
              0 -> S[a] @ 1.5/n
              infection[a]: S[a] -> E[a] @ β*sum(b in group: I[b]/N[b])/n per capita
              E[a] -> I[a] @ σ per capita
              I[a] -> R[a] @ γ per capita
              S[a], E[a], I[a], R[a] -> 0 @ μ per capita
              for b in group {
                S[a] -> S[b] @ m per capita
                I[a] -> I[b] @ m per capita
              }
            }
            """;

    /// <summary>A closed SIR whose contacts, and so whose next-generation matrix, follow a formula.</summary>
    public static string Uneven(int groups) =>
        $$"""
            index group = 1..{{groups}}
            param q = 0.05, γ = 0.2
            for a in group {
              compartment S[a] = 100*a - 1, I[a] = 1, R[a]
              let N[a] = S[a] + I[a] + R[a]
              for b in group {
                param C[a, b] = (a + 2*b)/(1 + (a - b)^2)/{{groups}}
              }
              S[a] -> I[a] @ q*sum(b in group: C[a, b]*I[b]/N[b]) per capita
              I[a] -> R[a] @ γ per capita
            }
            """;
}
