namespace EpiLang.Tests.Analysis;

/// <summary>
/// Each test plants an error of a kind that an analysis can make, and shows that only the planted claim is refused.
/// </summary>
public class RefereeTests
{
    private const string Sir = """
        compartment S = 100, I = 1
        param Λ = 1, μ = 0.01, β = 0.005, γ = 0.19
        S' = Λ - β*S*I - μ*S
        I' = β*S*I - (γ + μ)*I
        """;

    private static readonly EquilibriumClaim DiseaseFree = new([100, 0], IsEndemic: false, IsIsolated: true, IsStable: false);
    private static readonly EquilibriumClaim Endemic = new([40, 3], IsEndemic: true, IsIsolated: true, IsStable: true);

    [Fact]
    public void A_disease_free_state_that_is_not_at_rest_is_refused()
    {
        var claim = new ThresholdClaim([100, 0], Infected: [1], Settled: [0], R0: 2.5);

        Assert.Null(RefereeOf(Sir).Examine(claim));
        Assert.Contains("S changes there at the rate 0.1", $"{RefereeOf(Sir).Examine(claim with { State = [90, 0] })}");
    }

    [Fact]
    public void A_disease_free_state_without_its_hosts_is_refused()
    {
        var referee = RefereeOf(Papers.Text("crowding_deaths"));
        var claim = new ThresholdClaim([100, 0], Infected: [1], Settled: [0], R0: 2 / 1.2);

        Assert.Null(referee.Examine(claim));
        Assert.Contains("grows at the rate 0.5", $"{referee.Examine(claim with { State = [0, 0], R0 = 0 })}");
    }

    [Fact]
    public void An_R0_on_the_wrong_side_of_one_is_withdrawn()
    {
        var mistaken = Model.Parse(Sir.Replace("I' = β*S*I - (γ + μ)*I", "I' = β*S*I - (γ + μ)*I - 2*γ*I"));
        var analysis = new ModelAnalysis(mistaken, referee: RefereeOf(Sir));

        Assert.Equal("EPI413", Assert.Single(analysis.WhyNoR0).Code);
        var finding = analysis.Findings.Single(each => each.Claim == "r0_value");
        Assert.Equal(FindingStatus.Unknown, finding.Status);
        Assert.Contains("a few cases change at the rate 0.3", finding.Text);
    }

    [Fact]
    public void An_equilibrium_with_the_wrong_level_or_stability_is_refused()
    {
        var referee = RefereeOf(Sir);

        Assert.Null(referee.Examine(Endemic, [0, 1]));
        Assert.Contains("not at rest", $"{referee.Examine(Endemic with { State = [40, 3.01] }, [0, 1])}");
        Assert.Contains("rightmost eigenvalue", $"{referee.Examine(Endemic with { IsStable = false }, [0, 1])}");
    }

    [Fact]
    public void A_list_that_lacks_an_equilibrium_is_not_complete()
    {
        var claim = new CompletenessClaim([DiseaseFree, Endemic], Variables: [0, 1], Infected: [1], Totals: [], IsBounded: true);

        Assert.Null(RefereeOf(Sir).Examine(claim));
        Assert.Contains("with S = 40 and I = 3", $"{RefereeOf(Sir).Examine(claim with { Equilibria = [DiseaseFree] })}");
    }

    // The endemic equilibrium has I = 1.5e-15, which is out of the search's reach.
    [Fact]
    public void A_bounded_system_that_can_be_invaded_must_have_another_equilibrium()
    {
        var referee = RefereeOf(Sir.Replace("β*S*I", "β*S*I/(1 + 1e15*I)"));
        var claim = new CompletenessClaim([DiseaseFree], Variables: [0, 1], Infected: [1], Totals: [], IsBounded: true);

        Assert.Contains("there must be another equilibrium", $"{referee.Examine(claim)}");
        Assert.Null(referee.Examine(claim with { IsBounded = false }));
    }

    // The two models have the same R0, but only the true one has a backward bifurcation.
    [Fact]
    public void A_withdrawn_finding_is_unknown_and_has_a_note()
    {
        var truth = Papers.Text("sat_treatment");
        var analysis = new ModelAnalysis(Model.Parse(truth.Replace("/(1 + α*I)", "")), referee: RefereeOf(truth));

        var finding = analysis.Findings.Single(each => each.Claim == "equilibria_complete");
        Assert.Equal(FindingStatus.Unknown, finding.Status);
        Assert.StartsWith("This is withdrawn: “There is no endemic equilibrium.” A numerical search found another", finding.Text);
        Assert.False(analysis.EquilibriaAreComplete);
        Assert.Contains(finding.Text, analysis.Notes.Select(note => $"{note}"));
    }

    [Fact]
    public void A_proof_whose_assumptions_are_too_weak_is_refused()
    {
        var referee = RefereeOf(Papers.Text("three_outcomes"));
        var (p, q) = (Symbol.Named("p"), Symbol.Named("q"));
        Remark Examine(params Expr[] shares) =>
            new RandomTrials(referee, [.. shares.Select(share => Expr.Apply(Function.LessOrEqual, share, 1))])
                .OfRegion(new BoundaryTrials(referee.Model, [], []));

        Assert.Null(Examine(p + q));
        Assert.Contains("R can become negative", $"{Examine(p, q)}");
    }

    [Fact]
    public void A_bound_that_solutions_pass_is_refused()
    {
        var referee = RefereeOf(Sir);
        var (total, level) = (Expr.Add(referee.Model.State), Symbol.Named("Λ") / Symbol.Named("μ"));
        Remark Examine(Expr bound) =>
            new RandomTrials(referee, []).OfRegion(new BoundaryTrials(referee.Model, [], [new BoundClaim(total, bound, false)]));

        Assert.Null(Examine(level));
        Assert.Contains("S + I changes at the rate", $"{Examine(level / 2)}");
    }

    // Leaving μ out of the exit rate changes R0 by 5% here, and its side of 1 hardly anywhere.
    [Fact]
    public void A_formula_with_a_small_error_is_refused()
    {
        var trials = new RandomTrials(RefereeOf(Sir), []);
        var claim = new ThresholdClaim([100, 0], Infected: [1], Settled: [0], R0: 2.5);
        Expr[] levels = [Symbol.Named("Λ") / Symbol.Named("μ"), Expr.Zero];

        Assert.Null(trials.OfThreshold(claim, levels, x => x[0] * x[2] / (x[1] * (x[3] + x[1]))));
        Assert.Contains("R0 is given as", $"{trials.OfThreshold(claim, levels, x => x[0] * x[2] / (x[1] * x[3]))}");
    }

    private static Referee RefereeOf(string text) => new(new FrozenModel(Model.Parse(text), []));
}
