namespace EpiLang.Tests.Running;

public class SlidingTests
{
    private const string Doses = """
        compartment S = 1000, V
        param doses = 50
        shots: S -> V @ if S > 0 then doses else 0
        V -> S @ 0.005 per capita

        """;

    // Until the susceptible run out, V = 10000*(1 - exp(-0.005*t)).
    private static readonly double RunOut = -200 * Math.Log(0.9);

    [Theory]
    [InlineData("auto")]
    [InlineData("dopri5")]
    [InlineData("stiff")]
    [InlineData("rk4")]
    public void Doses_equal_the_inflow_once_nobody_is_left(string method)
    {
        var rows = Run.On(Doses, "simulate", "--method", method, "--output", "S, V, incidence(shots), cumulative(shots)").Rows;

        Assert.All(rows[23..], row => Close.To([0, 1000, 5], row[1..4], 1e-8));
        Close.To(50 * RunOut + 5 * (100 - RunOut), rows[^1][4], 1e-8);
    }

    [Fact]
    public void A_sweep_slides_in_some_rows_only()
    {
        var rows = Run.On(Doses, "sweep", "--vary", "doses=0,5,50,1e6", "--output", "final(S), peak(V)").Rows;

        Close.To([1000, 1000 * Math.Exp(-0.5), 0, 0], rows.Select(row => row[1]), 1e-8);
        Close.To([0, 1000 * (1 - Math.Exp(-0.5)), 1000, 1000], rows.Select(row => row[2]), 1e-8);
    }

    [Theory]
    [InlineData("at 60 { doses = 2 }", 600)]
    [InlineData("at 60 { doses = 0 }", 1000)]
    [InlineData("at 60 { doses = 40 }", 0)]
    public void The_sliding_ends_when_an_event_leaves_too_few_doses(string change, double level) =>
        Close.To(level * (1 - Math.Exp(-0.2)), Run.On(Doses + change, "simulate").Rows[^1][1], 1e-8);

    [Fact]
    public void It_begins_again_after_an_event_has_moved_the_state()
    {
        var rows = Run.On(Doses + "at 60 { S = 1000, V = 0 }", "simulate").Rows;

        Close.To(rows[10][1], rows[70][1], 1e-8);
        Assert.Equal(0, rows[^1][1]);
    }

    // The inflow t passes the 10 doses at t = 10.
    [Fact]
    public void It_ends_when_the_inflow_outgrows_the_doses()
    {
        var rows = Run.On("compartment S\nS' = t - (if S > 0 then 10 else 0)\ntime 0..20", "simulate").Rows;

        Assert.All(rows, row => Close.To(Math.Pow(Math.Max(0, row[0] - 10), 2) / 2, row[1], 1e-7, 1e-9));
    }

    // While a lockdown holds I at 100, S falls by γ*I = 10 a day, until it reaches N*γ/β = 2500.
    [Theory]
    [InlineData("if I > 100 then 0.01 else 0.4")]
    [InlineData("if I >= 100 then 0.01 else 0.4")]
    [InlineData("(if I > 100 then 0.01 else 0) + (if I < 100 then 0.4 else 0)")]
    [InlineData("1/(if I/(S + I + R) > 0.01 then 100 else 2.5)")]
    [InlineData("if log(I) < log(100) and S > 1 then 0.4 else 0.01")]
    public void A_lockdown_at_a_threshold_holds_the_prevalence_there(string contact)
    {
        var model = $"compartment S = 9990, I = 10, R\nS -> I @ ({contact})*S*I/10000\nI -> R @ 0.1*I\ntime 0..1000";
        var rows = Run.On(model, "simulate").Rows;
        var summary = Run.On(model, "sweep", "--vary", "R=0,0", "--output", "peak(I), peak(-(S - 5000)^2), final(S)").Rows[0];

        Assert.All(rows[20..700], row => Close.To(100, row[2], 1e-8));
        Close.To(6000, rows[50][1] - rows[650][1], 1e-8);
        Close.To(100 + 2500 - rows[^1][1] + 2500 * Math.Log(rows[^1][1] / 2500), rows[^1][2], 1e-6, 1e-5);
        Close.To([100, 0, rows[^1][1]], summary[1..], 1e-7, 1e-9);
    }

    [Theory]
    [InlineData("S[a] > 0")]
    [InlineData("S[a] > 0 and sum(b in 1..6: (if b < a and S[b] > 0 then 1 else 0)) < 1")]
    public void Several_groups_slide_at_once(string condition)
    {
        var model = $$"""
            index age = 1..6
            compartment S[age] = 100, V[age]
            for a in age {
              shots[a]: S[a] -> V[a] @ if {{condition}} then 50 else 0
              V[a] -> S[a] @ a/100 per capita
            }
            """;

        var last = Run.On(model, "simulate", "--output", "S, incidence(shots)").Rows[^1];

        Close.To([0, 0, 0, 0, 0, 0], last[1..7]);
        Close.To(21, last[7..].Sum(), 1e-8);
    }

    // Two doses a day arrive, so the stock binds first, and then the one susceptible a day.
    [Fact]
    public void The_scarcer_of_two_needs_sets_the_rate()
    {
        const string Model = """
            compartment S = 50, D = 10, V
            let shots = if S > 0 and D > 0 then 20 else 0
            S' = 1 - shots
            D' = 2 - shots
            V' = shots
            """;

        var rows = Run.On(Model, "simulate").Rows;

        Close.To([20, 20, 0, 50], rows[20], 1e-8);
        Close.To([100, 0, 60, 150], rows[100], 1e-8);
    }

    [Fact]
    public void An_event_on_the_same_boundary_fires_once()
    {
        const string Model = "compartment I = 1, C\nI' = if I > 5 then -I else I\nwhen I > 5 { C = C + 1 }\nat 50 { C = C + 10 }";

        Close.To([100, 5, 11], Run.On(Model, "simulate").Rows[^1]);
    }

    [Fact]
    public void An_output_that_shows_one_side_gets_a_warning()
    {
        Assert.Contains("EPI500", Run.On(Doses, "simulate", "--output", "if S > 0 then 50 else 0").Succeeded().Error);
        Assert.DoesNotContain("EPI500", Run.On(Doses, "simulate", "--output", "S, V").Succeeded().Error);
    }
}
