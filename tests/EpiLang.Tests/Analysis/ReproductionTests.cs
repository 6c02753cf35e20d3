namespace EpiLang.Tests.Analysis;

public class ReproductionTests
{
    private const string Sir = "compartment S = 0.99, I = 0.01, R\nparam β = 0.3, γ = 0.1\nS -> I @ β*S*I\nI -> R @ γ*I\n";

    public static TheoryData<string> Models => [.. Repository.ModelNames];

    public static TheoryData<string> PlainModels => [.. Repository.PlainModelNames];

    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 12)];

    [Theory]
    [MemberData(nameof(Models))]
    public void Every_model_meets_its_expectations_without_a_warning(string name)
    {
        var (model, diagnostics) = ModelReader.Read(
            new SourceText(File.ReadAllText(Repository.PathOf(name)), Repository.PathOf(name)),
            File.ReadAllBytes
        );
        Assert.Empty(diagnostics);
        var verdicts = Verifier.Verify(model);
        Assert.NotEmpty(verdicts);
        Assert.Empty(verdicts.Select(verdict => verdict.Failure).OfType<Diagnostic>());
    }

    [Theory]
    [MemberData(nameof(PlainModels))]
    public void Equations_give_the_same_R0_as_flows(string name) => Assert.All(Enum.GetValues<Grouping>(), grouping =>
        {
            var model = AsEquations.Rewrite(File.ReadAllText(Repository.PathOf(name)), grouping);
            var verdicts = Verifier.Verify(
                model,
                [.. model.Expectations.Where(expectation => expectation.Quantity == Quantity.R0)]
            );
            Assert.Empty(verdicts.Select(verdict => verdict.Failure).OfType<Diagnostic>());
        });

    [Theory]
    [MemberData(nameof(PlainModels))]
    public void No_formula_is_much_longer_than_the_published_one(string name)
    {
        var model = Repository.Load(name);
        var published = model.Expectations.Where(expectation =>
            expectation.Quantity == Quantity.R0 && !expectation.Claim.Symbols.IsEmpty
        );
        var formula = NextGeneration.Analyze(model).R0.Formula;
        Assert.NotNull(formula);
        Assert.All(published, expectation =>
            Assert.InRange(formula.ToString().Length, 1, 1.5 * expectation.Claim.ToString().Length)
        );
    }

    [Theory]
    [InlineData("seiqrs", "B*α*β/(μ*(α + μ)*(γ + δ + μ))", "E I Q")]
    [InlineData("tracing", "Λ*α/(δ1*(β1 + δ1 + ε + σ3))", "E I Q")]
    [InlineData("waterborne", "(bI + bW*ξ/κ)/(γ + μ)", "I W")]
    [InlineData("tuberculosis", "k*β/((k + μ)*(r + μ))", "E I")]
    [InlineData("stages", "β1/γ1 + β2/γ2 + β3/γ3 + β4/γ4", "I1 I2 I3 I4")]
    [InlineData("ross_macdonald", "sqrt(a^2*b*c*m/(g*r))", "Ih Iv")]
    [InlineData("traced_contacts", "1000065*c*β*(1 - q)/(γ + δ)", "E I Eq H")]
    [InlineData("ricker", "β*log(b/d)/(a*(d + γ))", "I")]
    public void Formulas_and_infected_compartments_are_as_in_the_papers(string name, string formula, string infected)
    {
        var analysis = NextGeneration.Analyze(Repository.Load(name));
        Assert.Equal((formula, infected), (analysis.R0.Formula.ToString(), string.Join(' ', analysis.Infected)));
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Random_models_give_their_spectral_radius(int batch) => Assert.All(Enumerable.Range(25 * batch, 25), seed =>
        {
            var random = new RandomModel(seed);
            var model = seed % 2 == 0 ? Model.Parse(random.Text) : AsEquations.Rewrite(random.Text, (Grouping)(seed / 2 % 3));
            var analysis = NextGeneration.Analyze(model);
            Close.To(random.R0, analysis.R0.Value, 1e-8);
            Close.To(random.GrowthRate, analysis.GrowthRate, 1e-7, 1e-10);
            Assert.Equal(Math.Sign(random.GrowthRate), Math.Sign(analysis.R0.Value.Value - 1));
            Assert.True(analysis.R0.Formula is not null || analysis.Blocks.Any(block => block.Entries.Length > 2), random.Text);
        });

    // Table 2 of Fauztsany et al., recomputed with SymPy.
    [Theory]
    [InlineData(0, 0, 4.141629)]
    [InlineData(0.1, 0.3, 2.722838)]
    [InlineData(0.25, 0.2, 2.552325)]
    [InlineData(0.4, 0.45, 1.484594)]
    [InlineData(0.47, 0.49, 1.233712)]
    [InlineData(0.52, 0.51, 1.082653)]
    [InlineData(0.55, 0.52, 0.998954)]
    [InlineData(0.6, 0.7, 0.618578)]
    [InlineData(0.8, 0.6, 0.390456)]
    [InlineData(1, 1, 0.002570)]
    public void The_masks_table_is_reproduced(double u1, double w1, double r0) =>
        Close.To(
            r0,
            NextGeneration.Analyze(Repository.Load("masks").WithScenario("paired").With("u1", u1).With("w1", w1)).R0.Value,
            0,
            5e-7
        );

    [Fact]
    public void Each_term_of_a_maximum_is_given()
    {
        var model = Repository.Load("vaccination");
        Close.To([1.841363065, 1.669583503], NextGeneration.Analyze(model).Blocks.Select(block => block.Number.Value.Value));
        Close.To(
            [0.4025069512, 0.3649573396],
            NextGeneration.Analyze(model.WithScenario("vaccinated")).Blocks.Select(block => block.Number.Value.Value)
        );
    }

    [Fact]
    public void Routes_have_their_shares()
    {
        var routes = NextGeneration.Analyze(Repository.Load("waterborne")).Blocks.Single().Routes;
        const double Water = 0.3 * 0.1 / 0.07;
        Assert.Equal(["I", "W"], routes.Select(route => route.Via.Single().Name));
        Close.To([0.15 / (0.15 + Water), Water / (0.15 + Water)], routes.Select(route => route.Share.Value));
    }

    [Theory]
    [InlineData(30, false)]
    [InlineData(6, true)]
    [InlineData(30, true)]
    public void Long_chains_have_short_formulas(int stages, bool movesBack)
    {
        var numbers = Enumerable.Range(1, stages).ToList();
        var model = Model.Parse(
            $"""
            compartment S = 1, R, {string.Join(", ", numbers.Select(i => $"I{i}"))}
            param μ = 0.01, {string.Join(", ", numbers.Select(i => $"β{i} = 0.{i}, γ{i} = 0.{i + 3}, ρ{i} = 0.0{i}"))}
            0 -> S @ μ
            S -> I1 @ {string.Join(" + ", numbers.Select(i => $"β{i}*I{i}"))} per capita
            {string.Join("\n", numbers.Select(i => $"I{i} -> {(i < stages ? $"I{i + 1}" : "R")} @ γ{i}*I{i}"))}
            {string.Join("\n", numbers.Skip(movesBack ? 1 : stages).Select(i => $"I{i} -> I{i - 1} @ ρ{i}*I{i}"))}
            S, R, {string.Join(", ", numbers.Select(i => $"I{i}"))} -> 0 @ μ per capita
            """
        );
        var analysis = NextGeneration.Analyze(model);
        Close.To(analysis.Radius, model.ValueOf(analysis.R0.Formula));
        Assert.InRange(analysis.R0.Formula.ToString().Length, 1, stages * (movesBack ? 20 * stages : 25));
    }

    [Fact]
    public void Past_its_budget_the_algebra_says_so_and_gives_the_number()
    {
        var analysis = NextGeneration.Analyze(Repository.Load("masks"), budget: 10);
        Assert.Null(analysis.R0.Formula);
        Close.To(2.422387045, analysis.R0.Value);
        Assert.Contains(analysis.Notes, note => note.Contains("budget"));
    }

    [Theory]
    [InlineData("dfe S = 0.5", 1.5)]
    [InlineData("infected I", 3)]
    [InlineData("0 -> I @ 0.05*I as transition", 6)]
    [InlineData("0 -> I @ 0.05*I", 3.5)]
    [InlineData("R -> I @ 0.1*R\nR -> 0 @ 0.1*R", 6)]
    [InlineData("R -> I @ 0.1*R as infection\nR -> 0 @ 0.1*R", 3.5)]
    public void Overrides_are_obeyed(string line, double r0) =>
        Close.To(r0, NextGeneration.Analyze(Model.Parse(Sir + line)).R0.Value);

    [Theory]
    [InlineData(Sir + "0 -> I @ 0.001", "EPI402")]
    [InlineData(Sir + "S -> I @ 0.001*S", "EPI402")]
    [InlineData(Sir + "I -> R @ 0.001", "EPI402")]
    [InlineData(Sir + "compartment J\nS -> J @ β*S*J\nJ -> R @ J\n0 -> J @ 0.001", "EPI402")]
    [InlineData(Sir + "compartment J\nS -> J @ S*(β*J + 0.001)\nJ -> R @ J", "EPI402")]
    [InlineData("compartment I\n0 -> I @ (I + 0.01)*(1 - I)\nI -> 0 @ I/2", "EPI402")]
    [InlineData(Sir + "0 -> S @ 0.1", "EPI403")]
    [InlineData(Sir + "0 -> S @ 0.1*S", "EPI403")]
    [InlineData(Sir + "S -> 0 @ 0.1*S", "EPI403")]
    [InlineData(Sir + "S -> I @ S*sqrt(I)", "EPI405")]
    [InlineData(Sir + "I -> R @ if I > 0 then 0.1 else 0", "EPI405")]
    [InlineData(Sir + "S -> I @ -S*I", "EPI406")]
    [InlineData(Sir + "0 -> I @ I as transition", "EPI407")]
    [InlineData(Sir + "dfe I = 1", "EPI408")]
    [InlineData("compartment S = 1, I\nS -> I @ S*I", "EPI407")]
    [InlineData("compartment S, I\nS -> I @ S*I\nI -> S @ I", "EPI404")]
    [InlineData("compartment A = 1, B\nA -> B @ A", "EPI401")]
    [InlineData("compartment A = 1, B\nA' = 2*B - A/3\nB' = 3*A - B/2", "EPI401")]
    public void Where_there_are_no_grounds_there_is_no_number(string text, string code) =>
        Assert.Equal(
            code,
            Assert.Throws<ModelException>(() => NextGeneration.Analyze(Model.Parse(text))).Diagnostics.Single().Code
        );

    [Fact]
    public void A_missing_value_leaves_the_formula_and_no_number()
    {
        var analysis = NextGeneration.Analyze(Model.Parse(Sir.Replace("β = 0.3", "β")));
        Assert.Equal(("β/γ", null, null), (analysis.R0.Formula.ToString(), analysis.R0.Value, analysis.GrowthRate));
    }
}
