namespace EpiLang.Tests.Language;

public class SubscriptTests
{
    private const string Head =
        "index age = child, adult\nindex stage = 1..3\ncompartment S[age] = [1, 2], I[stage]\nparam C[age, stage] = 1\n";

    [Theory]
    [InlineData("param p[agee] = 1", "EPI220", "agee")]
    [InlineData("S[chlid] -> 0 @ 1", "EPI221", "chlid")]
    [InlineData("S[child] -> 0 @ C[child]", "EPI222", "C[child]")]
    [InlineData("S[child] -> 0 @ S", "EPI222", "S")]
    [InlineData("for k in stage { S[k] -> 0 @ 1 }", "EPI223", "k")]
    [InlineData("for k in stage { I[k] -> I[k + 1] @ I[k] }", "EPI224", "k + 1")]
    [InlineData("param p[age] = [1, 2, 3]", "EPI225", "[1, 2, 3]")]
    [InlineData("param p[age] = csv(\"none.csv\")", "EPI227", "\"none.csv\"")]
    public void A_wrong_subscript_is_marked(string line, string code, string marked)
    {
        var error = ModelReader
            .Read(new SourceText(Head + line, "m.epi"))
            .Diagnostics.First(each => each.Severity == Severity.Error);
        Assert.Equal((code, marked), (error.Code, error.Span.Text));
    }

    [Fact]
    public void Single_cells_and_whole_names_can_be_set()
    {
        const string Text = Head + "S[child] -> I[1] @ C[child, 2]*S[child]\nscenario half { C = C/2 }";
        var run = Run.On(
            Text,
            "simulate",
            "--scenario",
            "half",
            "--set",
            "S[adult]=7",
            "--set",
            "C[adult, 3]=4",
            "--output",
            "S, sum(C)",
            "--until",
            "2"
        );
        Assert.Equal("t,S[child],S[adult],sum(C)", run.Header);
        Close.To([2, Math.Exp(-1), 7, 6.5], run.Rows[^1], 1e-8);
    }

    [Fact]
    public void A_chain_of_stages_has_the_Erlang_distribution()
    {
        const string Text = "index k = 1..4\ncompartment X[k] = [1, 0, 0, 0]\nfor j in 1..3 { X[j] -> X[j + 1] @ 2 per capita }";
        Close.To(
            [1, Math.Exp(-2), 2 * Math.Exp(-2), 2 * Math.Exp(-2), 1 - 5 * Math.Exp(-2)],
            Run.On(Text, "simulate", "--until", "1").Rows[^1],
            1e-8
        );
    }
}
