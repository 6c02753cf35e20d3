using EpiLang.Studies;

namespace EpiLang.Tests.Running;

public class SweepTests
{
    private const string Sir = """
        compartment S = 0.99, I = 0.01, R
        param β = 0.5 in 0.05..1, γ = 0.2 in 0.1..0.3
        infection: S -> I @ β*S*I
        I -> R @ γ per capita
        time 0..400
        """;

    [Theory]
    [InlineData("auto")]
    [InlineData("dopri5")]
    [InlineData("stiff")]
    public void The_peak_of_an_SIR_is_its_closed_form(string method) =>
        Assert.All(
            Run.On(
                Sir,
                "sweep",
                "--samples",
                "50",
                "--method",
                method,
                "--output",
                "R0, peak(I), peak_time(I), cumulative(infection), final(S)"
            ).Rows,
            row =>
            {
                var r0 = row[0] / row[1];
                var peak = 0.99 * r0 > 1 ? 1 - (1 + Math.Log(0.99 * r0)) / r0 : 0.01;
                Close.To([r0, peak, 0.99 - row[6]], [row[2], row[3], row[5]], 1e-7);
                Assert.Equal(0.99 * r0 > 1, row[4] > 0);
            }
        );

    [Theory]
    [InlineData("X' = a*(1 - t)*exp(-t)", "X", 2 / Math.E, 1)]
    [InlineData("X' = a", "X", 20, 10)]
    [InlineData("X' = a\nat 7 { X = 0 }", "X", 14, 7)]
    [InlineData("X' = -a*X\nat 3 { X = 5 }", "X", 5, 3)]
    [InlineData("X' = a\nwhen X > 9 { X = 0, a = 1 }", "X", 9, 4.5)]
    [InlineData("X' = a\nlet y = if t < 4 then X else 1", "y", 8, 4)]
    [InlineData("X' = a\nwhen X > 3 { X = 0 }", "X", 3, 1.5)]
    [InlineData("X' = a\nlet y = X*(6 - t)", "y", 18, 3)]
    public void A_peak_is_found_at_a_turn_a_jump_or_an_end(string lines, string quantity, double peak, double time) =>
        Close.To(
            [2, peak, time],
            Run.On(
                $"compartment X\nparam a = 1\n{lines}\ntime 0..10",
                "sweep",
                "--vary",
                "a=1,2",
                "--output",
                $"peak({quantity}), peak_time({quantity})"
            ).Rows[1],
            1e-7
        );

    [Fact]
    public void A_peak_may_lie_between_the_times_of_an_input()
    {
        using var scratch = new Scratch();
        scratch.Write("u.csv", "t,u\n0,6\n10,-4\n");
        var path = scratch.Write("m.epi", "compartment X\nparam a\ninput u = csv(\"u.csv\")\nX' = a\ntime 0..10");
        Close.To([2, 18, 3], Run.Epic("sweep", path, "--vary", "a=2", "--output", "peak(X*u), peak_time(X*u)").Rows[0], 1e-7);
    }

    [Theory]
    [InlineData(3)]
    [InlineData(30)]
    public void Identical_groups_have_the_summaries_of_their_twin(int groups) =>
        Close.To(
            Run.On(Stratified.Twin, "sweep", "--vary", "β=0.4,0.9", "--output", "R0, peak(I), peak_time(E)")
                .Rows.SelectMany(row => row),
            Run.On(Stratified.Identical(groups), "sweep", "--vary", "β=0.4,0.9", "--output", "R0, peak(sum(I)), peak_time(E[1])")
                .Rows.SelectMany(row => row),
            1e-6
        );

    [Fact]
    public void R0_follows_the_initial_values_and_is_missing_where_there_is_none()
    {
        Close.To([4, 4.01 * 2.5], Run.On(Sir, "sweep", "--vary", "S=4", "--output", "R0").Rows[0]);
        Assert.Equal(
            [double.NaN, double.NaN, 0.5],
            Run.On(Sir, "sweep", "--vary", "γ=-1,0,1", "--output", "R0").Rows.Select(row => row[1])
        );
    }

