namespace EpiLang.Tests.Language;

public class FlowRecoveryTests
{
    private const string Names =
        "compartment S = 9, E, I = 1, R\nparam β = 0.5, σ = 0.2, γ = 0.1, μ = 0.01, p = 0.3, a = 2, n = 50\nlet N = S + E + I + R\n";

    public static TheoryData<string> Models => [.. Repository.PlainModelNames];

    [Theory]
    [InlineData("S' = -β*S*I/N\nI' = I*(β*S/N - γ)\nR’ = γ*I", "S -> I @ β*S*I/(S + E + I + R); I -> R @ γ*I")]
    [InlineData("dE/dt = -σ*E\ndI/dt = p*σ*E\ndR/dt = σ*E - σ*p*E", "E -> R @ σ*(1 - p)*E; E -> I @ p*σ*E")]
    [InlineData("S' = μ*N - μ*S\nI' = -μ*I", "0 -> S @ μ*(S + E + I + R); S -> 0 @ μ*S; I -> 0 @ μ*I")]
    [InlineData("I' = β*I - β*I^2 - γ*I", "0 -> I @ β*I*(1 - I); I -> 0 @ γ*I")]
    [InlineData("I' = 0.3*I*(1 - I) - 0.1*I", "0 -> I @ 0.3*I*(1 - I); I -> 0 @ 0.1*I")]
    [InlineData("S' = S*exp(-a*I) - S\nI' = S*(1 - exp(-a*I))", "S -> I @ S*(1 - exp(-a*I))")]
    [InlineData("I' = -γ*I\nR' = n*γ*I", "0 -> R @ n*γ*I; I -> 0 @ γ*I")]
    [InlineData("S' = -β*S*I\nI' = β*S*I - γ*I\nR' = β*S*I", "0 -> R @ β*S*I; S -> I @ β*S*I; I -> 0 @ γ*I")]
    [InlineData("I' = -(γ + (σ - μ)*I/n)*I", "I -> 0 @ I*(γ + (σ - μ)*I/n)")]
    [InlineData("S' = -(β - σ)*S*I\nI' = β*S*I - σ*S*I", "S -> I @ (β - σ)*S*I")]
    [InlineData("I' = -γ*I + μ*I\nR' = (γ - μ)*I", "I -> R @ (γ - μ)*I")]
    [InlineData("S' = (1 - p)*σ*I*(1 - I/n)\nI' = p*σ*I*(1 - I/n)", "0 -> S @ σ*(1 - p)*I*(n - I)/n; 0 -> I @ p*σ*I*(1 - I/n)")]
    [InlineData("S' = σ*E - σ*p*E*R\nI' = σ*p*E*R\nE' = -σ*E", "E -> S @ σ*E*(1 - p*R); E -> I @ p*σ*E*R")]
    [InlineData(
        "S' = -β*S*I/N + γ*I/(1 + I)\nI' = β*S*I/N - γ*I/(1 + I)",
        "S -> I @ β*S*I/(S + E + I + R); I -> S @ γ*I/(1 + I)"
    )]
    [InlineData(
        "S' = -(0.3*S*I - 0.1*I*(S + I))/(S + I)\nI' = (0.2*S*I - 0.1*I^2)/(S + I)",
        "S -> I @ 0.3*S*I/(S + I); I -> S @ 0.1*I"
    )]
    [InlineData("E' = -σ*E\nI' = σ*(E^2 - I^2)/(E + I)", "E -> I @ σ*E; I -> 0 @ σ*I")]
    [InlineData("S' = -β*S*(E + I)/(S + E + I)\nE' = β*S*(E + I)/(S + E + I)", "S -> E @ β*S*(E + I)/(S + E + I)")]
    [InlineData("I' = -γ*(I + I^a*I)/(1 + I^a)", "I -> 0 @ γ*I")]
    [InlineData("S' = -6*S*I/(2*S + 2*I)\nI' = (6*S*I - 3*I^2)/(3*S + 3*I)", "S -> I @ 3*S*I/(S + I); I -> 0 @ I")]
    [InlineData("S' = -β*S*I/(S + I)\nI' = (β*S*I + a*β*S*I^2)/(S + I + a*S*I + a*I^2)", "S -> I @ β*S*I/(S + I)")]
    public void Terms_are_matched_however_they_are_grouped(string equations, string flows) =>
        Assert.Equal(flows.Split("; ").Order(), Model.Parse(Names + equations).Flows.Select(flow => flow.ToString()).Order());

    [Theory]
    [MemberData(nameof(Models))]
    public void Recovered_flows_add_up_to_the_equations(string name)
    {
        var model = AsEquations.Rewrite(File.ReadAllText(Repository.PathOf(name)), Grouping.Nested);
        var field = new FunctionField(new WorkBudget(long.MaxValue));
        Assert.All(
            model.State,
            compartment =>
            {
                var net = Expr.Add(
                    model.Flows.Select(flow =>
                        flow.Target == compartment ? flow.Rate
                        : flow.Source == compartment ? -flow.Rate
                        : 0
                    )
                );
                Assert.True(field.From(net - model.Derivatives[compartment.Index()]).IsZero);
            }
        );
    }
}
