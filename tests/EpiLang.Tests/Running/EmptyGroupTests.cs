namespace EpiLang.Tests.Running;

public class EmptyGroupTests
{
    private const string Groups = """
        index g = a, b
        compartment S[g] = [990, 0], I[g] = [10, 0], R[g]
        param β = 0.3, γ = 0.1, size[g] = [1000, 0]
        for i in g {
          let N[i] = S[i] + I[i] + R[i]
          let force[i] = β*sum(I)/N[i]
          I[i] -> R[i] @ γ per capita
          S[i] -> I[i] @ RATE
        }
        """;

    private const string Alone = "compartment S = 990, I = 10\nS -> I @ 0.3*S*I/1000\nI -> 0 @ 0.1*I";

    [Theory]
    [InlineData("β*S[i]*I[i]/N[i]")]
    [InlineData("β*I[i]/(S[i] + I[i] + R[i]) per capita")]
    [InlineData("β*S[i]*sum(j in g: I[j]/N[j])")]
    [InlineData("β*S[i]*sum(j in g: I[j]/size[j])")]
    [InlineData("β*S[i]*sum(I)/size[i]")]
    [InlineData("force[i] per capita")]
    public void An_empty_group_changes_nothing(string rate)
    {
        var (model, expected) = (Groups.Replace("RATE", rate), Run.On(Alone, "simulate").Rows[^1][1]);

        foreach (var method in new[] { "auto", "stiff" })
        {
            var last = Run.On(model, "simulate", "--method", method, "--output", "S").Rows[^1];
            Close.To([expected, 0], last[1..], 1e-7);
        }

        Close.To(expected, Run.On(model, "sweep", "--vary", "β=0.3,0.4", "--output", "final(S[a])").Rows[0][1], 1e-7);
    }

    [Fact]
    public void A_group_can_be_emptied_and_filled_again()
    {
        const string Model = """
            compartment S = 9, I = 1
            S' = -S*I/(S + I)
            I' = S*I/(S + I)
            at 1 { S = 0, I = 0 }
            at 2 { S = 1, I = 1 }
            time 0..3
            """;

        Close.To(2 / (1 + Math.Exp(-1)), Run.On(Model, "simulate").Rows[^1][2], 1e-8);
    }

    [Fact]
    public void An_infinite_rate_out_of_a_group_with_members_is_still_an_error() =>
        Assert.Contains("EPI501", Run.On("compartment S = 9, I = 1, V\nS -> I @ S*I/V", "simulate").Error);
}
