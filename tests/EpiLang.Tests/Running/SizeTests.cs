using EpiLang.CodeGen;
using EpiLang.Reports;
using EpiLang.Studies;

namespace EpiLang.Tests.Running;

/// <summary>A parameter as the size of an index. A chain of n stages, each left at the rate n/D, takes an Erlang time.</summary>
public sealed class SizeTests
{
    private const string Chain = """
        index k = 1..n
        compartment E[k] = if k == 1 then 1 else 0, R
        for j in 1..n-1 { E[j] -> E[j+1] @ n/D per capita }
        E[n] -> R @ n/D per capita
        time 0..4

        """;

    private const string Erlang = "param n = 3, D = 5\n" + Chain;

    private const string Epidemic = """
        param n = 3 in 1..8, β = 0.5 in 0.3..0.6, σ = 0.25, γ = 0.2, μ = 0.05
        index k = 1..n
        compartment S = 0.99, E[k], I = 0.01
        0 -> S @ μ
        S -> E[1] @ β*S*I
        for j in 2..n { E[j-1] -> E[j] @ n*σ per capita }
        E[n] -> I @ n*σ per capita
        I -> 0 @ γ per capita
        S, I -> 0 @ μ per capita
        E[k] -> 0 @ μ per capita

        """;

    private static double Arrived(double n, double mean, double t = 4)
    {
        var (term, waiting) = (Math.Exp(-n * t / mean), 0.0);
        for (var i = 1; i <= n; term *= n * t / mean / i++)
        {
            waiting += term;
        }

        return 1 - waiting;
    }

    private static double R0(double n, double beta = 0.5) => beta / 0.25 * Math.Pow(n * 0.25 / (n * 0.25 + 0.05), n);

