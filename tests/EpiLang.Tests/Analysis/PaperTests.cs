namespace EpiLang.Tests.Analysis;

/// <summary>Models in the manner of published papers, with no hint of what is infected.</summary>
public class PaperTests
{
    public static TheoryData<string> Names => [.. Papers.Names];

    // Written out, the births of bvd cancel against its deaths, and nothing is left to say that they were births.
    public static TheoryData<string> NamesWithR0 =>
        [.. Papers.Names.Where(name => name != "bvd" && !Papers.Load(name).Expectations.IsEmpty)];

    [Theory]
    [MemberData(nameof(Names))]
    public void Each_gives_its_R0_and_the_referee_is_silent(string name)
    {
        var (model, diagnostics) = ModelReader.Read(new SourceText(Papers.Text(name), name));

        Assert.DoesNotContain(diagnostics, each => each.Code == "EPI301");
        Assert.Empty(Verifier.Verify(model).Select(verdict => verdict.Failure).OfType<Diagnostic>());
        Assert.DoesNotContain(ModelAnalysis.Of(model).Findings, finding => finding.IsWithdrawn);
    }

    [Theory]
    [MemberData(nameof(NamesWithR0))]
    public void Each_gives_its_R0_in_any_grouping(string name) => Assert.All(Enum.GetValues<Grouping>(), grouping =>
        {
            var model = AsEquations.Rewrite(Papers.Text(name), grouping);
            Close.To(model.ValueOf(model.Expectations[0].Claim).Value, NextGeneration.Analyze(model).R0.Value);
        });

    [Theory]
    [InlineData("animal_reservoir", "I_H I_A")]
    [InlineData("rabies", "E I E_1 I_1")]
    [InlineData("spillover_through_soil", "I1 B I2")]
    [InlineData("all_progress_fast", "L I")]
    [InlineData("wolbachia_leaky", "W")]
    [InlineData("wolbachia_ndii", "A_W F_W")]
    [InlineData("awareness_misra", "Y")]
    [InlineData("eco_salton", "I")]
    [InlineData("hiv_ctl", "y v")]
    [InlineData("covid10", "E Q P I_s I_a I_h I_c")]
    [InlineData("busenberg_driessche_fractions", "i")]
    [InlineData("hethcote_infected_prey", "I")]
    [InlineData("vre_austin", "Yp Yh")]
    [InlineData("sir_logistic_saturated", "I")]
    public void The_infected_are_those_of_the_paper(string name, string infected) =>
        Assert.Equal(infected, string.Join(' ', NextGeneration.Analyze(Papers.Load(name)).Infected));

    // By hand: with W = 0, U settles at K*(1 - d/b), and there W changes at the rate c*v*d/b - D.
    [Fact]
    public void R0_is_taken_where_the_hosts_are_alive()
    {
        var analysis = NextGeneration.Analyze(Papers.Load("wolbachia_leaky").With("U", 0));

        Close.To(180, analysis.DiseaseFree[0].Level.Value);
        Close.To(-0.0345, analysis.GrowthRate);
    }

    // The first two by hand, and the others by SciPy's root search.
    [Theory]
    [InlineData("all_progress_fast", "p", "I", new[] { 3.0 })]
    [InlineData("smoking", "σ", "S", new[] { 0.04 / 0.34 - 0.04 / 0.6 })]
    [InlineData("antiviral_resistance", "f", "X", new[] { 527.211, 688.889 })]
    public void A_share_of_one_loses_no_equilibrium(string name, string share, string compartment, double[] levels)
    {
        var analysis = ModelAnalysis.Of(Papers.Load(name).With(share, 1));
        var endemic = analysis.Equilibria.Where(each => each.IsEndemic).ToList();
        var found = endemic.Select(each => each.State.Single(level => level.Compartment.Name == compartment).Level.Value.Value);

        Close.To(levels, found.Order(), 1e-6);
        Assert.Single(endemic, each => each.Stability.IsStable);
        Assert.True(analysis.EquilibriaAreComplete);
    }

