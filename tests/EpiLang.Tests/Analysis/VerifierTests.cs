using System.Text.RegularExpressions;

namespace EpiLang.Tests.Analysis;

public class VerifierTests
{
    [Theory]
    [InlineData("lockdown", "R0 = β*ε/((δ + η + μ)*(ε + θ2 + μ + ξ)*(α1 + θ1 + μ))", "lacks the factor (δ + μ)")]
    [InlineData("lockdown", "R0 = β*ε*(δ + μ)/((δ + η + μ)*(ε + θ1 + μ + ξ)*(α1 + θ2 + μ))", "θ1 and θ2 the wrong way round")]
    [InlineData("lockdown", "endemic I = 0.1", "no endemic equilibrium")]
    [InlineData("seiqrs", "R0 = B*α*β/(μ*(α + μ)*(γ + μ))", "divides by (γ + μ) where (γ + δ + μ) belongs")]
    [InlineData("seiqrs", "R0 = B*α*β/((α + μ)*(γ + δ + μ))", "lacks the divisor μ")]
    [InlineData("seiqrs", "R0 = B*α*β/(μ*(α + μ)*(h + δ + μ))", "has h where γ belongs")]
    [InlineData("seiqrs", "R0 = (μ*(γ + δ - α)^2 + 4*α*β*B)/(μ*(α + γ + δ + 2*μ)^2)", "passes 1 at the same values")]
    [InlineData("seiqrs", "R0 = 5.7449", "not 5.7449")]
    [InlineData("seiqrs", "R0 = 6", "not 6")]
    [InlineData("seiqrs", "R0 = 5.7 within 0.01", "not 5.7")]
    [InlineData("seiqrs", "sensitivity γ = γ/(γ + δ + μ)", "wrong sign")]
    [InlineData("sis", "endemic S = 10*γ^2/β", "but not at others")]
    [InlineData("ross_macdonald", "R0 = a^2*b*c*m/(r*g)", "square of the right one")]
    [InlineData("two_strains", "R0 = β1/(γ1 + μ)", "only one of the terms")]
    [InlineData("vertical", "R0 = β/(γ + μ)", "has β where (β + p*μ) belongs")]
    [InlineData("stages", "R0 = β1/γ1 + β2/γ2 + β3/γ3", "lacks the term β4/γ4")]
    [InlineData("no_values", "R0 = 3", "have no value")]
    public void A_wrong_claim_is_told_how_it_is_wrong(string name, string claim, string how) =>
        Assert.Contains(how, Check(name, claim).Message);

    [Theory]
    [InlineData("seiqrs", "R0 = 5.7")]
    [InlineData("seiqrs", "R0 = 574.5e-2")]
    [InlineData("seiqrs", "R0 = 6 within 0.3")]
    [InlineData("seiqrs", "sensitivity alpha = 1 - α/(α + μ)")]
    [InlineData("seiqrs", "dfe R = 0")]
    [InlineData("ross_macdonald", "R0 = a*sqrt(b*c/r)*sqrt(m/g)")]
    [InlineData("no_values", "sensitivity β = 1")]
    [InlineData("crowding_no_values", "dfe S = b/c - d/c")]
    public void A_right_claim_passes_in_any_form(string name, string claim) => Assert.Null(Check(name, claim));

    private static Diagnostic Check(string name, string claim)
    {
        var text = Regex.Replace(File.ReadAllText(Repository.PathOf(name)), "^ *expect.*$", "", RegexOptions.Multiline);
        return Verifier.Verify(Model.Parse($"{text}\nexpect {claim}")).Single().Failure;
    }
}
