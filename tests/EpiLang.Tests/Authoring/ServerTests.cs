using System.Text.Json.Nodes;

namespace EpiLang.Tests.Authoring;

public sealed class ServerTests : IDisposable
{
    private const string Sir = """
        model Flu
        compartment S = N - 1 "susceptible", I = 1, R
        param N = 100, 𝛽 = 1/2 "transmission", γ = 0.25
        infection: S -> I @ 𝛽*S*I/N
        I -> R @ γ per capita
        scenario masks { beta = β/2 }

        """;

    private const string Ages = """
        index age = child, adult
        compartment S[age] = 9, I[age] = 1
        param β = 1
        let f(a) = a*β
        for a in age {
          S[a] -> I[a] @ sum(b in age: f(I[b])) per capita
          I[a] -> 0 @ I[child] per capita
        }
        for a in age { 0 -> S[a] @ 1 }

        """;

    private readonly Editor editor = new();

    public void Dispose() => editor.Dispose();

    [Fact]
    public void Diagnostics_follow_each_edit_at_the_right_place()
    {
        var error = Assert.Single(editor.Type(Sir.Replace("𝛽*S*I", "𝛽*S*J")));
        Assert.Equal(("EPI201", "J"), ((string)error["code"], editor.TextIn(error["range"])));
        Assert.Equal(25, (int)error["range"]["start"]["character"]);

        Assert.Empty(editor.Change(new { range = error["range"], text = "I" }));
        Assert.Equal(0, editor.Leave());
    }

    [Fact]
    public void A_quick_fix_mends_each_of_these()
    {
        string[] mistakes =
        [
            "𝛽SI/N",
            "𝛽 S I/N",
            "𝛽*S*I/N;",
            "0,5*𝛽*S*I/N",
            "𝛽*S*I/N*ln(2)",
            "bta*S*I/N",
            "𝛽*S*I/N*k",
            "𝛽/N",
            "𝛽*S*I/2N",
            "𝛽*S*I/N*e^(-t)",
        ];
        foreach (var rate in mistakes)
        {
            Assert.NotEmpty(editor.Type(Sir.Replace("𝛽*S*I/N", "¦" + rate)));
            var mended = editor.After(editor.Ask("codeAction")[0]["edit"]);
            Assert.Empty(editor.Type(mended));
        }
    }

    [Fact]
    public void Completion_suits_the_place_in_a_half_written_file()
    {
        List<JsonNode> Offers(string text)
        {
            editor.Type(text);
            return [.. editor.Ask("completion")["items"].AsArray()];
        }

        IEnumerable<string> Labels(string text) => Offers(text).Select(item => (string)item["label"]);

        var beta = Offers(Sir + "R -> S @ (𝛽*bet¦").First(item => (string)item["filterText"] == "beta");
        Assert.Equal(
            ("𝛽", "bet", "transmission"),
            ((string)beta["label"], editor.TextIn(beta["textEdit"]["range"]), (string)beta["detail"])
        );
        Assert.Contains("ω", Labels(Sir + "param omega¦"));
        Assert.Equal(["S", "I", "R"], Labels(Sir + "R -> ¦"));
        Assert.Contains("per capita", Labels(Sir + "R -> S @ γ p¦"));
        Assert.Contains("ω", Labels("param ω = \nS -> I @ ¦").Take(1));
        Assert.Equal(["a", "b", "child", "adult", "age"], Labels(Ages + "let x = I[¦"));
        Assert.Empty(Labels(Sir + "# be¦"));
    }

    [Fact]
    public void Hover_gives_the_value_and_the_equation_even_while_a_line_is_broken()
    {
        string Hover(string text)
        {
            editor.Type(text);
            return (string)editor.Ask("hover")["contents"]["value"];
        }

        Assert.Equal(
            "```epi\ncompartment S = N - 1\n```\n\nsusceptible\n\n```epi\nS(0) = 99\nS' = -𝛽*S*I/N\n```",
            Hover(Sir.Replace("𝛽*S", "𝛽*¦S"))
        );
        Assert.Equal("```epi\nparam 𝛽 = 1/2\n```\n\ntransmission", Hover(Sir.Replace("beta", "be¦ta")));
        Assert.EndsWith("R' = γ*I\n```\n\n*As of the last version without errors.*", Hover(Sir + "¦R -> "));
        Assert.Contains("I[adult]' = ", Hover(Ages.Replace("I[child]", "¦I[child]")));
    }

