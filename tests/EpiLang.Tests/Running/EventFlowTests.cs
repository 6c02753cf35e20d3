using EpiLang.CodeGen;
using EpiLang.Runtime;
using EpiLang.Studies;

namespace EpiLang.Tests.Running;

public class EventFlowTests
{
    internal const string Campaigns = """
        compartment S = 990, I = 10, R, V
        param β = 0.6, γ = 0.2, share = 0.05, gap = 4/3, periods = 40
        S -> I @ β*I/1000 per capita
        I -> R @ γ per capita
        every 7 from 0 to 14 { S -> V @ share per capita, S -> R @ periods }
        at 14 { S = S + 100 }
        every gap from -1 to 15 { R -> S @ V/(R + V)/10 per capita }
        every 0.1 from 2.7 to 3 { 0 -> S @ 5 }
        every 10 { I -> R @ 500, I -> V @ 100, 0 -> I @ 3 }
        time 0..30
        """;

    private const string Three = "compartment S = 100, A = 10, B\ntime 0..1\n";

    private const string Groups = """
        index age = child, adult, old
        compartment S[age] = [100, 200, 0], V[age]
        param p[age] = [0.5, 0.25, 1]
        for a in age { S[a] -> V[a] @ 0 per capita }
        time 0..2

        """;

    [Theory]
    [InlineData("S -> A @ 0.25 per capita", 75, 35, 0)]
    [InlineData("S -> A @ 30", 70, 40, 0)]
    [InlineData("S -> A @ 1000", 0, 110, 0)]
    [InlineData("S -> A @ 1 per capita, A -> B @ 1 per capita", 0, 100, 10)]
    [InlineData("S, A -> B @ 20", 80, 0, 30)]
    [InlineData("0 -> B @ S/2,\n  S -> 0 @ 0.5 per capita", 50, 10, 50)]
    [InlineData("S -> A @ 300\n S -> B @ 100", 0, 85, 25)]
    [InlineData("S -> A @ 1000, S -> B @ 0.6 per capita", 0, 50, 60)]
    [InlineData("S -> A @ 0.1 per capita, S -> B @ 0.2 per capita, S -> 0 @ 0.7 per capita", 0, 20, 20)]
    [InlineData("B = S,\n S -> A @ B + 1", 99, 11, 100)]
    [InlineData("B -> A @ B/(A - 10) per capita", 100, 10, 0)]
    [InlineData("for k in 1..3 { S -> B @ k }", 94, 10, 6)]
    public void Flows_move_from_the_state_before(string changes, double s, double a, double b) =>
        Close.To([s, a, b], Run.On($"{Three}at 1 {{ {changes} }}", "simulate").Rows[^1][1..], 1e-14);

    [Fact]
    public void They_work_in_a_when_and_on_equations()
    {
        var run = Run.On("compartment X = 1, Y\nX' = 1\nY' = 0\nwhen X > 10.5 { X -> Y @ 10 }\ntime 0..25", "simulate");

        Close.To([25, 6, 20], run.Rows[^1]);
    }

    [Theory]
    [InlineData("at 1 { shot[age]: S[age] -> V[age] @ p[age] per capita }")]
    [InlineData("at 1 { for a in age { shot[a]: S[a] -> V[a] @ p[a] per capita } }")]
    [InlineData("for a in age { every 5 from 1 { shot[a]: S[a] -> V[a] @ p[a]*S[a] } }")]
    public void They_are_counted_by_name_and_by_ends(string line)
    {
        const string Outputs = "cumulative(shot), incidence(shot[adult]), cumulative(S -> V), cumulative(S[child] -> V), sum(V)";

        var rows = Run.On(Groups + line, "simulate", "--every", "1", "--output", Outputs).Rows;
        var random = Run.On(Groups + line, "simulate", "--stochastic", "--every", "1", "--output", Outputs).Rows[1][2..];

        Assert.Equal([[0, 0, 0, 0, 0, 0], [1, 100, 50, 100, 50, 100], [2, 100, 0, 100, 50, 100]], rows);
        Assert.Equal([random[4], random[4], random[4]], [random[0], random[2], random[1] + random[3]]);
        Assert.InRange(random[4], 60, 140);
    }

