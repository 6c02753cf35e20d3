namespace EpiLang.Tests.Running;

/// <summary>Stochastic runs under <c>sweep</c>, <c>--vary</c> and <c>--compare</c>. Bounds are four standard errors.</summary>
public sealed class RandomSweepTests
{
    private const int Runs = 4000;

    private const string Death = """
        param μ = 0.1 in 0.05..0.3
        compartment X = 50
        die: X -> 0 @ μ per capita
        time 0..5
        scenario fast { μ = 0.4 }
        """;

    private const string Sir = """
        param β = 2, N = 3
        compartment S = N - 1, I = 1, R
        inf: S -> I @ β*S*I/N
        I -> R @ I
        time 0..200
        """;

    private static Run Sweep(string model, params string[] options) =>
        Run.On(model, "sweep", ["--stochastic", "--runs", $"{Runs}", .. options]);

    private static void HasShare(double expected, IEnumerable<double[]> rows, Func<double[], bool> test) =>
        Close.To(expected, rows.Average(row => test(row) ? 1 : 0), 0, 4 * Math.Sqrt(expected * (1 - expected) / Runs));

    [Fact]
    public void Survivors_of_a_pure_death_are_binomial()
    {
        var run = Sweep(Death, "--vary", "μ=0,0.1,0.4", "--output", "final(X), cumulative(die), peak(X), peak_time(X)");

        Assert.Equal("μ,run,final(X),cumulative(die),peak(X),peak_time(X)", run.Succeeded().Header);
        Assert.All(run.Rows.GroupBy(row => row[0]), rows =>
        {
            var p = Math.Exp(-5 * rows.Key);
            var variance = 50 * p * (1 - p);
            Assert.Equal(Enumerable.Range(1, Runs), rows.Select(row => (int)row[1]));
            Assert.All(rows, row => Assert.Equal([50 - row[2], 50, 0], row[3..]));
            Close.To(50 * p, rows.Average(row => row[2]), 0, 4 * Math.Sqrt(variance / Runs));
            Close.To(variance, rows.Average(row => Math.Pow(row[2] - 50 * p, 2)), 4 * Math.Sqrt(2.0 / Runs));
        });
    }

    // Among three, the next event is an infection with the chance a while two are susceptible, and b while one is.
    [Fact]
    public void Final_sizes_and_peaks_are_those_of_the_jump_chain() =>
        Assert.All(Sweep(Sir, "--vary", "β=1,6", "--output", "final(R), peak(I), R0").Rows.GroupBy(row => row[0]), rows =>
        {
            var (a, b) = (2 * rows.Key / (2 * rows.Key + 3), rows.Key / (rows.Key + 3));
            HasShare(1 - a, rows, row => row[2] == 1);
            HasShare(a * (1 - b) * (1 - b), rows, row => row[2] == 2);
            HasShare(a * b, rows, row => row[3] == 3);
            Close.To(rows.Key, rows.First()[4]);
        });

    [Fact]
    public void The_first_of_two_days_has_the_peak_of_a_decay_unless_it_has_fewer()
    {
        const string Outputs = "peak(incidence(die)), peak_time(incidence(die))";
        var rows = Sweep(Death, "--set", "X=1", "--vary", "μ=0.5", "--until", "4", "--every", "2", "--output", Outputs).Rows;

        HasShare(1 - Math.Exp(-1), rows, row => row is [_, _, 1, 2]);
        HasShare(Math.Exp(-1) - Math.Exp(-2), rows, row => row is [_, _, 1, 4]);
        HasShare(Math.Exp(-2), rows, row => row is [_, _, 0, 0]);
    }

    [Fact]
    public void Leaps_see_the_peak_of_a_large_epidemic()
    {
        var run = Run.On(Sir, "sweep", "--stochastic", "--vary", "N=1e7", "--set", "I=1e4", "--output", "peak(I)/N");

        Close.To(1.001 - (1 + Math.Log(2)) / 2, run.Rows[0][2], 0.01);
    }

