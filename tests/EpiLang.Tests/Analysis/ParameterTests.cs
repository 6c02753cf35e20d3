namespace EpiLang.Tests.Analysis;

public class ParameterTests
{
    private const string ThreeGroups = """
        compartment S1 = 1, I1, S2 = 1, I2, S3 = 1, I3
        param a = 0.2, b = 0.1, c = 0.4, γ = 0.25
        S1 -> I1 @ a*I1 + b*I2 per capita
        S2 -> I2 @ b*I1 + c*I2 + a*I3 per capita
        S3 -> I3 @ c*I1 + 2*b*I3 per capita
        I1 -> S1 @ γ*I1
        I2 -> S2 @ γ*I2
        I3 -> S3 @ γ*I3
        """;

    [Fact]
    public void Indices_are_ranked_and_signed()
    {
        var indices = Sensitivity.Of(NextGeneration.Analyze(Repository.Load("seiqrs")));
        Assert.Equal(
            "μ- B+ β+ γ- α+ δ- h ε σ",
            string.Join(
                ' ',
                indices.Select(index =>
                    index.Parameter.Name
                    + (
                        index.OfR0.Sign > 0 ? "+"
                        : index.OfR0.Sign < 0 ? "-"
                        : ""
                    )
                )
            )
        );
        Assert.Equal("μ/(α + μ)", indices[4].OfR0.Index.Formula.ToString());
    }

    [Fact]
    public void Each_term_of_a_maximum_has_its_own_indices()
    {
        var index = Sensitivity
            .Of(NextGeneration.Analyze(Repository.Load("vaccination")))
            .Single(each => each.Parameter.Name == "β2");
        Assert.Equal([0, 1], index.OfBlocks.Select(term => term.Index.Value));
        Assert.Equal(0, index.OfR0.Index.Value);
    }

    [Fact]
    public void An_index_passes_through_the_parameters_defined_by_it()
    {
        var model = Model.Parse("compartment S = 1, I\nparam β = 1, D = 4, γ = 1/D\nS -> I @ β*S*I\nI -> S @ γ*I");
        Assert.Equal([1, 1, -1], Sensitivity.Of(NextGeneration.Analyze(model)).Select(index => index.OfR0.Index.Value));
    }

    // R0 is of degree 1 in a, b and c together and of degree -1 in γ, whatever its form.
    [Fact]
    public void Without_a_formula_indices_and_thresholds_are_still_right()
    {
        var model = Model.Parse(ThreeGroups);
        var analysis = NextGeneration.Analyze(model);
        var indices = Sensitivity.Of(analysis).ToDictionary(index => index.Parameter.Name, index => index.OfR0.Index.Value.Value);
        Assert.Null(analysis.R0.Formula);
        Close.To([1, -1], [indices["a"] + indices["b"] + indices["c"], indices["γ"]], 1e-8);
        Close.To(0.25 * analysis.R0.Value.Value, Thresholds.Of(model, "gamma").Crossings.Single().At.Value);
    }

    [Theory]
    [InlineData("vaccination", "ξ", new[] { 0.2271259594 })]
    [InlineData("vaccination", "β1", new double[0])]
    [InlineData("seiqrs", "h", new double[0])]
    [InlineData("seiqrs", "β", new[] { 0.4 / 5.744833126 })]
    [InlineData("ross_macdonald", "m", new[] { 0.001 / (0.09 * 0.25) })]
    [InlineData("asymptomatic", "θ", new double[0])]
    [InlineData("malaria", "bhv", new[] { 0.022 / (1.126664303 * 1.126664303) })]
    [InlineData("ricker", "b", new[] { 1.0585000083063374 })]
    public void Thresholds_are_where_R0_is_1(string name, string parameter, double[] expected) =>
        Close.To(
            expected,
            Thresholds.Of(Repository.Load(name), parameter).Crossings.Select(crossing => crossing.At.Value.Value),
            2e-9
        );

    [Fact]
    public void The_second_vaccination_term_reaches_1_where_SymPy_says() =>
        Close.To(0.180754, Thresholds.Of(Repository.Load("vaccination").With("β1", 0), "ξ").Crossings.Single().At.Value, 0, 5e-7);

    [Theory]
    [InlineData("seiqrs", BifurcationDirection.Forward)]
    [InlineData("sirs", BifurcationDirection.Forward)]
    [InlineData("leaky_vaccine", BifurcationDirection.Backward)]
    [InlineData("tuberculosis", BifurcationDirection.Backward)]
    [InlineData("sir", null)]
    public void The_direction_at_R0_1_is_found(string name, BifurcationDirection? expected) =>
        Assert.Equal(expected, ModelAnalysis.Of(Repository.Load(name)).Bifurcation?.Direction);

