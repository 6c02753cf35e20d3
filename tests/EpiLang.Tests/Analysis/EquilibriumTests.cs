using System.Numerics;
using EpiLang.CodeGen;
using EpiLang.Studies;

namespace EpiLang.Tests.Analysis;

public class EquilibriumTests
{
    public static TheoryData<string> Models => [.. Repository.ModelNames];

    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 8)];

    // Putri and Sianturi (2021), recomputed with mpmath: real and imaginary parts, for the roots on or above the axis.
    [Theory]
    [InlineData(0.1, 0, new[] { 0.3110389268, 0, -0.1, 0, -0.15, 0, -0.6047876, 0, -0.7586836697, 0 })]
    [InlineData(0.1, 1, new[] { -0.1015853685, 0, -0.1873263267, 0.1114650554, -0.6288110823, 0.03260306585 })]
    [InlineData(0.5, 1, new[] { -0.1014179562, 0, -0.2006759078, 0.1059443979, -0.4789981823, 0, -0.5958928666, 0 })]
    [InlineData(0.75, 1, new[] { -0.1013409692, 0, -0.2090210001, 0.1037858884, -0.4134468586, 0, -0.5996917701, 0 })]
    [InlineData(1, 1, new[] { -0.1012772136, 0, -0.2178816255, 0.1027519157, -0.3642730909, 0, -0.601107261, 0 })]
    public void The_eigenvalues_of_SEIQRS_are_the_paper_s(double h, int index, double[] expected)
    {
        var stability = ModelAnalysis.Of(Repository.Load("seiqrs").With("h", h)).Equilibria[index].Stability;
        var found = stability
            .Eigenpairs.Where(pair => pair.Value.Imaginary >= 0)
            .SelectMany(pair => new[] { pair.Value.Real, pair.Value.Imaginary });
        Close.To(expected, found, 0, 2e-10);
        Assert.Equal(
            index == 0 ? (EquilibriumType.Saddle, false) : (EquilibriumType.Spiral, true),
            (stability.Type, stability.IsStable)
        );
    }

    [Theory]
    [InlineData("vaccination", null, "unstable, endemic stable, endemic unstable")]
    [InlineData("vaccination", "vaccinated", "stable")]
    [InlineData("lockdown", "stated_endemic", "stable")]
    [InlineData("lockdown", "endemic", "unstable, endemic stable")]
    [InlineData("tracing", "most_tracing", "unstable, endemic stable")]
    [InlineData("masks", null, "unstable, endemic stable")]
    [InlineData("leaky_vaccine", null, "stable, endemic stable, endemic unstable")]
    [InlineData("tuberculosis", null, "stable, endemic stable, endemic unstable")]
    [InlineData("two_strains", null, "unstable, endemic stable, endemic unstable")]
    [InlineData("malaria", null, "unstable, unstable, endemic stable")]
    [InlineData("sirs", null, "unstable, endemic stable")]
    [InlineData("births_match_deaths", null, "unstable, endemic stable")]
    [InlineData("sidarthe", null, "unstable")]
    public void Every_equilibrium_is_found_with_its_stability(string name, string? scenario, string expected)
    {
        var analysis = ModelAnalysis.Of(scenario is null ? Repository.Load(name) : Repository.Load(name).WithScenario(scenario));
        Assert.Equal(
            expected,
            string.Join(
                ", ",
                analysis.Equilibria.Select(each =>
                    (each.IsEndemic ? "endemic " : "") + (each.Stability.IsStable ? "stable" : "unstable")
                )
            )
        );
        Assert.True(analysis.EquilibriaAreComplete);
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void Formulas_eigenvectors_and_proofs_agree_with_the_numbers(string name)
    {
        var analysis = ModelAnalysis.Of(Repository.Load(name));
        Assert.Equal(analysis.Reproduction.Dfe.IsEquilibrium, analysis.Equilibria.Any(each => !each.IsEndemic));
        foreach (var equilibrium in analysis.Equilibria.Where(each => each.Stability is not null))
        {
            var levels = equilibrium.State.Select(each => each.Level).Where(level => level.Formula is not null);
            Assert.All(levels, level => Close.To(level.Value.Value, analysis.Model.ValueOf(level.Formula), 1e-7));
            AssertEigenpairs(equilibrium.Stability);

            var conditions = equilibrium.Characteristic.Value.Factors.SelectMany(factor => factor.Conditions).ToList();
            Assert.All(conditions.Where(condition => condition.Grounds == Grounds.Always), condition =>
                Assert.True(condition.Value >= 0)
            );
            Assert.Equal(equilibrium.Stability.IsStable, conditions.TrueForAll(condition => condition.Value > 0));
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_random_model_settles_at_an_equilibrium_reported_as_stable(int batch) =>
        Assert.All(Enumerable.Range(1000 + 5 * batch, 5), seed =>
        {
            var model = Model.Parse(new RandomModel(seed, mostGroups: 2, mostStages: 3, isRational: seed % 3 > 0).Text);
            var (equilibria, compiled) = (ModelAnalysis.Of(model).Equilibria, ModelCompiler.Compile(model));
            double[] StateOf(Equilibrium equilibrium) => [.. equilibrium.State.Select(each => each.Level.Value ?? 0)];
            double Speed(double[] state)
            {
                var rates = new double[state.Length];
                compiled.Bind().RightHandSide(0, state, rates);
                return rates.Max(Math.Abs);
            }

            Assert.All(equilibria, equilibrium => Assert.InRange(Speed(StateOf(equilibrium)), 0, 1e-9));
            var end = new Simulation(compiled, new SimulationOptions { Until = 20_000, Every = 20_000 }).Rows().Last()[1..];
            Assert.True(
                Speed(end) > 1e-7
                    || equilibria.Any(each =>
                        each.Freedom > 0
                        || (
                            each.Stability.IsStable
                            && StateOf(each).Zip(end).All(pair => Math.Abs(pair.First - pair.Second) < 1e-4)
                        )
                    )
            );
        });

    [Fact]
    public void A_continuum_is_reported_once_and_its_zeros_are_no_instability()
    {
        var equilibrium = Assert.Single(ModelAnalysis.Of(Repository.Load("sir").With("β", 0.2)).Equilibria);
        Assert.Equal((1, 2, true), (equilibrium.Freedom, equilibrium.Stability.NeutralCount, equilibrium.Stability.IsStable));
    }

    // Beside the total, m*R - g*D is conserved, at 0 or at whatever it starts. At S = 1000 the eigenvalue is β - g - m.
    [Theory]
    [InlineData(0)]
    [InlineData(5)]
    public void A_closed_epidemic_with_two_outcomes_is_judged_where_R0_is_taken(double recovered)
    {
        const string Text = """
            compartment S = 999 - R0, I = 1, R = R0, D
            param β = 0.21, g = 0.1, m = 0.1, R0 = 0
            S -> I @ β*S*I/(S + I + R)
            I -> R @ g*I
            I -> D @ m*I
            """;
        var analysis = ModelAnalysis.Of(Model.Parse(Text).With("R0", recovered));

        var equilibrium = Assert.Single(analysis.Equilibria);
        Close.To([1000, 0, 0, 0], equilibrium.Values);
        Close.To(0.01, equilibrium.Stability.Eigenpairs[0].Value.Real);
        Assert.True(analysis.EquilibriaAreComplete);
    }

    // The roots of β*exp(-a*I)*(Λ - (γ + μ)*I) = μ*(γ + μ), by mpmath.
    [Fact]
    public void Rates_that_are_not_rational_are_searched_and_said_to_be()
    {
        var analysis = ModelAnalysis.Of(Repository.Load("exponential_incidence"));
        Close.To(4.844065301, analysis.Equilibria.Single(each => each.IsEndemic).State[1].Level.Value);
        Assert.False(analysis.EquilibriaAreComplete);
    }

    [Fact]
    public void Imported_cases_have_an_equilibrium_though_no_R0()
    {
        var analysis = ModelAnalysis.Of(Model.Parse("compartment S = 1, I\nS -> I @ 0.5*S*I + 0.01*S\nI -> S @ 0.25*I"));
        Assert.Equal("EPI402", analysis.WhyNoR0.Single().Code);
        Close.To(0.24 + Math.Sqrt(0.24 * 0.24 + 0.02), analysis.Equilibria.Single().State[1].Level.Value);
    }

    [Fact]
    public void The_Routh_Hurwitz_conditions_are_judged()
    {
        var factors = ModelAnalysis.Of(Repository.Load("seiqrs")).Equilibria[0].Characteristic.Value.Factors;
        Assert.Equal(
            ["δ + ε + μ", "μ", "μ + σ"],
            factors
                .Where(factor => factor.Coefficients.Count == 1)
                .Select(factor => $"{factor.Coefficients[0].Formula}")
                .Order(StringComparer.Ordinal)
        );
        Assert.Equal(
            [Grounds.Always, Grounds.ExactlyBelowOne],
            factors.Single(factor => factor.Coefficients.Count == 2).Conditions.Select(condition => condition.Grounds)
        );
    }

    [Theory]
    [InlineData("seiqrs", "B/μ")]
    [InlineData("tracing", "Λ/δ1")]
    [InlineData("vaccination", "Λ/μ")]
    [InlineData("sir", "N")]
    [InlineData("ross_macdonald", "1; 1")]
    [InlineData("waterborne", "1; ξ/κ")]
    [InlineData("crowding_no_values", "(b - d)/c")]
    [InlineData("counted_deaths", "Λ/μ")]
    [InlineData("growing_population", "")]
    public void The_invariant_region_is_found(string name, string bounds) =>
        Assert.Equal(
            bounds,
            string.Join("; ", ModelAnalysis.Of(Repository.Load(name)).Region.Bounds.Select(bound => bound.Bound?.Formula))
        );

    [Fact]
    public void A_constant_harvest_is_not_shown_to_be_positive() =>
        Assert.Equal(
            [false, true],
            ModelAnalysis
                .Of(Model.Parse("compartment S = 1, I\nS -> I @ S*I\nI -> S @ I/2\nS -> 0 @ 0.1"))
                .Region.Positivity.Select(each => each.IsShown)
        );

    // For SIR, ln(S0/S) = R0*(N - S)/N, which Lambert's W solves; by mpmath.
    [Fact]
    public void The_final_size_is_that_of_Kermack_and_McKendrick()
    {
        var analysis = ModelAnalysis.Of(Repository.Load("sir"));
        Close.To(742.552728338, analysis.FinalSize.Infected, 1e-8);
        Close.To(0.9744750910231, analysis.FinalSize.ClassicalShare);
        Close.To(Math.Log(2) / (1.669226 - 0.44345), analysis.DoublingTime);
        Close.To(1 - 0.44345 / 1.669226, analysis.HerdImmunity);
        Assert.Null(ModelAnalysis.Of(Repository.Load("sirs")).FinalSize);
    }

    private static void AssertEigenpairs(LinearStability stability)
    {
        var (jacobian, size) = (stability.Jacobian, stability.Jacobian.Entries.Max(Math.Abs));
        Assert.All(stability.Eigenpairs, pair => Assert.All(Enumerable.Range(0, jacobian.RowCount), i =>
            {
                var image = pair.Vector.Select((entry, j) => jacobian[i, j] * entry).Aggregate(Complex.Add);
                Assert.InRange((image - pair.Value * pair.Vector[i]).Magnitude, 0, 1e-7 * size);
            }));
    }
}
