using System.Globalization;
using EpiLang.CodeGen;
using EpiLang.Runtime;

namespace EpiLang.Tests.Running;

public class TroughTests
{
    private const string Lockdown = """
        compartment S = 1 - 1e-6, I = 1e-6, R
        param β = 0.75, γ = 0.25, left = 0.1, lift = 200
        inf: S -> I @ β*(if t > 10 and t < lift then left else 1)*S*I
        I -> R @ γ per capita
        time 0..600
        """;

    // I is exp(-t) until the time `turn`, and then grows back at the same rate.
    private const string Valley = "compartment I = 1\nparam turn = 100\nI' = (if t < turn then -1 else 1)*I\ntime 0..2*turn\n";

    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 18)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_rebound_matches_a_reference_in_logarithms(int seed)
    {
        var trough = new RandomTrough(seed);
        Assert.InRange(trough.Lowest, 1e-200, 1e-5);

        var swept = Run.On(trough.Text, "sweep", "--vary", "R=0,0", "--output", "peak_time(I), peak(I)").Rows[1];
        Close.To([trough.PeakTime, trough.Peak], swept[1..], 1e-5);

        // The rows before, at and after the peak lie on a parabola, whose top gives its time.
        var every = trough.PeakTime / 20_000;
        var rows = Run.On(
            trough.Text,
            "simulate",
            "--output",
            "I",
            "--every",
            every.ToString("R", CultureInfo.InvariantCulture)
        ).Rows;
        var (before, top, after) = (rows[19_999][1], rows[20_000][1], rows[20_001][1]);
        Close.To(trough.Peak, top, 1e-5);
        Close.To(trough.PeakTime, trough.PeakTime + every * (after - before) / (2 * (2 * top - before - after)), 1e-5);
    }

    // The values are from SciPy, in log I.
    [Theory]
    [InlineData]
    [InlineData("--simd", "off")]
    [InlineData("--method", "dopri5")]
    [InlineData("--method", "dop853")]
    [InlineData("--method", "stiff")]
    public void A_sweep_keeps_the_second_wave(params string[] options)
    {
        var run = Run.On(
            Lockdown,
            "sweep",
            ["--vary", "lift=100:300:9", "--output", "peak_time(I), final(R), peak(I)", .. options]
        );

        Close.To([386.98, 0.94044], run.Rows[7][1..3], 2e-5);
        Close.To(285.7, run.Rows[4][1], 2e-4);
        Close.To(353.2, run.Rows[6][1], 2e-4);
        Assert.All(run.Rows, row => Assert.InRange(row[3], 0.30, 0.31));
        Assert.Equal("", run.Error);
    }

    [Theory]
    [InlineData("200", 285.7)]
    [InlineData("250", 353.2)]
    public void A_single_run_keeps_it(string lift, double day) =>
        Close.To(day, Run.On(Lockdown, "simulate", "--set", $"lift={lift}", "--every", "0.1").Rows.MaxBy(row => row[2])[0], 2e-4);

    [SharedFact]
    public void A_fit_sees_through_the_trough()
    {
        var data = Path.Combine(SharedFactAttribute.Folder, "faults", "runs", "rebound.csv");
        string[] options = [data, "--estimate", "left", "--set", "left=0.12", "--observe", "cases=1e6*incidence(inf)", "--json"];

        var estimates = Run.On(Lockdown, "fit", options).Json.GetProperty("estimates");

        Close.To(0.1, estimates.GetProperty("left").GetProperty("value").GetDouble(), 1e-4);
        Assert.Contains("EPI516", Run.On(Lockdown, "fit", [.. options, "--atol", "1e-12"]).Error);
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("dopri5")]
    [InlineData("stiff")]
    public void Relative_accuracy_holds_down_to_about_1e_minus_300(string method)
    {
        var run = Run.On(Valley, "simulate", "--set", "turn=680", "--every", "680", "--method", method);

        Close.To([1, Math.Exp(-680), 1], run.Rows.Select(row => row[1]), 1e-5);
        Assert.Equal("", run.Error);
    }

    // With so fast a latent stage the model is stiff, and within 1e-5 of the SIR.
    [Theory]
    [InlineData(1)]
    [InlineData(1e9)]
    public void A_stiff_trough_is_followed_in_any_units(double size)
    {
        var model = Lockdown.Replace("S -> I @ β", $"E -> I @ 1e7 per capita\nS -> E @ β/{size}").Replace("inf: ", "");
        model = model.Replace("1 - 1e-6, I = 1e-6", $"{size}*(1 - 1e-6), I = {size}*1e-6, E");

        var row = Run.On(model, "sweep", "--vary", "lift=275,275", "--output", "peak_time(I), final(R)").Rows[0];

        Close.To([386.98, 0.94044 * size], row[1..], 2e-5);
    }

    [Fact]
    public void Each_cell_of_a_name_keeps_its_own_accuracy()
    {
        const string Model = """
            index strain = 1..5
            compartment I[strain] = 1
            for k in strain { I[k]' = (k - 1)*(if t < 50 then -1 else 1)*I[k] }
            """;

        Close.To([1, 1, 1, 1, 1], Run.On(Model, "simulate").Rows[^1][1..], 1e-6);
        Close.To([2, 2, 2, 2, 2], Run.On(Model, "sweep", "--vary", "I=1,2").Rows[^1][1..], 1e-6);
        Close.To([2, 2, 2, 2, 2], Run.On(Model, "sweep", "--vary", "I=1,2", "--simd", "off").Rows[^1][1..], 1e-6);
    }

    [Theory]
    [InlineData("compartment I\nI' = 1e-40 + I", 1e-40)]
    [InlineData("compartment I, A, B = 1\nA' = 1e-40*B\nI' = A + I", 1e-40)]
    [InlineData("compartment I\nI' = I\nat 50 { I = 1e-20*exp(50) }", 1e-20)]
    [InlineData("compartment I, L = 1e-40\nL -> I @ L\n0 -> I @ I", 0.5e-40)]
    public void A_tiny_seed_grows_as_it_should(string model, double factor)
    {
        Close.To(factor * Math.Exp(100), Run.On(model, "simulate", "--output", "I").Rows[^1][1], 1e-6);
        Close.To(factor * Math.Exp(100), Run.On(model, "sweep", "--vary", "I=0,0", "--output", "final(I)").Rows[0][1], 1e-6);
    }

    // 1 - exp(-x), log(1 + x) and 1 - (1 + x)^-1 are all x while that is tiny, and I never grows large here.
    [Theory]
    [InlineData("1 - exp(-I)")]
    [InlineData("log(1 + I)")]
    [InlineData("1 - 1/(1 + I)")]
    [InlineData("(1 - 0.5^I)/log(2)")]
    public void A_rate_that_is_a_difference_from_one_does_not_round_to_zero(string contacts)
    {
        var model = $"compartment I = 1e-12\n0 -> I @ if t < 50 then 0 else 2*({contacts})\nI -> 0 @ I";

        Close.To(1e-12, Run.On(model, "simulate").Rows[^1][1], 1e-6);
    }

    [Theory]
    [InlineData("let I = 1 - S - R\nS' = -contact*S*I\nR' = I/4", "")]
    [InlineData("S -> 0 @ contact*S*(1 - S - R)\n0 -> R @ -(S + R - 1)/4\nlet I = 1 - S - R", "")]
    [InlineData("let I = 1 - S - R\nS' = μ - contact*S*I - μ*S\nR' = I/4 - μ*R", "0 -> S @ μ\nS, I, R -> 0 @ μ per capita")]
    [InlineData("compartment I\nS' = -contact*S*I\nI' = (1 - S - I - R)/2 - I/4\nR' = I/4", "compartment E = 1e-4")]
    public void An_implicit_compartment_is_as_accurate_as_a_written_one(string equations, string more)
    {
        const string Common = """
            compartment S = 1 - 1e-4, R
            param μ = 0.001
            let contact = if t > 5 and t < 400 then 0.02 else 0.75
            at 300 { S = 0.9*S, R = R + 0.1*S }
            time 0..1200

            """;
        var flows = more.Contains("E =", StringComparison.Ordinal)
            ? "compartment I\nS -> E @ contact*S*I\nE -> I @ E/2\nI -> R @ I/4\n"
            : "compartment I = 1e-4\nS -> I @ contact*S*I\nI -> R @ I/4\n";
        string[] sweep = ["--vary", "R=0,0", "--output", "peak_time(I), peak(I), final(S)"];
        var expected = Run.On(Common + flows + more, "sweep", sweep).Rows[0];

        Assert.InRange(expected[1], 500, 1150);
        Close.To(expected, Run.On(Common + equations, "sweep", sweep).Rows[0], 1e-6);
        Assert.All(Run.On(Common + equations, "simulate", "--output", "I").Rows[1..], row => Assert.True(row[1] > 0));
        Close.To(expected[3], Run.On(Common + equations, "simulate", "--output", "S").Rows[^1][1], 1e-6);
    }

    // The logistic curve retraces its steps, from within 1e-21 of 1.
    [Theory]
    [InlineData("compartment x = 0.5\nx' = (if t < 50 then 1 else -1)*x*(1 - x)")]
    [InlineData("compartment x = 0.5\nx' = if t < 50 then -x*(1 - x) else x*(1 - x)")]
    [InlineData("compartment x = 0.5\nparam r = 1\n0 -> x @ r*x*(1 - x)\nat 50 { r = -1 }")]
    [InlineData("compartment x = 0.5, y\nx' = (if t < 50 then 1 else -1)*x*(1 - x)\nat 0 { x -> y @ 0.05 }\nat 100 { y -> x @ 1 }")]
    [InlineData("index g = 1..2\ncompartment x[g] = 0.5\nx[g]' = (if t < 50 then g else -g)*x[g]*(1 - x[g])")]
    public void A_share_comes_back_from_next_to_one(string model)
    {
        Assert.All(Run.On(model, "simulate", "--output", "x").Rows[^1][1..], share => Close.To(0.5, share, 1e-6));
        var rows = Run.On(model, "sweep", "--vary", "x=0.1,0.8", "--output", model.Contains('[') ? "final(x[2])" : "final(x)").Rows;
        Assert.All(rows, row => Close.To(row[0], row[1], 1e-6));
    }

    [Theory]
    [InlineData("compartment S = 9, I = 1\n0 -> S @ S*(1 - (S + I)/50)\nS -> I @ S*I\nI -> 0 @ I")]
    [InlineData("compartment I = 0.1\nI' = I*(1 - I) - I/4")]
    [InlineData("compartment x = 0.1\nx' = x*(1 - x)")]
    public void A_difference_that_cannot_grow_from_a_trace_is_left_alone(string text) =>
        Assert.Empty(ImplicitCompartment.AllIn(Model.Parse(text)));

    [Fact]
    public void An_event_may_take_such_a_difference_below_zero()
    {
        const string Model = "compartment x = 1\nparam r = 1, K = 4\nx' = r*x*(1 - x/K)\nat 50 { r = 2, K = 2 }\ntime 0..51";

        Close.To(2 / (1 - Math.Exp(-2) / 2), Run.On(Model, "simulate").Rows[^1][1], 1e-8);
    }

    [Fact]
    public void What_an_event_multiplies_or_an_output_magnifies_is_accurate_too()
    {
        const string Decay = "compartment A = 1, B = 1\nA -> 0 @ A\nB -> 0 @ 1.01*B\n";
        double[] expected = [1 / (1 + Math.Exp(-1)), -100];

        Close.To(expected, Run.On(Decay, "simulate", "--output", "A/(A + B), log(A)").Rows[^1][1..], 1e-6);
        Close.To(
            expected,
            Run.On(Decay, "sweep", "--vary", "A=1,1", "--output", "final(A/(A + B)), final(log(A))").Rows[0][1..],
            1e-6
        );
        Close.To(1, Run.On(Decay + "at 99 { A = exp(100)*A }", "simulate").Rows[^1][1], 1e-6);
    }

    [Fact]
    public void A_dying_population_stays_positive()
    {
        const string Model = "compartment S = 5, I = 1\nS -> I @ 2*S*I/(S + I)\nI -> 0 @ 0.5*I\nS -> 0 @ 0.1*S\ntime 0..4000";

        var rows = Run.On(Model, "simulate").Rows;

        // With u = I/S, the logarithm of u grows at the rate 1.6, which gives I in closed form.
        Close.To(Math.Exp(1.5 * 100) * Math.Pow((1 + 0.2 * Math.Exp(160)) / 1.2, -1.25), rows[100][2], 1e-6);
        Assert.All(rows, row => Assert.True(row[1] >= 0 && row[2] >= 0));
    }

    [Theory]
    [InlineData("compartment S = 990, I = 10, R\nS -> I @ S*I/2000\nI -> R @ I/5\ntime 0..100000")]
    [InlineData("compartment S = 990, I = 10, R\nS -> I @ S*I/2000\nI -> R @ I/5\nat 10, 20, 30 { I = 0 }\nat 15, 25 { I = 1 }")]
    [InlineData(
        "compartment S = 990, I = 10, D\nS -> I @ S*I*(1 - D)/2000\nI -> S @ I/5\nD -> 0 @ 500*D\nat 10, 20, 30, 40 { D = 1 }"
    )]
    [InlineData(
        "index k = 1..40\ncompartment S = 990, I = 10, E[k]\nS -> E[1] @ S*I/2000\nfor j in 1..39 { E[j] -> E[j + 1] @ 2*E[j] }\nE[40] -> I @ 2*E[40]\nI -> 0 @ I/5"
    )]
    [InlineData("compartment S = 0.99, I = 0.01, R\nS' = -0.5*S*I\nI' = (1 - S - I - R)/3 - I/5\nR' = I/5\ntime 0..1000")]
    [InlineData("compartment I = 1\n0 -> I @ 1 - 3/(3 + I)\nI -> 0 @ I\ntime 0..200")]
    [InlineData("compartment I = 1, A\nA' = 1\nI' = (A/1000 - 2)*I + max(0, A - 90)")]
    [InlineData("compartment I = 1\nI' = 0.1*I - sqrt(max(I, 0))")]
    public void Relative_accuracy_does_not_make_a_run_crawl(string text)
    {
        var compiled = ModelCompiler.Compile(Model.Parse(text));
        (long Steps, double[] State) Solve(SolverOptions options)
        {
            var (state, end) = (compiled.InitialState(), compiled.Model.EndTime.ToDouble());
            var integrator = new Integrator(compiled.Bind(), state, 0, end, options);
            integrator.StateAt(end, state);
            return (integrator.Steps, state);
        }

        var (relative, absolute) = (Solve(new SolverOptions()), Solve(new SolverOptions { AbsoluteTolerance = 1e-12 }));

        // Following a decay down to 1e-300 takes about 2,000 steps, once.
        Assert.InRange(relative.Steps, 1, 2 * absolute.Steps + (compiled.Model.EndTime.ToDouble() > 1000 ? 2500 : 700));
        Close.To(absolute.State, relative.State, 1e-6, 1e-7);
    }

    [Theory]
    [InlineData("compartment S, I, R, D\nS -> I @ S*I\nI -> R @ I\nD -> 0 @ D", "S I")]
    [InlineData("compartment S, I, R\nS -> I @ S*I/(S + I + R)\nI -> R @ I", "S I R")]
    [InlineData("compartment A, B\nA -> B @ A\nB -> A @ B\nB -> 0 @ B", "")]
    [InlineData("compartment W, I, H\nW' = -W\nI' = W + I - H*I\nH' = -H", "W I")]
    [InlineData("compartment x signed, y\nx' = x\ny -> 0 @ (1 - x)*y", "y")]
    public void Only_what_can_grow_again_or_feeds_that_is_renewable(string text, string names) =>
        Assert.Equal(
            names,
            string.Join(' ', RenewableCompartments.Of(Model.Parse(text).Structure).Select(family => family.Name))
        );

    [Theory]
    [InlineData("200")]
    [InlineData("250")]
    [InlineData("275")]
    public void A_given_tolerance_is_honoured_and_named_when_it_hides_a_rebound(string lift)
    {
        Assert.Contains("leave out `--atol`", Run.On(Lockdown, "simulate", "--set", $"lift={lift}", "--atol", "1e-12").Error);
        Assert.Equal("", Run.On(Lockdown, "simulate", "--set", $"lift={lift}", "--atol", "1e-40").Error);
    }

    // The true wave comes after the end, but one from the solver's errors does not.
    [Fact]
    public void A_given_tolerance_is_named_when_it_may_invent_a_wave() =>
        Assert.Contains("EPI516", Run.On(Lockdown, "simulate", "--set", "lift=400", "--until", "440", "--atol", "1e-6").Error);

    [Fact]
    public void A_sweep_names_a_row_that_has_lost_its_rebound()
    {
        Assert.Contains("EPI516: with lift = 275,", Run.On(Lockdown, "sweep", "--vary", "lift=20,275", "--atol", "1e-12").Error);
        Assert.Equal("", Run.On(Lockdown, "sweep", "--vary", "lift=20,30", "--atol", "1e-12").Succeeded().Error);
        Assert.Contains("EPI517: with turn = 800,", Run.On(Valley, "sweep", "--vary", "turn=100,800,600").Error);
    }

    [Fact]
    public void An_epidemic_that_ends_for_good_needs_no_warning() =>
        Assert.Equal("", Run.On(Lockdown, "simulate", "--set", "lift=0", "--until", "1e4", "--atol", "1e-9").Succeeded().Error);

    [Fact]
    public void What_underflows_is_zero_with_a_warning_if_it_would_grow_again()
    {
        var run = Run.On(Valley, "simulate", "--set", "turn=800");

        Assert.Equal(0, run.Rows[^1][1]);
        Assert.Contains("EPI517", run.Error);
        Assert.Equal("", Run.On(Valley, "simulate", "--set", "turn=800", "--until", "790").Succeeded().Error);
    }

    [Theory]
    [InlineData("", true)]
    [InlineData("0 -> I @ 0.001", false)]
    [InlineData("at 99 { I = 5 }", false)]
    public void A_count_that_rebounds_from_far_below_one_gets_a_note(string extra, bool isNoted)
    {
        const string Model = """
            compartment S = 9990, I = 10, R
            S -> I @ (if t > 5 and t < 100 then 0.05 else 0.75)*S*I/10000
            I -> R @ I/4
            time 0..300

            """;

        var error = Run.On(Model + extra, "simulate").Succeeded().Error;

        Assert.Equal(isNoted, error.Contains("note EPI519") && error.Contains("--stochastic"));
    }
}
