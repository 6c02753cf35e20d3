namespace EpiLang.Tests.Analysis;

public class StrataTests
{
    private const double TwinR0 = 0.6 * 0.25 / (0.251 * 0.201);

    [SharedFact]
    public void The_Prem_matrix_gives_its_published_eigenvalue()
    {
        var path = Path.GetFullPath(Path.Combine(SharedFactAttribute.Folder, "data", "contacts_prem2021_IDN_all.csv"))
            .Replace('\\', '/');
        var model = $$"""
            index age = csv("{{path}}", "age")
            param C[age, age] = csv("{{path}}")
            param q = 0.03, γ = 0.25, N = 1000
            compartment S[age] = N - 1, I[age] = 1, R[age]
            for a in age {
              S[a] -> I[a] @ q*sum(b in age: C[a, b]*I[b]/N) per capita
              I[a] -> R[a] @ γ per capita
            }
            """;
        Close.To(
            0.03 * 15.7789826546 / 0.25,
            Run.On(model, "r0", "--json").Json.GetProperty("r0").GetProperty("value").GetDouble(),
            1e-11
        );
    }

    [Theory]
    [InlineData(2)]
    [InlineData(5)]
    [InlineData(30)]
    public void Identical_groups_have_the_R0_of_their_twin(int groups)
    {
        var analysis = NextGeneration.Analyze(Model.Parse(Stratified.Identical(groups)));
        Close.To(TwinR0, analysis.R0.Value);
        Close.To(1500.0 / groups, analysis.DiseaseFree[0].Level.Value);
        Assert.Equal(2 * groups, analysis.Infected.Length);

        // The larger root of (r + σ + μ)(r + γ + μ) = βσ.
        Close.To((-0.452 + Math.Sqrt(0.05 * 0.05 + 4 * 0.15)) / 2, analysis.GrowthRate);
    }

    [Theory]
    [InlineData(3)]
    [InlineData(30)]
    public void Identical_groups_follow_their_twin(int groups)
    {
        var whole = Run.On(Stratified.Twin, "simulate", "--output", "I, Rt, cumulative(infection), incidence(E -> I)").Rows;
        var split = Run.On(
            Stratified.Identical(groups),
            "simulate",
            "--output",
            "sum(I), Rt, cumulative(infection), incidence(E -> I)"
        ).Rows;
        Close.To(whole.SelectMany(row => row), split.SelectMany(row => row), 1e-6);
    }

    // K is similar to (q/γ)·C, whose largest eigenvalue is found here by the power method.
    [Theory]
    [InlineData(4)]
    [InlineData(12)]
    [InlineData(90)]
    public void Uneven_groups_have_the_largest_eigenvalue(int groups)
    {
        var vector = Enumerable.Repeat(1.0, groups).ToArray();
        for (var round = 0; round < 2000; round++)
        {
            var scale = vector.Max();
            vector =
            [
                .. Enumerable
                    .Range(1, groups)
                    .Select(a =>
                        vector.Select((x, i) => x / scale * (a + 2.0 * i + 2) / (1 + Math.Pow(a - i - 1, 2)) / groups).Sum()
                    ),
            ];
        }

        Close.To(0.25 * vector.Max(), NextGeneration.Analyze(Model.Parse(Stratified.Uneven(groups))).R0.Value);
    }

    [Fact]
    public void A_large_model_has_sensitivities_and_thresholds()
    {
        var model = Model.Parse(Stratified.Uneven(30));
        var analysis = ModelAnalysis.Of(model);
        var indices = analysis.Sensitivity.ToDictionary(index => index.Parameter.Name, index => index.OfR0.Index.Value);
        Assert.Equal(
            new Dictionary<string, double?>
            {
                ["q"] = 1,
                ["γ"] = -1,
                ["C"] = 1,
            },
            indices
        );
        Close.To(0.05 / analysis.Reproduction.R0.Value.Value, Assert.Single(Thresholds.Of(model, "q").Crossings).At.Value);
        Assert.Contains("EPI411", Run.On(Stratified.Uneven(30), "bifurcation", "--param", "q").Error);
        Assert.All(["r0", "analyze"], command =>
            Assert.Contains("I (30 cells)", Run.On(Stratified.Uneven(30), command).Succeeded().Output)
        );
    }