    [Fact]
    public void Names_are_followed_through_their_spellings_and_scopes()
    {
        editor.Type(Sir.Replace("β/2", "¦β/2") + "R -> S @ beta*(");
        Assert.Equal(2, (int)editor.Ask("definition")["range"]["start"]["line"]);
        Assert.Equal(
            ["𝛽", "𝛽", "beta", "β", "beta"],
            editor.Ask("references").AsArray().Select(each => editor.TextIn(each["range"]))
        );
        Assert.Equal(
            Sir.Replace("𝛽", "b").Replace("β", "b").Replace("beta", "b") + "R -> S @ b*(",
            editor.After(editor.Ask("rename", "b"))
        );
        Assert.All(["γ", "gamma", "t", "if", "2x", "a b"], name =>
            Assert.Equal(name == "gamma", editor.Ask("rename", name)["code"] is null)
        );

        editor.Type(Ages.Replace("S[a] -> I", "S[¦a] -> I"));
        Assert.Equal([4, 5, 5, 6], editor.Ask("references").AsArray().Select(each => (int)each["range"]["start"]["line"]));
        Assert.NotNull(editor.Ask("rename", "β")["code"]);

        editor.Type(Ages.Replace("param β", "param ¦β"));
        Assert.NotNull(editor.Ask("rename", "b")["code"]);
        editor.Type(Ages.Replace("let f", "let ¦f"));
        Assert.NotNull(editor.Ask("rename", "exp")["code"]);
    }

    [Fact]
    public void The_outline_and_the_layout_are_served()
    {
        editor.Type(Sir);
        Assert.Equal(
            ["S", "I", "R", "N", "𝛽", "γ", "infection: S -> I", "I -> R", "masks"],
            editor.Ask("documentSymbol").AsArray().Select(symbol => (string)symbol["name"])
        );
        Assert.Contains("I -> R             @ γ per capita", editor.After(editor.Ask("formatting")));

        editor.Type(Sir + "R  ->");
        Assert.Empty(editor.Ask("formatting").AsArray());
    }

    [Fact]
    public void R0_stands_above_the_model_and_is_never_stale()
    {
        string Lens(string text)
        {
            editor.Type(text);
            return (string)editor.Ask("codeLens")[0]["command"]["title"];
        }

        editor.Uri = new Uri(Repository.PathOf("age_structured")).AbsoluteUri;
        Assert.Equal("R0 = 2.55239", Lens(File.ReadAllText(Repository.PathOf("age_structured"))));
        Assert.Equal("R0 = 𝛽/γ = 2", Lens(Sir));
        Assert.DoesNotContain("2", Lens(Sir + "R ->"));
        Assert.StartsWith("No R0: ", Lens(Sir + "0 -> I @ 1"));
    }

    [Fact]
    public void An_edit_cancels_a_slow_analysis()
    {
        editor.Type(
            "index k = 1..1500\ncompartment S[k] = 9, I[k] = 1\nfor a in k {\nS[a] -> I[a] @ sum(b in k: I[b]/(a + b))*S[a]\nI[a] -> 0 @ I[a]\n}"
        );
        var slow = editor.Request("codeLens");

        Assert.Empty(editor.Type(Sir));
        Assert.Equal(-32801, (int)editor.Reply(slow)["error"]["code"]);
        Assert.Equal("R0 = 𝛽/γ = 2", (string)editor.Ask("codeLens")[0]["command"]["title"]);
    }

    [Fact]
    public void Every_request_is_answered_wherever_typing_has_stopped()
    {
        string[] methods =
        [
            "completion",
            "hover",
            "definition",
            "references",
            "documentSymbol",
            "codeAction",
            "formatting",
            "codeLens",
            "prepareRename",
        ];
        var text = Sir + Ages;
        for (var length = 0; length < text.Length; length += char.IsHighSurrogate(text[length]) ? 2 : 1)
        {
            editor.Type(text[..length] + "¦");
            Assert.All(methods, method => Assert.Null(editor.Reply(editor.Request(method))["error"]));
        }
    }

    [Fact]
    public void A_malformed_message_does_not_end_the_server()
    {
        string[] bodies =
        [
            "{",
            "[]",
            "null",
            """{"jsonrpc":"2.0","id":"a","method":5}""",
            """{"jsonrpc":"2.0","id":777,"result":null}""",
        ];
        Array.ForEach(bodies, editor.SendText);
        editor.SendText("""{"jsonrpc":"2.0","id":888,"method":"textDocument/hover","params":{}}""");

        Assert.Contains("textDocument", (string)editor.Reply(888)["error"]["message"]);
        Assert.Empty(editor.Type(Sir));
    }
}
