namespace EpiLang.Tests.Language;

public class EventWarningTests
{
    private const string Lockdown = """
        compartment S = 9000, I = 1000, R
        param lock = 0
        S -> I @ 0.4*(1-0.7*lock)*S*I/10000
        I -> R @ 0.2 per capita
        when I > 500 { lock = 1 }
        when I < 100 { lock = 0 }

        """;

    private const string Ages = """
        index age = 0..3
        compartment S[age] = [100, 200, 300, 400], V[age]
        for a in age { S[a] -> V[a] @ 0 per capita }
        let N = sum(S)
        time 0..730

        """;

    [Fact]
    public void The_fix_for_a_condition_that_is_true_at_the_start_begins_the_lockdown()
    {
        var warning = Assert.Single(ModelReader.Read(new SourceText(Lockdown)).Diagnostics);

        var mended = Run.On(Lockdown.Replace(warning.Remedy.Span.Text, warning.Remedy.Text), "simulate", "--output", "lock, I");

        Assert.Equal(("EPI312", 5), (warning.Code, warning.Span.Line));
        Assert.Equal(("", 1), (mended.Error, mended.Rows[1][1]));
        Close.To(Run.On(Lockdown, "simulate", "--set", "lock=1").Rows[20][2], mended.Rows[20][2], 1e-6);
    }

    [Theory]
    [InlineData(1, "check")]
    [InlineData(1, "simulate")]
    [InlineData(1, "simulate", "--stochastic")]
    [InlineData(1, "sweep", "--vary", "S=8000,9000")]
    [InlineData(0, "simulate", "--set", "I=10")]
    [InlineData(0, "simulate", "--set", "lock=1")]
    [InlineData(0, "simulate", "--scenario", "early")]
    [InlineData(1, "simulate", "--scenario", "early", "--set", "I=501")]
    [InlineData(1, "simulate", "--scenario", "early", "--set", "lock=1")]
    public void It_is_given_once_and_for_the_values_in_force(int count, params string[] arguments)
    {
        var run = Run.On(Lockdown + "scenario early { I = 10 }", arguments[0], arguments[1..]).Succeeded();

        Assert.Equal(count, run.Error.Split("EPI312").Length - 1);
    }

    [Theory]
    [InlineData("when I > 5 { I -> 0 @ 1 }", true)]
    [InlineData("when I > 50 { I = 0 }\nscenario late { I = 60 }", true)]
    [InlineData("for k in 1..20 { when I > k { I = k } }", true)]
    [InlineData("when I > 5 { I -> 0 @ 0 per capita }", false)]
    [InlineData("when I > 10 { I = 0 }", false)]
    [InlineData("when I > 5 { I = I/2 }\nat 0 { I = 1 }", false)]
    [InlineData("when I > 1 { I = I/2 }\nat 0 { I = I/2 }", false)]
    [InlineData("when I > 15 { I = 0 }\nat 0 { I = 20 }", false)]
    [InlineData("param level\nwhen not I < level { I = 0 }", false)]
    public void It_is_given_only_where_an_event_is_lost(string lines, bool warns) =>
        Assert.Equal(warns ? ["EPI312"] : [], Codes("compartment I = 10\n" + lines));

    [Fact]
    public void The_fix_for_a_cascade_shifts_the_ages()
    {
        const string Loop = "for a in 1..2 { at 365 { S[a] = S[a-1] } }";
        const string Model = $"{Ages}{Loop}\nat 365 {{ S[0] = 0 }}";

        var warning = Assert.Single(ModelReader.Read(new SourceText(Model)).Diagnostics);
        var proposal = warning.Fix.Split('`')[^2];
        var mended = Run.On(Model.Replace(Loop, proposal), "simulate", "--output", "S");

        Assert.Equal(("EPI313", "at 365 { for a in 1..2 { S[a] = S[a-1] } }"), (warning.Code, proposal));
        Assert.Equal([730, 0, 100, 200, 400], mended.Rows[^1]);
        Assert.Equal("", mended.Error);
    }

    [Theory]
    [InlineData("for a in 0..2 { every 365 { S[a] -> S[a + 1] @ 1 per capita } }", true)]
    [InlineData("for a in age { when N < 5 { S[a] -> V[a] @ 10*S[a]/N } }", true)]
    [InlineData("for y in 1..2, a in 1..3 { at 365*y { S[a] = S[a - 1] } }", true)]
    [InlineData("for a in age { at 1 { S[0] -> V[a] @ 0.1 per capita } }", true)]
    [InlineData("for a in 0..2 { at 365 { S[a] = S[a + 1] } }", false)]
    [InlineData("for a in 1..3 { at 365*a { S[a] = S[a - 1] } }", false)]
    [InlineData("for a in age { at 1 { S[a] = S[a]/2, V[a] = V[a] + S[a]/2 } }", false)]
    [InlineData("for a in age { at 1 { S[a] -> V[0] @ 0.5 per capita } }", false)]
    [InlineData("for a in age { at 1 { V[0] = V[0] + S[a] } }", false)]
    public void A_loop_is_warned_of_only_if_its_rounds_affect_each_other(string line, bool warns) =>
        Assert.Equal(warns ? ["EPI313"] : [], Codes(Ages + line));

    private static List<string> Codes(string model) =>
        [.. ModelReader.Read(new SourceText(model)).Diagnostics.Select(each => each.Code)];
}