    [Theory]
    [InlineData("gao_hethcote_sirs", false)]
    [InlineData("hbv_medley", true)]
    [InlineData("tick_gaff_gross", false)]
    [InlineData("sei_growing_fraction", false)]
    public void Only_infected_births_are_noted_as_such(string name, bool isNoted) =>
        Assert.Equal(isNoted, Run.On(Papers.Text(name), "r0").Output.Contains("are read with", StringComparison.Ordinal));

    // With K = 1 written in, crowding and infection have one part, and R0 is a*(b - c)/b.
    [Fact]
    public void Crowding_with_no_parameter_is_no_share_of_infection()
    {
        var model = Model.Parse(Papers.Text("hanta_abramson").Replace("*M/K", "*M", StringComparison.Ordinal));

        Close.To(0.05, NextGeneration.Analyze(model).R0.Value);
    }

    [Fact]
    public void Cases_imported_into_one_of_two_populations_leave_no_R0()
    {
        var refusal = Assert.Throws<ModelException>(() => NextGeneration.Analyze(Papers.Load("vre_austin").With("φ", 0.05)));

        Assert.Equal("EPI402", refusal.Diagnostics[0].Code);
    }

    [Fact]
    public void Perfect_tracing_gives_zero_and_withdraws_nothing()
    {
        var analysis = ModelAnalysis.Of(Papers.Load("smallpox_gani").With("ρ", 1));

        Assert.Equal(0, analysis.Reproduction.R0.Value);
        Assert.DoesNotContain(analysis.Findings, finding => finding.IsWithdrawn || finding.Claim == "sensitivity");
    }

    // R0 = 1 needs p*take = 1.17, which would make the births of susceptibles negative.
    [Fact]
    public void No_threshold_lies_where_a_flow_runs_backwards() =>
        Assert.Contains("No admissible value", Run.On(Papers.Text("measles_two_dose"), "threshold", "--param", "p").Output);

    // By hand: I' = β*S*I leaves S = 0, and then S' = μ*(N - I) leaves I = N.
    [Fact]
    public void Births_that_stop_leave_an_equilibrium_on_a_face_that_is_not_invariant()
    {
        var model = Model.Parse(
            """
            compartment S = 9, I = 1
            param β = 0.1, μ = 0.2, p = 1, N = 10
            0 -> S @ μ*(N - p*I)
            0 -> I @ p*μ*I
            S -> I @ β*S*I
            S -> 0 @ μ*S
            I -> 0 @ μ*I
            """
        );
        var endemic = Assert.Single(ModelAnalysis.Of(model).Equilibria, each => each.IsEndemic);

        Close.To([0, 10], endemic.State.Select(level => level.Level.Value.Value));
        Assert.True(endemic.Stability.IsStable);
    }

    // By a root search at b = 0.0222, 0.028 and 0.033, there are two unstable endemic equilibria up to the fold.
    [Fact]
    public void The_table_of_branches_shows_both_sides_of_a_fold()
    {
        var table = Run.On(Papers.Text("hospital_beds"), "bifurcation", "--param", "b", "--from", "0.001", "--to", "0.1");

        Assert.Matches(@"endemic +0\.0220892 +0\.0334188 +unstable", table.Succeeded().Output);
        Assert.Matches(@"endemic +0\.0334188 +0\.001 +unstable", table.Output);
    }

    // The ring's matrix is circulant, so its radius is that of one patch with the two weights added.
    [Fact]
    public void A_ring_of_nearly_equal_patches_has_an_R0_at_every_point()
    {
        var rows = Run.On(Papers.Text("ring_of_patches"), "sweep", "--samples", "4000", "--output", "R0").Rows;

        Assert.Equal(4000, rows.Count);
        Assert.All(rows, row => Close.To(row[0] * Math.Sqrt(200 * (1 + Math.Pow(10, -row[1]))), row[2], 1e-7));
    }
}