    [Fact]
    public void R0_needs_no_formula()
    {
        var rows = Run.Epic("sweep", Repository.PathOf("age_structured"), "--vary", "q=0.04,0.08", "--output", "R0").Rows;
        var r0 = NextGeneration.Analyze(Repository.Load("age_structured")).R0.Value.Value;
        Close.To([r0, 2 * r0], rows.Select(row => row[1]));
    }

    [Fact]
    public void Shards_and_threads_make_the_same_file()
    {
        string Output(params string[] more) =>
            Run.On(Sir, "sweep", ["--vary", "γ=0.1,0.2", "--samples", "333", "--output", "peak(I), R0", .. more])
                .Succeeded()
                .Output;

        var whole = Output("--threads", "1");
        Assert.Equal(whole, Output("--threads", "3"));
        var shards = Enumerable.Range(1, 7).Select(i => Output("--shard", $"{i}/7").Split('\n', 2)).ToList();
        Assert.Equal(whole, $"{shards[0][0]}\n{string.Concat(shards.Select(shard => shard[1]))}");
    }

    [Theory]
    [InlineData(SamplingMethod.LatinHypercube, 1)]
    [InlineData(SamplingMethod.LatinHypercube, 1000)]
    [InlineData(SamplingMethod.Sobol, 256)]
    public void Each_slice_of_a_range_gets_one_sample(SamplingMethod method, int count) =>
        Assert.All(Enumerable.Range(0, 70), dimension =>
        {
            var slices = Enumerable.Range(0, count).Select(i => (int)(new Sampling(count, method).At(i, dimension) * count));
            Assert.Equal(Enumerable.Range(0, count), slices.Order());
        });

    // From scipy.stats.qmc.Sobol(64, scramble=False), which lists the points in the order of the Gray code.
    [Fact]
    public void The_Sobol_sequence_is_the_published_one() =>
        Assert.Equal(
            [0.054931640625, 0.120849609375, 0.435791015625, 0.421142578125, 0.717529296875],
            new[] { 0, 1, 2, 10, 63 }.Select(dimension => SobolSequence.At(4000 ^ (4000 >> 1), dimension) / Math.Pow(2, 32))
        );

    // Ishigami and Homma's function (1990) with a = 7 and b = 0.1, whose indices are known in closed form.
    [Fact]
    public void Sobol_indices_match_the_analytic_ones()
    {
        const string Text =
            "compartment Y\nparam a = 0 in -pi..pi, b = 0 in -pi..pi, c = 0 in -pi..pi\nY' = sin(a) + 7*sin(b)^2 + 0.1*c^4*sin(a)\ntime 0..1";
        var (first, second, joint) = (Math.Pow(1 + Math.Pow(Math.PI, 4) / 50, 2) / 2, 49.0 / 8, 8 * Math.Pow(Math.PI, 8) / 22500);
        var indices = Run.On(Text, "sensitivity", "--json", "--samples", "8192", "--allow-negative")
            .Json.GetProperty("outputs")
            .GetProperty("final(Y)")
            .GetProperty("parameters");
        var estimates = indices
            .EnumerateObject()
            .SelectMany(each => new[] { each.Value.GetProperty("first_order"), each.Value.GetProperty("total") });
        Assert.All(estimates.Zip([first, first + joint, second, second, 0, joint]), pair =>
        {
            var exact = pair.Second / (first + second + joint);
            Close.To(exact, pair.First.GetProperty("value").GetDouble(), 0, 0.01);
            Assert.InRange(exact, pair.First.GetProperty("lower").GetDouble(), pair.First.GetProperty("upper").GetDouble());
        });
    }

    // Expected values from the correlation of least-squares residuals of ranks, in NumPy.
    [Fact]
    public void PRCC_is_the_correlation_of_residual_ranks()
    {
        double[] Series(double step) => [.. Enumerable.Range(1, 40).Select(i => Math.Sin(step * i))];

        var (a, b, noise) = (Series(1), Series(2.3), Series(0.7));
        Close.To(
            [0.702456099525, -0.59230329921],
            RankCorrelation.Partial([a, b], [.. a.Select((x, i) => Math.Exp(x) - b[i] + noise[i])]).Select(each => each.Value)
        );
    }

