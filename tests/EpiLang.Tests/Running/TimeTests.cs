namespace EpiLang.Tests.Running;

public class TimeTests
{
    private const string Sir = """
        compartment S = 990, I = 10, R
        param β = 0.5, γ = 0.2
        infection: S -> I @ β*S*I/(S + I + R)
        I -> R @ γ per capita

        """;

    private const string Robertson = """
        compartment A = 1, B, C
        A -> B @ 0.04*A
        B -> A @ 1e4*B*C
        B -> C @ 3e7*B^2
        """;

    public static TheoryData<string, string> Windows =>
        new MatrixTheoryData(
            [
                "X -> 0 @ if t > 500.123 and t < 500.133 then 50*X else 0",
                "X -> 0 @ 50*X*(abs(t - 500.128) < 0.005)",
                "X -> 0 @ 50*X*((t - 500.128)^2 < 0.000025)",
                "X -> 0 @ if mod(t, 100) > 50 and mod(t, 100) < 50.001 then 50*X else 0",
                "param k = 0\nX -> 0 @ k*X\nat 500.123 { k = 50 }\nat 500.133 { k = 0 }",
                "compartment C\n0 -> C @ 1\nX -> 0 @ if C > 500.123 and C < 500.133 then 50*X else 0",
            ],
            ["1", "7", "1000"]
        );

    [Theory]
    [MemberData(nameof(Windows))]
    public void A_short_window_has_its_exact_effect(string lines, string every) =>
        Close.To(
            Math.Exp(-0.5),
            Run.On($"compartment X = 1\n{lines}\ntime 0..1000", "simulate", "--every", every).Rows[^1][1],
            1e-8
        );

    [Theory]
    [InlineData("auto")]
    [InlineData("dopri5")]
    [InlineData("stiff")]
    [InlineData("rk4")]
    public void A_trigger_fires_each_time_at_the_exact_moment(string method)
    {
        // X climbs to 2 in the time log 2, and is then set back to 1.
        const string Text = "compartment X = 1\nparam n = 0\n0 -> X @ X\nwhen X > 2 {\n X = 1\n n = n + 1\n}";
        var last = Run.On(Text, "simulate", "--until", "10", "--output", "X, n", "--method", method).Rows[^1];
        Close.To([10, Math.Exp(10 - 14 * Math.Log(2)), 14], last, 1e-6);
    }

    [Fact]
    public void The_assignments_of_an_event_are_simultaneous() =>
        Assert.Equal(
            [
                [0, 1, 2],
                [1, 2, 1],
            ],
            Run.On("compartment A = 1, B = 2\nA -> B @ 0\nat 1 { A = B, B = A }", "simulate", "--until", "1", "--every", "1").Rows
        );

    [Fact]
    public void Results_do_not_depend_on_the_grid()
    {
        var path = Repository.PathOf("triggered_lockdown");
        Assert.Equal(
            Run.Epic("simulate", path, "--every", "0.5").Rows[^1],
            Run.Epic("simulate", path, "--every", "365").Rows[^1]
        );
    }

    [Theory]
    [InlineData("triggered_lockdown", "β", 0.4)]
    [InlineData("age_structured", "q", 0.04)]
    [InlineData("seasonal", "ε", 0.08)]
    public void A_sweep_agrees_with_a_simulation(string name, string parameter, double value)
    {
        var path = Repository.PathOf(name);
        var swept = Run.Epic("sweep", path, "--vary", FormattableString.Invariant($"{parameter}={value / 2}:{value}:19")).Rows[
            ^1
        ];
        Close.To(Run.Epic("simulate", path).Rows[^1][1..], swept[1..], 1e-5);
    }

    [Theory]
    [InlineData("", 0.5 * 10 * 4 + 3 * 5)]
    [InlineData(" stepwise", 4 * 5)]
    public void An_input_is_integrated_exactly(string kind, double expected)
    {
        using var scratch = new Scratch();
        scratch.Write("u.csv", "t,u\n0,0\n10,4\n15,2\n");
        var path = scratch.Write("m.epi", $"compartment X\ninput u = csv(\"u.csv\", \"u\"){kind}\n0 -> X @ u\ntime 0..15");
        Close.To([15, expected, 2], Run.Epic("simulate", path, "--output", "X, u").Rows[^1], 1e-12);
    }