    [Fact]
    public void A_count_by_ends_adds_the_steady_flow_and_the_events()
    {
        const string Model = "compartment S = 1000, V\nparam n = 1\nS -> V @ 0.01 per capita\nevery 30 { pulse: S -> V @ n }";

        var rows = Run.On(Model, "sweep", "--vary", "n=0,50", "--output", "cumulative(S -> V), final(V), cumulative(pulse)").Rows;

        Close.To(rows.Select(row => row[^2]), rows.Select(row => row[^3]));
        Assert.Equal([0, 150], rows.Select(row => row[^1]));
    }

    [Theory]
    [InlineData("S -> A @ 1.5 per capita", "the share that `S -> A` moves is 1.5")]
    [InlineData("S -> A @ -1", "the amount that `S -> A` moves is -1")]
    [InlineData("S -> A @ 0.7 per capita, S -> B @ 0.5 per capita", "the shares that leave `S` add up to 1.2")]
    [InlineData("S -> A @ 15/A per capita", "at t = 1, the share that `S -> A` moves is 1.5")]
    [InlineData("S -> A @ B - A", "at t = 1, the amount that `S -> A` moves is -10")]
    [InlineData("S -> A @ S/B", "at t = 1, the amount that `S -> A` moves has no finite value")]
    [InlineData("S -> A @ 7/A per capita, S -> B @ 0.5 per capita", "at t = 1, the shares that leave `S` add up to 1.2")]
    [InlineData("S -> A @ 1, A = 0", "EPI235")]
    public void What_is_impossible_is_an_error(string changes, string message)
    {
        foreach (var options in new string[][] { [], ["--stochastic"] })
        {
            var run = Run.On($"{Three}at 1 {{ {changes} }}", "simulate", options);

            Assert.Equal(1, run.ExitCode);
            Assert.Contains(message, run.Error);
        }
    }

    [Fact]
    public void Each_individual_is_vaccinated_by_chance()
    {
        const string Model = "compartment S = 100, V\nS -> V @ 0 per capita\nat 1 { S -> V @ 0.5 per capita }\ntime 0..2";

        var finals = Finals(Model, runs: 10_000);

        Close.To(50, finals.Average(row => row[1]), absolute: 0.2);
        Close.To(5, Math.Sqrt(Covariance(finals, 1, 1)), absolute: 0.15);
    }

    [Fact]
    public void Shares_of_one_source_are_multinomial()
    {
        var finals = Finals($"{Three}at 1 {{ S -> A @ 0.2 per capita, S -> B @ 0.5 per capita }}", runs: 10_000);

        Assert.All(finals, row => Assert.Equal(110, row.Sum()));
        Close.To([30, 50], [finals.Average(row => row[1]), finals.Average(row => row[2])], absolute: 0.2);
        Close.To([16, 25, -10], [Covariance(finals, 1, 1), Covariance(finals, 2, 2), Covariance(finals, 1, 2)], 0.08);
    }

    [Fact]
    public void Amounts_and_fractions_left_by_an_assignment_are_rounded_with_their_means_kept()
    {
        var finals = Finals($"{Three}at 1 {{ S = 10.5 }}\nat 1 {{ S -> A @ 20, S -> B @ 10, A -> 0 @ 0.25 }}", runs: 10_000);

        Assert.All(finals, row => Assert.True(row[0] == 0 && row.All(double.IsInteger)));
        Close.To([16.75, 3.5], [finals.Average(row => row[1]), finals.Average(row => row[2])], absolute: 0.03);
    }

    // The distance between the two distribution functions, which exceeds 0.0138 in one sample of a thousand.
    [Theory]
    [InlineData(0, 0.3)]
    [InlineData(5, 0)]
    [InlineData(5, 1)]
    [InlineData(1, 0.5)]
    [InlineData(19, 0.5)]
    [InlineData(20, 0.5)]
    [InlineData(300, 0.9)]
    [InlineData(1000, 0.37)]
    [InlineData(4e9, 1e-9)]
    [InlineData(1e10, 3e-8)]
    public void Binomial_draws_have_the_binomial_distribution(double n, double p)
    {
        var random = new RandomStream();
        random.Restart(seed: 1, number: 0);

        var draws = Enumerable.Range(0, 20_000).Select(_ => random.Binomial(n, p)).ToLookup(k => k);

        var (logChoose, gap) = (0.0, 0.0);
        for (var k = 0; k <= Math.Min(n, 1000); logChoose += Math.Log((n - k) / ++k))
        {
            var logPower = (k == 0 ? 0 : k * Math.Log(p)) + (k == n ? 0 : (n - k) * Math.Log(1 - p));
            gap += draws[k].Count() / 20_000.0 - Math.Exp(logChoose + logPower);
            Assert.InRange(gap, -0.0138, 0.0138);
        }
    }