    [Theory]
    [InlineData("--shard", "0/3")]
    [InlineData("--shard", "4/3")]
    [InlineData("--design", "grid")]
    [InlineData("--slurm", "2")]
    [InlineData("--output", "I")]
    [InlineData("--output", "peak(final(I))")]
    public void Wrong_options_are_usage_errors(string option, string value) =>
        Assert.Equal(2, Run.On(Sir, "sweep", "--samples", "3", option, value).ExitCode);

    [Fact]
    public void A_seed_with_nothing_to_draw_is_refused() =>
        Assert.Contains(
            "are for `--samples`",
            Run.Epic("sweep", Repository.PathOf("seiqrs"), "--vary", "h=1", "--seed", "2").Error
        );

    [Fact]
    public void What_a_scenario_fixes_is_not_sampled()
    {
        var run = Run.Epic("sweep", Repository.PathOf("seiqrs"), "--scenario", "cautious", "--samples", "3", "--output", "h");
        Assert.Equal("β,h", run.Header);
        Assert.All(run.Rows, row => Assert.Equal(0.5, row[1]));
        Assert.Contains("not sampled", run.Error);
    }

    [Fact]
    public void A_run_without_a_span_or_with_a_dip_below_zero_marks_its_row()
    {
        const string Dips = "compartment X = 1\nparam k = 1, start = 0\nX' = -k*cos(t)\ntime start..3";

        Close.To(1 - Math.Sin(3) / 2, Run.On(Dips, "sweep", "--vary", "k=0.5").Rows[0][1], 1e-7);
        Assert.Contains("EPI508", Run.On(Dips, "sweep", "--vary", "k=0.5,2").Error);
        Assert.Contains("EPI504", Run.On(Dips, "sweep", "--vary", "start=2,5").Succeeded().Error);
    }

    // X = 1 + k*(1 - exp(-t)) + t is least at t = ln(-k), and is below zero there for k = -5 but not for k = -3.
    [Theory]
    [InlineData(1, "off")]
    [InlineData(1, "auto")]
    [InlineData(30, "off")]
    [InlineData(30, "128")]
    [InlineData(30, "auto")]
    public void A_dip_that_only_the_values_cause_fails_its_run_alone(int cells, string simd)
    {
        var model = $$"""
            index group = 1..{{cells}}
            compartment X[group] = 1, Y = 1
            param k = 1
            for g in group {
              X[g]' = k*Y + 1
            }
            Y' = -Y
            time 0..10
            """;
        string[] flags = ["--vary", "k=-3,-5,2", "--simd", simd, "--output", "final(X[1])"];
        static double Final(double k) => 11 + k * (1 - Math.Exp(-10));

        var watched = Run.On(model, "sweep", flags);
        Assert.Contains("with k = -5, `X[1]` becomes negative at t = 0.3015", watched.Error);
        Assert.True(double.IsNaN(watched.Rows[1][1]));
        Close.To([Final(-3), Final(2)], [watched.Rows[0][1], watched.Rows[2][1]], 1e-7);
        Close.To(Final(-5), Run.On(model, "sweep", [.. flags, "--allow-negative"]).Rows[1][1], 1e-7);
    }

    // X passes zero by less than is forgiven beside N, and only later sinks further and comes back.
    [Fact]
    public void A_slow_dip_is_followed_down() =>
        Assert.Contains(
            "EPI508",
            Run.On("compartment X, N = 1e9\nparam k = 1\nX' = -k*sin(t)^5\nN' = 0\ntime 0..6.28", "sweep", "--vary", "k=1").Error
        );

    [Fact]
    public void A_signed_compartment_passes_zero_in_its_lane() =>
        Assert.All(
            Run.On("compartment X = 0 signed\nparam k = 1\nX' = k*cos(t)\ntime 0..30", "sweep", "--vary", "k=1:5:11").Rows,
            row => Close.To(row[0] * Math.Sin(30), row[1], 1e-6)
        );
}