    // With I' = β*I*(1 - I) - γ*I at β = γ, the second derivatives are -2β and 1.
    [Fact]
    public void The_coefficients_are_those_worked_by_hand()
    {
        var bifurcation = ModelAnalysis.Of(Repository.Load("sis")).Bifurcation;
        Close.To([0.1, -0.2, 1], [bifurcation.At, bifurcation.A, bifurcation.B]);
    }

    [Fact]
    public void The_leaky_vaccine_is_bistable_between_its_threshold_and_its_fold()
    {
        var points = Bifurcations.Along(Repository.Load("leaky_vaccine"), "phi").SpecialPoints;
        Assert.Equal([BifurcationKind.Transcritical, BifurcationKind.Fold], points.Select(point => point.Kind));
        Close.To([0.0254, 0.1506], points.Select(point => point.Point.Parameter), 0, 5e-5);
        Close.To([1, 0.8669], points.Select(point => point.R0.Value), 0, 5e-5);
    }

    // Rosenzweig and MacArthur's model: the Hopf point is at K = h + 2*S, with S = m*h/(a - m).
    [Fact]
    public void A_Hopf_point_is_found_with_its_period()
    {
        var model = Model.Parse(
            "compartment S = 1, I = 0.1\nparam K = 2, a = 1, h = 1, m = 0.5\n0 -> S @ S*(1 - S/K)\nS -> I @ a*S*I/(h + S)\nI -> 0 @ m*I"
        );
        var points = Bifurcations.Along(model, "K", 0.5, 5).SpecialPoints;
        Assert.Equal([BifurcationKind.Transcritical, BifurcationKind.Hopf], points.Select(point => point.Kind));
        Close.To(
            [1, 3, 2 * Math.PI * Math.Sqrt(6)],
            [points[0].Point.Parameter, points[1].Point.Parameter, points[1].Period.Value],
            1e-7
        );
    }

    // Lotka and Volterra's model has closed orbits, and the eigenvalues ±i√(r*γ), for all values.
    [Theory]
    [InlineData("")]
    [InlineData("compartment R\nR' = γ*I - 0.11*R")]
    public void A_centre_is_never_stable_and_has_no_Hopf_point(string more)
    {
        static string Source(double r) =>
            FormattableString.Invariant($"compartment S = 10, I = 1\nparam r = {r}, β = 0.023, γ = 0.17\ninfected I\ndfe S = 0\n")
            + "S' = r*S - β*S*I\nI' = β*S*I - γ*I\n";

        var random = new Random(1);
        for (var trial = 0; trial < 8; trial++)
        {
            var r = random.Next(50, 1000) / 1000.0;
            var stability = ModelAnalysis
                .InNumbers(Model.Parse(Source(r) + more))
                .Equilibria.Single(state => state.IsEndemic)
                .Stability;
            Assert.Equal((false, EquilibriumType.NonHyperbolic), (stability.IsStable, stability.Type));
            Assert.Equal(0, stability.Eigenpairs[0].Value.Real);
            Close.To(Math.Sqrt(r * 0.17), stability.Eigenpairs[0].Value.Imaginary, 1e-9);
        }

        var diagram = Bifurcations.Along(Model.Parse(Source(0.3) + more), "r", 0.1, 1);
        Assert.Empty(diagram.SpecialPoints);
        Assert.All(diagram.Branches.Single(branch => branch.IsEndemic).Points, point =>
            Assert.True(point.IsUndecided && !point.IsStable)
        );
    }

    // A second consumer Y can invade the centre once its growth β*S - k is positive, with S = γ/β.
    [Fact]
    public void A_crossing_beside_a_centre_is_still_found()
    {
        var model = Model.Parse(
            """
            compartment S = 10, I = 1, Y = 0.1
            param r = 0.3, β = 0.023, γ = 0.17, k = 0.3
            infected I, Y
            dfe S = 0
            S' = r*S - β*S*I - β*S*Y
            I' = β*S*I - γ*I
            Y' = β*S*Y - k*Y
            """
        );
        var points = Bifurcations.Along(model, "k", 0.1, 0.5).SpecialPoints;
        Assert.NotEmpty(points);
        Assert.All(points, point => Assert.Equal(BifurcationKind.Transcritical, point.Kind));
        Assert.All(points, point => Close.To(0.17, point.Point.Parameter, 1e-7));
    }
}