    private static double Final(string model, params string[] options) =>
        Run.On(model, "simulate", ["--output", "R", .. options]).Rows[^1][1];

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(6)]
    public void A_size_that_is_set_gives_the_model_of_that_size(int n)
    {
        Close.To(Arrived(n, 5), Final(Erlang, "--set", $"n={n}"), 1e-7);
        Close.To(Arrived(n, 5), Final(Erlang + $"scenario other {{ n = {n} }}", "--scenario", "other"), 1e-7);
        Close.To(Arrived(n, 5), Final("param m = 9, n = m - 1, D = 5\n" + Chain, "--set", $"m={n + 1}"), 1e-7);
        Close.To(Arrived(n, n), Final(Erlang, "--set", "n=D", "--set", $"D={n}"), 1e-7);

        var compiled = ModelCompiler.Compile(Model.Parse(Erlang)).With("D", 2).With("n", n);
        Assert.Equal(n + 1, compiled.Kernel.CompartmentNames.Count);
        Close.To(Arrived(n, 2), new Simulation(compiled).Rows().Last()[^1], 1e-7);
    }

    [Fact]
    public void Earlier_changes_mean_what_they_would_in_a_file_of_the_new_size()
    {
        var model = Model.Parse(Erlang).With("D", "2*n").With("E", 7).With("E[n]", 9).With("n", "n + 1").With("n", "n + 1");

        Assert.Equal([5, 10], model.Parameters.Select(each => model.ValueOf(each.Symbol)));
        Assert.Equal([7, 7, 7, 7, 9, 0], model.Compartments.Select(each => model.ValueOf(each.Initial)));
        Close.To(1 - Math.Exp(-4.8), Final(Erlang, "--set", "E[1]=0", "--set", "E[6]=1", "--set", "n=6"), 1e-7);
    }

    [Fact]
    public void A_scenario_is_read_at_its_own_size()
    {
        const string Text = Erlang + "scenario long {\nn = n + 2\nE = [0, 0, 0, 0, 1]\n}\nscenario third { E[3] = 1 }";

        Close.To(1 - Math.Exp(-4), Final(Text, "--scenario", "long"), 1e-7);
        Close.To(Arrived(2, 5), Final(Text, "--set", "n=2"), 1e-7);
        Assert.Equal("scenario,t,sum(E),R", Run.On(Text, "simulate", "--compare", "all").Succeeded().Header);
        Assert.Contains("with n = 2, `3` is outside", Run.On(Erlang + "scenario s {\nn = 2\nE[3] = 1\n}", "check").Error);
    }

    [Theory]
    [InlineData(1, 0, 0)]
    [InlineData(4, 6, 3)]
    public void Sums_guards_and_functions_follow_the_size(int n, double triangle, double neighbours)
    {
        const string Text = """
            param n = 2
            let last = n
            let below(x) = x*sum(j in 1..n-1: j)
            index k = 1..last
            compartment X[k] = 1
            let linked = sum(j in k: if j < n then X[j+1] else 0)
            X[k] -> 0 @ 0.1 per capita
            """;
        var run = Run.On(Text, "simulate", "--set", $"n={n}", "--output", "below(1), linked, X[last], sum(j in 1..n: X[j])");

        Assert.Equal([0, triangle, neighbours, 1, n], run.Rows[0]);
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(4, 2)]
    public void Loops_in_and_around_events_follow_the_size(int n, double last)
    {
        const string Text = """
            param n = 3
            index k = 1..n
            compartment E[k] = 1
            at 1 { for j in 1..n-1 { E[j] -> E[j+1] @ 1 per capita } }
            for j in 2..n { at 3 { E[j] = 5 } }
            """;
        var rows = Run.On(Text, "simulate", "--set", $"n={n}", "--output", "E[n], sum(E)").Rows;

        Assert.Equal([2, last, n], rows[2]);
        Assert.Equal(n == 1 ? 1 : 15, rows[3][2]);
    }

    [Fact]
    public void A_size_can_be_any_axis_of_a_grid_on_any_threads_and_in_shards()
    {
        string[] grid = ["--vary", "D=2:8:7", "--vary", "n=1:5:5"];
        var whole = Run.On(Erlang, "sweep", [.. grid, "--threads", "1"]);
        var shards = Enumerable.Range(1, 3).SelectMany(i => Run.On(Erlang, "sweep", [.. grid, "--shard", $"{i}/3"]).Rows);

        Assert.Equal("D,n,final(sum(E)),final(R)", whole.Succeeded().Header);
        Assert.Equal(35, whole.Rows.Count);
        Assert.All(whole.Rows, row => Close.To([1 - Arrived(row[1], row[0]), Arrived(row[1], row[0])], row[2..], 1e-7));
        Assert.Equal(whole.Rows, shards);
        Assert.All(
            Run.On(Erlang, "simulate", "--vary", "n=1,4").Rows,
            row => Close.To(Arrived(row[0], 5, row[1]), row[3], 1e-7, 1e-11)
        );
    }

    [Fact]
    public void R0_is_that_of_each_size_and_its_formula_claims_no_other()
    {
        var rows = Run.On(Epidemic, "sweep", "--vary", "n=1,2,5", "--vary", "β=0.4,0.6", "--output", "R0").Rows;
        var analysis = Run.On(Epidemic, "r0", "--json", "--set", "n=2");

        Assert.All(rows, row => Close.To(R0(row[0], row[1]), row[2]));
        Close.To(R0(2), analysis.Json.GetProperty("r0").GetProperty("value").GetDouble());
        Assert.DoesNotContain("n", analysis.Json.GetProperty("r0").GetProperty("formula").GetString());
        Assert.Contains("held at n = 2", analysis.Output + analysis.Error);
        Assert.DoesNotContain("n", new ModelAnalysis(Model.Parse(Epidemic)).Sensitivity.Select(each => each.Parameter.Name));
        Run.On(Epidemic + "scenario two {\nn = 2\nexpect R0 = β/(γ + μ)*(n*σ/(n*σ + μ))^n\n}", "verify").Succeeded();
    }

    [Fact]
    public void What_cannot_read_the_model_again_holds_the_size_and_says_so()
    {
        var sampled = Run.On(Epidemic, "sweep", "--samples", "4", "--output", "R0");

        Assert.Equal("β,R0", sampled.Header);
        Assert.All(sampled.Rows, row => Close.To(R0(3, row[0]), row[1]));
        Assert.Contains("EPI244", sampled.Error);
        Assert.Contains("EPI244", Run.On(Epidemic, "sensitivity", "--samples", "16", "--output", "R0").Succeeded().Error);
        Assert.Contains("changing it here has no effect", Run.On(Epidemic, "export", "--to", "python").Succeeded().Output);
        Assert.Equal(["D"], Slider.AllOf(Model.Parse(Erlang)).Select(slider => slider.Symbol.Name));
    }

    [Theory]
    [InlineData("", "simulate --set n=2.5", "EPI240")]
    [InlineData("", "sweep --vary n=1:2:3", "EPI240")]
    [InlineData("param q\nR -> E[q] @ R", "check", "EPI240")]
    [InlineData("param q = q + 1\nR -> E[q] @ R", "check", "EPI240")]
    [InlineData("R -> E[n/2] @ R", "check", "EPI240")]
    [InlineData("", "simulate --set n=0", "EPI241")]
    [InlineData("for j in 2..n { param w[j] = 1 }", "simulate --set n=1", "EPI241")]
    [InlineData("at 1 { n = 4 }", "check", "EPI242")]
    [InlineData("", "threshold --param n", "EPI243")]
    [InlineData("", "bifurcation --param n", "EPI243")]
    [InlineData("", "simulate --set n=1e9", "EPI226")]
    [InlineData("let f(n) = sum(j in 1..n: j)", "check", "EPI224")]
    [InlineData("", "simulate --output E[D]", "EPI224")]
    [InlineData("", "sweep --vary n=3,2 --output final(E[3])", "with n = 2")]
    [InlineData("", "simulate --vary n=2,3 --output E", "EPI535")]
    [InlineData("", "sweep --vary n=1:300:300", "EPI536")]
    public void Mistakes_are_refused(string more, string command, string message)
    {
        var words = command.Split(' ');
        var run = Run.On(Erlang + more, words[0], words[1..]);

        Assert.NotEqual(0, run.ExitCode);
        Assert.Contains(message, run.Error);
    }

    [Fact]
    public void A_size_cannot_be_estimated()
    {
        using var scratch = new Scratch();
        var data = scratch.Write("data.csv", "t,y\n1,0.02\n2,0.1\n3,0.3\n4,0.4\n");

        Assert.Contains("EPI243", Run.On(Erlang, "fit", data, "--estimate", "n", "--observe", "y=R").Error);
    }
}