    [Fact]
    public void Incidence_is_integrated_over_each_interval()
    {
        var rows = Run.On(Sir, "simulate", "--every", "7", "--output", "S, incidence(infection), cumulative(S -> I)").Rows;
        Close.To([0, .. rows.Zip(rows.Skip(1), (before, after) => before[1] - after[1])], rows.Select(row => row[2]), 1e-9, 1e-9);
        Close.To(rows.Select(row => 990 - row[1]), rows.Select(row => row[3]), 1e-9, 1e-9);
    }

    [Fact]
    public void Rt_follows_the_susceptibles_and_the_events()
    {
        var rows = Run.On(Sir + "at 20 { β = 0.1 }", "simulate", "--output", "Rt, β/γ*S/1000").Rows;
        Close.To(rows.Select(row => row[2]), rows.Select(row => row[1]), 1e-12);
        Assert.True(rows[19][1] > 4 * rows[20][1]);
    }

    [Theory]
    [InlineData("compartment I = 0.1\nI' = 0.5*I*(1 - I) - 0.2*I", "2.5*(1 - I)")]
    [InlineData("compartment S = 9, I = 1\nS -> I @ 0.1*S*I/(1 + I)\nI -> S @ I/4", "0.4*S/(1 + I)")]
    [InlineData("compartment S = 9, I = 1\nS -> I @ if t > 5 then 0.1*S*I else 0\nI -> S @ I/4", "0.4*S*(t > 5)")]
    public void Rt_is_above_1_exactly_when_the_infected_grow(string text, string expected) =>
        Assert.All(Run.On(text, "simulate", "--until", "10", "--output", $"Rt, {expected}").Rows, row =>
            Close.To(row[2], row[1], 1e-10)
        );

    // Hairer and Wanner's reference solution, from the Test Set for IVP Solvers (Mazzia and Magherini, 2008).
    [Fact]
    public void Robertsons_problem_needs_no_flags()
    {
        var last = Run.On(Robertson + "\ntime 0..1e11", "simulate", "--every", "1e11").Rows[^1];
        Close.To([1e11, 0.2083340149701255e-7, 0.8333360770334713e-13, 0.9999999791665050], last, 1e-4);
        Close.To([40, 0.7158270687, 9.185534765e-6, 0.2841637457], Run.On(Robertson, "simulate", "--until", "40").Rows[^1], 1e-7);
    }

    [Theory]
    [InlineData("compartment X = 1\nX -> 0 @ 0.25", "EPI508", "`X` becomes negative at t = 4, as `X -> 0`")]
    [InlineData("compartment X = 1\nX -> 0 @ X/9\nat 2 { X = X - 5 }", "EPI508", "`X` becomes negative at t = 2")]
    [InlineData("compartment X = 1\n0 -> X @ X^2", "EPI502", "t = 1, where `X`")]
    [InlineData("compartment X = 1\n0 -> X @ sqrt(3 - t)", "EPI50", "t = 3")]
    [InlineData("compartment X = 1\nX' = v\nparam v = 1\nwhen X > 2 { v = -1 }\nwhen X < 2 { v = 1 }", "EPI509", "t = 1")]
    [InlineData("compartment X = 1\nparam h = 1\nX' = 1\nwhen X > 2 { X = 2 - h/2, h = h/2 }", "EPI509", "t = 2")]
    public void A_failure_names_its_time_and_place(string text, string code, string words)
    {
        var run = Run.On(text, "simulate");
        Assert.Contains(code, run.Error);
        Assert.Contains(words, run.Error);
        Assert.Equal(1, run.ExitCode);
    }

    [Fact]
    public void Negative_values_can_be_allowed() =>
        Close.To(-24, Run.On("compartment X = 1\nX -> 0 @ 0.25", "simulate", "--allow-negative").Rows[^1][1]);

    private sealed class MatrixTheoryData : TheoryData<string, string>
    {
        public MatrixTheoryData(string[] first, string[] second) =>
            Array.ForEach(first, a => Array.ForEach(second, b => Add(a, b)));
    }

    [Fact]
    public void The_stiff_solver_passes_a_switch_just_after_time_zero() =>
        Close.To(
            [2, Math.Exp(-2)],
            Run.On("compartment X = 1\nX -> 0 @ if t > 0 then X else 0", "simulate", "--method", "stiff", "--until", "2").Rows[
                ^1
            ],
            1e-7
        );

    [Fact]
    public void Three_thirds_are_one() =>
        Assert.Equal([1, 5], Run.On("compartment X\nat 1 { X = 5 }", "simulate", "--until", "2", "--every", "1/3").Rows[3]);
}