    // Exports, gradients and the analysis use the formulas, and runs use the runtime.
    [Fact]
    public void The_formulas_agree_with_the_runtime_and_nobody_is_lost()
    {
        var compiled = ModelCompiler.Compile(
            Model.Parse(
                """
                index g = 1..3
                compartment X[g], Y
                param p[g, g] = 0, n[g, g] = 0, m[g] = 0
                at 0 { for a in g, b in g { X[a] -> X[b] @ p[a, b] per capita, X[a] -> X[b] @ n[a, b] }
                       Y -> X[g] @ m[g] }
                """
            )
        );
        var random = new Random(5);
        var model = compiled.Model;
        var formulas = MoveFormulas.Assignments(model.Structure.Events[0]).SelectMany(model.Flat.CellsOf);
        var evaluator = new ModelEvaluator(model, [.. formulas.OrderBy(each => each.Target.Rank).Select(each => each.Value)], []);
        double[] Draw(int count, double largest) =>
            [.. Enumerable.Range(0, count).Select(_ => largest * Math.Clamp(2 * random.NextDouble() - 0.5, 0, 1))];

        for (var draw = 0; draw < 500; draw++)
        {
            var (before, after) = (Draw(4, 100), new double[4]);
            double[] parameters = [.. Draw(9, 0.5), .. Draw(12, 50)];

            new Integrator(compiled.Kernel.Bind(parameters), before, 0, 1).StateAt(0, after);

            Close.To(evaluator.Evaluate(0, before, parameters), after, absolute: 1e-10);
            Close.To(before.Sum(), after.Sum());
            Assert.True(after.Min() >= 0);
        }
    }

    // By t = 2 there are 100*(1 - p)^2 - n*(2 - p) left, until n takes them all.
    [Theory]
    [InlineData(10, -150, -1.8)]
    [InlineData(60, 0, 0)]
    public void Sensitivities_pass_through_flows_and_their_counters(double n, double byShare, double byAmount)
    {
        var model = Model.Parse("compartment S = 100, V\nparam p, n\nevery 1 { S -> V @ p per capita, S -> V @ n }");
        var counted = new OutputColumns(model, "cumulative(S -> V)").Model;
        var families = model.Parameters.Select(each => model.Structure.Scope.FamilyOf(each.Symbol)).ToList();
        var tangent = new TangentModel(counted, [.. families.Select(family => new HashSet<Family> { family })]);
        var state = new double[9];
        state[0] = 100;

        var system = ModelCompiler.Compile(tangent.Model).Kernel.Bind([0.2, n, 1, 1]);
        new Integrator(system, state, 0, 2, new SolverOptions { AllowNegative = true }).StateAt(2, state);

        Assert.False(TangentModel.HasMovingJump(counted, families.ToHashSet()));
        Close.To([byShare, -byShare, -byShare, byAmount, -byAmount, -byAmount], state[3..], absolute: 1e-9);
    }

    [Fact]
    public void A_fit_finds_the_share_from_its_incidence()
    {
        using var scratch = new Scratch();
        var data = scratch.Write("doses.csv", "t,doses\n10,300\n20,210\n30,147\n40,102.9\n");
        const string Model = "compartment S = 1000, V\nparam p = 0.9\nevery 10 { shot: S -> V @ p per capita }";

        var fit = Run.On(Model, "fit", data, "--estimate", "p", "--observe", "doses=incidence(shot)", "--json").Json;

        Close.To(0.3, fit.GetProperty("estimates").GetProperty("p").GetProperty("value").GetDouble(), 1e-6);
    }

    [Fact]
    public void A_report_describes_them()
    {
        using var scratch = new Scratch();
        Run.On(Campaigns, "report", "--out", scratch["report.md"]).Succeeded();

        var report = File.ReadAllText(scratch["report.md"]);

        Assert.Contains("At intervals of $7$ from time $0$ to $14$", report);
        Assert.Contains("moves a share", report);
        Assert.Contains("moves up to", report);
    }

    private static List<double[]> Finals(string model, int runs)
    {
        var rows = Run.On(model, "simulate", "--stochastic", "--runs", $"{runs}", "--every", "2").Rows;
        return [.. rows.Where(row => row[1] > 0).Select(row => row[2..])];
    }

    private static double Covariance(List<double[]> rows, int i, int j) =>
        rows.Average(row => row[i] * row[j]) - rows.Average(row => row[i]) * rows.Average(row => row[j]);
}
