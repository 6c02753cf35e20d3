namespace EpiLang.Tests.Analysis;

/// <summary>A proof states exactly what it assumes, and the model's own values meet that.</summary>
public class FindingTests
{
    public static TheoryData<string> Models => [.. Repository.ModelNames];

    [Theory]
    [InlineData("three_outcomes", "positivity", "p + q <= 1")]
    [InlineData("tb_two_strain", "positivity", "p + q <= 1")]
    [InlineData("fox_rabies", "r0_formula", "a > b")]
    [InlineData("fox_rabies", "invariant_region", "a > b")]
    [InlineData("all_progress_fast", "r0_formula", "p <= 1")]
    [InlineData("all_progress_fast", "endemic_existence", "p == 1")]
    [InlineData("hiv_sica", "disease_free_stability", "")]
    [InlineData("dengue_garba", "disease_free_stability", "")]
    [InlineData("covid10", "disease_free_stability", "ε <= 1; r <= 1")]
    public void A_proof_lists_its_assumptions(string name, string claim, string assumptions)
    {
        var finding = FindingOf(Papers.Load(name), claim);
        Assert.Equal((FindingStatus.Proved, assumptions), (finding.Status, string.Join("; ", finding.Assumptions)));
    }

    [Theory]
    [InlineData("cholera", "mb > nb")]
    [InlineData("vaccination", "ξ >= 0")]
    [InlineData("closed_with_vaccinated", "N >= V0")]
    public void A_formula_for_R0_assumes_what_the_method_needs(string name, string assumption) =>
        Assert.Contains(assumption, FindingOf(Repository.Load(name), "r0_formula").Assumptions.Select(each => $"{each}"));

    [Theory]
    [MemberData(nameof(Models))]
    public void Nothing_is_withdrawn_or_proved_beside_values_that_break_it(string name)
    {
        var model = Repository.Load(name);
        var findings = ModelAnalysis.Of(model).Findings;

        Assert.DoesNotContain(findings, finding => finding.IsWithdrawn);
        Assert.DoesNotContain(findings.SelectMany(finding => finding.Assumptions), assumption => model.ValueOf(assumption) == 0);
    }

    [Fact]
    public void Shares_that_add_up_to_more_than_one_disprove_positivity()
    {
        var analysis = ModelAnalysis.Of(Papers.Load("three_outcomes").With("p", 0.6).With("q", 0.6));

        var finding = analysis.Findings.Single(each => each.Claim == "positivity");
        Assert.Equal(FindingStatus.Disproved, finding.Status);
        Assert.Contains("R can become negative", finding.Text);
        Assert.DoesNotContain(analysis.Findings, each => each.Claim == "invariant_region");
    }

    [Fact]
    public void A_negative_parameter_is_not_taken_to_be_positive()
    {
        var model = Model.Parse("compartment S = 1, I\nparam β = 2, m = -0.1\nS' = m - β*S*I + I\nI' = β*S*I - I\ndfe S = 1");
        Assert.Equal(FindingStatus.Disproved, FindingOf(model, "positivity").Status);
    }

    [Fact]
    public void The_text_the_JSON_and_the_library_give_the_same_findings()
    {
        var text = Papers.Text("tb_two_strain");
        var findings = Model.Parse(text).Analyze().Findings;
        var json = Run.On(text, "analyze", "--json").Json.GetProperty("findings").EnumerateArray().ToList();
        var report = string.Join(
            ' ',
            Run.On(text, "analyze").Succeeded().Output.Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries)
        );

        Assert.Equal(
            findings.Select(each => (each.Claim, $"{each.Status}".ToLowerInvariant(), each.Text)),
            json.Select(each => (Member(each, "claim"), Member(each, "status"), Member(each, "text")))
        );
        Assert.Equal(
            "p + q <= 1",
            json.Single(each => Member(each, "claim") == "positivity").GetProperty("assumptions")[0].GetString()
        );
        Assert.All(findings.Where(each => !each.IsLong), finding => Assert.Contains(finding.Text, report));

        static string Member(System.Text.Json.JsonElement finding, string key) => finding.GetProperty(key).GetString();
    }

    private static Finding FindingOf(Model model, string claim) =>
        ModelAnalysis.Of(model).Findings.First(each => each.Claim == claim);
}
