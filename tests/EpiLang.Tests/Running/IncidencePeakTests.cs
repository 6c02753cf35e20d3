namespace EpiLang.Tests.Running;

public sealed class IncidencePeakTests
{
    private const string Sir = """
        param β = 0.5 in 0.3..0.6, γ = 0.2, ρ = 0.3 in 0.1..0.9, begin = 0, cut = 20
        compartment S = 990, I = 10, R
        inf: S -> I @ β*S*I/1000
        I -> R @ γ per capita
        time begin..60
        at cut { β = β/2 }
        """;

    [Fact]
    public void The_peak_is_the_largest_row_of_a_simulation()
    {
        var random = new Random(1);
        string[] quantities = ["incidence(inf)", "ρ*incidence(inf)", "incidence(I -> R) - incidence(inf)", "t*incidence(inf)"];
        foreach (var every in new[] { "1", "7", "0.1", "1/3", "45", "100" })
        {
            string[] values = [$"β={random.Next(0, 12)}/10", $"begin={random.Next(-5, 5)}/10", $"cut={random.Next(0, 60)}"];
            string[] common = ["--every", every, .. values.SelectMany(value => new[] { "--set", value })];
            var outputs = string.Join(", ", quantities.Select(each => $"peak({each}), peak_time({each})"));
            var rows = Run.On(Sir, "simulate", [.. common, "--output", string.Join(", ", quantities)]).Rows;
            var expected = quantities
                .Select((_, i) => rows.MaxBy(row => row[i + 1]))
                .SelectMany((row, i) => new[] { row[i + 1], row[0] });

            var sweep = Run.On(Sir, "sweep", [.. common, "--vary", "γ=0.1,0.2,0.3", "--output", outputs + ", peak(I)"]);
            Close.To(expected, sweep.Rows[1][1..^1], 1e-6, 1e-7);
        }
    }

    [Theory]
    [InlineData("off")]
    [InlineData("auto")]
    public void Intervals_count_from_the_start_of_each_run(string simd)
    {
        // With arrivals at the rate t·exp(−t/5), the total is 25 − 5(t + 5)·exp(−t/5).
        const string Text = "param begin = 0\ncompartment X\narrive: 0 -> X @ t*exp(-t/5)\ntime begin..20";
        static double Between(double a, double b) => 5 * (a + 5) * Math.Exp(-a / 5) - 5 * (b + 5) * Math.Exp(-b / 5);
        const string Outputs = "peak(incidence(arrive)), peak_time(incidence(arrive))";

        Assert.All(Run.On(Text, "sweep", "--vary", "begin=0:6:17", "--output", Outputs, "--simd", simd).Rows, row =>
        {
            var end = Enumerable.Range(1, 10).Select(day => row[0] + day).MaxBy(t => Between(t - 1, t));
            Close.To([Between(end - 1, end), end], row[1..], 1e-7);
        });
    }

    [Theory]
    [InlineData("--simd=auto")]
    [InlineData("--stochastic")]
    public void What_an_event_moves_at_the_end_of_an_interval_counts_in_that_interval(string option)
    {
        const string Text = "param n = 1\ncompartment S = 1000, V\nevery 0.3 to 0.9 { jab: S -> V @ 10*n*t }\ntime 0..2";
        const string Outputs = "peak(incidence(jab)), peak_time(incidence(jab)), peak(V), cumulative(jab)";
        var rows = Run.On(Text, "sweep", option, "--vary", "n=1,2", "--every", "0.1", "--output", Outputs).Rows;

        Assert.All(rows, row => Close.To([9 * row[0], 0.9, 18 * row[0], 18 * row[0]], row[^4..]));
    }

    [Fact]
    public void Global_sensitivity_takes_it()
    {
        var run = Run.On(Sir, "sensitivity", "--samples", "64", "--every", "7", "--output", "peak(ρ*incidence(inf))");

        Assert.Contains("incidence", run.Succeeded().Output);
        Assert.DoesNotContain("failed", run.Output + run.Error);
    }

    [Theory]
    [InlineData("incidence(inf)", "1", "write `peak(incidence(inf))`")]
    [InlineData("final(incidence(inf))", "1", "write `peak(incidence(inf))`")]
    [InlineData("peak(incidence(none))", "1", "EPI230")]
    [InlineData("peak(I)", "7", "EPI537")]
    [InlineData("peak(incidence(inf))", "0", "EPI902")]
    [InlineData("peak(incidence(inf))", "1e-12", "EPI507")]
    public void Mistakes_are_refused(string output, string every, string message) =>
        Assert.Contains(message, Run.On(Sir, "sweep", "--vary", "β=1,2", "--output", output, "--every", every).Error);
}