    [Fact]
    public void The_file_is_the_same_for_any_threads_and_shards_and_rows_are_independent()
    {
        string[] options = ["--stochastic", "--runs", "7", "--vary", "X=500,500", "--samples", "9", "--seed", "5"];
        var whole = Run.On(Death, "sweep", [.. options, "--threads", "1"]).Rows;
        var shards = Enumerable.Range(1, 4).SelectMany(i => Run.On(Death, "sweep", [.. options, "--shard", $"{i}/4"]).Rows);

        Assert.Equal(whole, Run.On(Death, "sweep", [.. options, "--threads", "5"]).Rows);
        Assert.Equal(whole, shards);
        Assert.NotEqual(whole[..63], whole[63..]);
    }

    [Fact]
    public void A_point_that_counts_no_individuals_fails_alone()
    {
        var run = Run.On(Death, "sweep", "--stochastic", "--vary", "X=0.5,2.4,3", "--set", "μ=0");

        Assert.Equal([double.NaN, 2, 3], run.Rows.Select(row => row[2]));
        Assert.Contains("EPI521", run.Error);
        Assert.Contains("1 run failed, marked NaN; with X = 0.5, run = 1,", run.Error);
    }

    [Theory]
    [InlineData("--runs", "3")]
    [InlineData("--summary", "--quantiles=0.5")]
    public void Each_set_of_a_comparison_is_what_its_own_command_gives(string first, string second)
    {
        string[] Lines(params string[] options) =>
            Run.On(Death, "simulate", ["--stochastic", first, second, .. options]).Succeeded().Output.TrimEnd().Split('\n');
        var (baseline, fast) = (Lines(), Lines("--scenario", "fast"));
        IEnumerable<string> Joined(string heading, string one, string two) =>
            [$"{heading},{fast[0]}", .. baseline[1..].Select(row => $"{one},{row}"), .. fast[1..].Select(row => $"{two},{row}")];

        Assert.Equal(Joined("scenario", "baseline", "fast"), Lines("--compare", "all"));
        Assert.Equal(Joined("μ", "0.1", "0.4"), Lines("--vary", "μ=0.1,0.4"));
    }

    [Fact]
    public void Extinction_is_compared_across_values()
    {
        string[] options = ["--stochastic", "--extinction", "--runs", $"{Runs}", "--set", "N=1e5", "--vary", "β=2,4"];
        var results = Run.On(Sir, "simulate", [.. options, "--json"]).Json.GetProperty("results").EnumerateArray().ToList();

        Assert.Equal(["2", "4"], results.Select(each => each.GetProperty("case").GetString()));
        Close.To([0.5, 0.25], results.Select(each => each.GetProperty("branching").GetDouble()), 1e-4);
        Close.To([0.5, 0.25], results.Select(each => each.GetProperty("simulated").GetProperty("value").GetDouble()), 0, 0.032);
        Assert.Contains("β = 4", Run.On(Sir, "simulate", options).Succeeded().Output);
    }

    [Theory]
    [InlineData("simulate", "3", "--compare=all", "fast")]
    [InlineData("simulate", "50", "--compare=all", "95% of the runs")]
    [InlineData("simulate", "50", "--vary=μ=0.1:0.9:20", "median")]
    [InlineData("sweep", "50", "--vary=μ=0.1,0.2", "final")]
    public void Plots_say_what_they_show(string command, string runs, string option, string label)
    {
        using var scratch = new Scratch();
        Run.On(Death, command, "--stochastic", "--runs", runs, option, "--plot", scratch["p.svg"]).Succeeded();

        Assert.Contains(label, File.ReadAllText(scratch["p.svg"]));
    }

    [Theory]
    [InlineData("--runs 5", "is for `--stochastic`")]
    [InlineData("--stochastic --simd off", "does not go with")]
    [InlineData("--stochastic --rtol 1e-3", "does not go with")]
    [InlineData("--stochastic --output peak(X*t)", "EPI527")]
    [InlineData("--stochastic --set X=0.5", "EPI520")]
    [InlineData("--stochastic --runs 1e9", "EPI507")]
    public void Mistakes_are_refused(string options, string message)
    {
        var run = Run.On(Death, "sweep", ["--vary", "μ=1,2", .. options.Split(' ')]);

        Assert.NotEqual(0, run.ExitCode);
        Assert.Contains(message, run.Error);
    }
}