    // Every small model that is written in flows is repeated in unconnected copies, which must not change its R0.
    [Theory]
    [InlineData(
        "compartment S[g] = 5, I[g] = 1, W[g]\nS[a] -> I[a] @ 0.1*W[a]/(2 + W[a])*S[a]\nI[a] -> 0 @ I[a]/4\n0 -> W[a] @ 3*I[a]\nW[a] -> 0 @ W[a]/2",
        7.2
    )]
    [InlineData("compartment I[g] = 0.1\n0 -> I[a] @ 0.5*I[a]*(1 - I[a])\nI[a] -> 0 @ 0.2*I[a]", 2.5)]
    [InlineData(
        "compartment S[g] = 9, I[g] = 1, D[g]\n0 -> S[a] @ S[a]*(1 - S[a]/50)\nS[a] -> I[a] @ 0.01*S[a]*I[a]\nI[a] -> D[a] @ I[a]/4",
        2
    )]
    [InlineData(
        "compartment S[g] = 9, I[g] = 1, M[g] = 40, V[g]\nS[a] -> I[a] @ 0.1*S[a]*V[a]\nI[a] -> S[a] @ I[a]\nM[a] -> V[a] @ 0.1*M[a]*I[a]\nV[a] -> M[a] @ V[a]",
        2
    )]
    [InlineData("compartment S[g] = 9, I[g] = 1\nS[a] -> I[a] @ S[a]*(1 - exp(-0.3*I[a]))\nI[a] -> S[a] @ I[a]", 3)]
    public void Copies_of_a_model_have_its_R0(string lines, double expected)
    {
        var (declarations, flows) = (lines[..lines.IndexOf('\n')], lines[lines.IndexOf('\n')..]);
        Assert.All([1, 70], copies =>
            Close.To(
                expected,
                NextGeneration.Analyze(Model.Parse($"index g = 1..{copies}\n{declarations}\nfor a in g {{{flows}\n}}")).R0.Value
            )
        );
    }

    [Theory]
    [InlineData("S[a] -> I[a] @ S[a]*sqrt(I[a])\nI[a] -> S[a] @ I[a]", "EPI405")]
    [InlineData("S[a] -> I[a] @ S[a]*I[a]", "EPI407")]
    [InlineData("S[a] -> I[a] @ S[a]*(I[a] + 0.1)\nI[a] -> S[a] @ I[a]", "EPI402")]
    [InlineData("S[a] -> I[a] @ S[a]*I[a]\nI[a] -> S[a] @ I[a]\n0 -> S[a] @ 1", "EPI403")]
    [InlineData("S[a] -> I[a] @ S[a]*I[a]\nS[a], I[a] -> 0 @ 1 per capita", "EPI403")]
    [InlineData("S[a] -> I[a] @ -S[a]*I[a]\nI[a] -> S[a] @ I[a]", "EPI406")]
    public void A_large_model_without_an_R0_is_refused(string flows, string code) =>
        Assert.Contains(code, Run.On($"index g = 1..40\ncompartment S[g] = 9, I[g] = 1\nfor a in g {{\n{flows}\n}}", "r0").Error);

    [Fact]
    public void An_event_at_the_start_and_an_input_count_in_R0()
    {
        const string Text = """
            compartment S = 99, I = 1
            param β = 0.004, γ = 0.1
            S -> I @ β*S*I
            I -> 0 @ γ*I
            at 0 { β = β/2 }
            at 5 { β = 0 }
            """;
        var analysis = NextGeneration.Analyze(Model.Parse(Text));
        Close.To(2, analysis.R0.Value);
        Assert.Contains("changes with time", analysis.Notes[0]);
    }

    [Theory]
    [InlineData(3)]
    [InlineData(40)]
    public void Ageing_without_births_is_pointed_out(int ages)
    {
        var text =
            $"index k = 1..{ages}\ncompartment S[k] = 9, I[k] = 1\nfor a in k {{\nS[a] -> I[a] @ S[a]*I[a]\nI[a] -> S[a] @ I[a]\n}}\n"
            + $"for a in 1..{ages - 1} {{ S[a] -> S[a + 1] @ S[a]/100 }}";
        var analysis = NextGeneration.Analyze(Model.Parse(text));
        Close.To(10 * ages, analysis.R0.Value, 1e-8);
        Assert.Contains("would empty in the end", analysis.Caution.ToString());
    }

    [Fact]
    public void Ageing_with_births_has_its_endemic_equilibrium()
    {
        const string Text = """
            index age = 1..12
            compartment S[age] = 1000, I[age] = 1, R[age]
            0 -> S[1] @ 1
            for a in age {
              S[a] -> I[a] @ 0.00003*sum(I) per capita
              I[a] -> R[a] @ 0.2 per capita
              S[a], I[a], R[a] -> 0 @ 0.00004 per capita
            }
            for a in 1..11 {
              S[a] -> S[a + 1] @ 0.0005 per capita
              I[a] -> I[a + 1] @ 0.0005 per capita
              R[a] -> R[a + 1] @ 0.0005 per capita
            }
            """;

        // All ages mix alike, so the totals follow the plain SIR.
        var endemic = Assert.Single(ModelAnalysis.Of(Model.Parse(Text)).Equilibria, equilibrium => equilibrium.IsEndemic);
        Close.To(0.20004 / 0.00003, endemic.State.Take(12).Sum(level => level.Level.Value));
        Assert.True(endemic.Stability.IsStable);
    }
}
