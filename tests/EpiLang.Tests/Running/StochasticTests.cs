using EpiLang.CodeGen;
using EpiLang.Runtime;
using EpiLang.Studies;
using MathNet.Numerics.Distributions;

namespace EpiLang.Tests.Running;

public class StochasticTests
{
    private const int Runs = 6000;

    // Kendall (1948): mean n·e^(rt) and variance n·(b + d)/r·e^(rt)·(e^(rt) − 1), with r = b − d.
    [Theory]
    [InlineData(StochasticMethod.Exact, 10)]
    [InlineData(StochasticMethod.Tau, 10)]
    [InlineData(StochasticMethod.Tau, 1_000_000)]
    public void Birth_and_death_has_its_exact_mean_and_variance(StochasticMethod method, int initial)
    {
        var growth = Math.Exp(0.5 * 2);
        var model = $"compartment X = {initial}\n0 -> X @ 0.8*X\nX -> 0 @ 0.3*X\ntime 0..2";
        AssertMoments(model, "X", initial * growth, initial * 1.1 / 0.5 * growth * (growth - 1), method);
    }

    // The survivors are binomial, and the immigrants Poisson.
    [Theory]
    [InlineData(StochasticMethod.Exact, 20)]
    [InlineData(StochasticMethod.Tau, 20_000)]
    [InlineData(StochasticMethod.Auto, 20_000_000)]
    public void Immigration_and_death_has_its_exact_mean_and_variance(StochasticMethod method, int size)
    {
        var survival = Math.Exp(-3);
        var (kept, arrived) = (size * survival, size * (1 - survival));
        AssertMoments(
            $"compartment X = {size}\n0 -> X @ {size}\nX -> 0 @ X\ntime 0..3",
            "X",
            kept + arrived,
            kept * (1 - survival) + arrived,
            method
        );
    }

    // Arrivals are Poisson, with the integral of their rate as mean.
    [Theory]
    [InlineData("3*(1 + sin(2*t))", 3 * 10.295958969)]
    [InlineData("t^2/50", 20.0 / 3)]
    [InlineData("if t > 4 and t < 4.01 then 900 else 0", 9)]
    [InlineData("200*exp(-((t - 7)/0.02)^2)", 7.089815404)]
    [InlineData("floor(t)/9", 5)]
    public void A_rate_that_changes_with_time_is_followed_exactly(string rate, double mean)
    {
        AssertMoments($"compartment X\n0 -> X @ {rate}\ntime 0..10", "X", mean, mean, StochasticMethod.Exact);
        AssertMoments(
            $"compartment X = 1e9\n0 -> X @ 1000*({rate})\ntime 0..10",
            "X - 1e9",
            1000 * mean,
            1000 * mean,
            StochasticMethod.Tau,
            runs: 600
        );
    }

    [Fact]
    public void Events_change_rates_and_move_whole_individuals()
    {
        // Each survives with probability e^-1 before the event and e^-0.5 after it.
        var alive = Math.Exp(-1.5);
        AssertMoments(
            "compartment X = 50\nparam d = 1\nX -> 0 @ d*X\nat 1 { d = 0.5 }\ntime 0..2",
            "X",
            50 * alive,
            50 * alive * (1 - alive)
        );
        AssertMoments(
            "compartment S = 10, V\nS -> V @ 0\nat 1 { S = 0.73*S, V = 0.27*S }\ntime 0..2",
            "V + 100*(S + V - 10)",
            2.7,
            0.21
        );
    }

    [Theory]
    [InlineData(StochasticMethod.Exact, 30)]
    [InlineData(StochasticMethod.Tau, 300_000)]
    public void An_event_on_the_state_happens_at_the_very_jump(StochasticMethod method, int limit)
    {
        var model = Model.Parse($"compartment X = 20\nparam b = 1\n0 -> X @ b*X\nwhen X >= {limit} {{ b = 0 }}\ntime 0..30");
        var spread = Spread(model, "X", method, runs: 100);
        Assert.All(spread.Values(0, 1), final =>
            Assert.InRange(final, limit, method == StochasticMethod.Exact ? limit : limit * 1.001)
        );
    }

    [Fact]
    public void A_switch_on_both_time_and_state_is_found_between_jumps() =>
        AssertMoments("compartment X = 3, Y\n0 -> Y @ if t > X then 2 else 0\nX -> 0 @ 0\ntime 0..5", "Y", 4, 4);

    [Theory]
    [InlineData(StochasticMethod.Exact)]
    [InlineData(StochasticMethod.Tau)]
    public void Counts_stay_whole_and_non_negative_and_tallies_are_the_jumps_themselves(StochasticMethod method)
    {
        var model = Model.Parse(
            "compartment S = 60000, I = 10, R, V\ninfection: S -> I @ 3*S*I/60000\nI -> R @ I\nS -> V @ 2000\ntime 0..30"
        );
        var options = new StochasticOptions
        {
            Outputs = "S, I, R, V, cumulative(infection) - I - R, incidence(S -> V)",
            Runs = 10,
            Method = method,
        };
        var rows = new StochasticSimulation(model, options, KernelCache.ForUser()).Rows().ToList();
        Assert.All(rows, row =>
            Assert.True(
                row[2..6].All(count => count >= 0 && double.IsInteger(count)) && row[2..6].Sum() == 60010 && row[6] == -10
            )
        );
        Assert.All(rows.GroupBy(row => row[0]), run => Assert.Equal(run.Last()[5], run.Sum(row => row[7])));
    }

    [Fact]
    public void Strata_and_equations_give_the_same_process()
    {
        var alive = Math.Exp(-1);
        const string Groups =
            "index g = a, b\ncompartment X[g] = 25\nfor i in g {\nloss[i]: X[i] -> 0 @ X[i]\nfor j in g { X[i] -> X[j] @ X[i] }\n}\ntime 0..1";
        AssertMoments(Groups, "sum(X)", 50 * alive, 50 * alive * (1 - alive));
        AssertMoments(Groups, "sum(X) + cumulative(loss[a]) + cumulative(X[b] -> 0)", 50, 0);
        AssertMoments("compartment X = 50, Y\nX' = -X\nY' = X\ntime 0..1", "50 - Y", 50 * alive, 50 * alive * (1 - alive));
    }

    [Fact]
    public void A_seed_gives_the_same_runs_on_any_number_of_threads_and_any_grid()
    {
        Run Simulate(params string[] options) =>
            Run.Epic(["simulate", Repository.PathOf("sir"), "--stochastic", "--runs", "70", .. options]);

        var one = Simulate("--seed", "7", "--threads", "1");
        Assert.Equal("run,t,S,I,R", one.Header);
        Assert.Equal(one.Output, Simulate("--seed", "7", "--threads", "5").Output);
        Assert.Equal(one.Rows.Where(row => row[1] % 7 == 0), Simulate("--seed", "7", "--every", "7").Rows);
        Assert.NotEqual(one.Output, Simulate("--seed", "8").Output);

        var summary = Simulate("--seed", "7", "--output", "R", "--quantiles", "0,1");
        var finals = one.Rows.Where(row => row[1] == 14).Select(row => row[4]).ToList();
        Assert.Equal("t,mean(R),sd(R),q0(R),q100(R)", summary.Header);
        Close.To([finals.Average(), finals.Min(), finals.Max()], [summary.Rows[^1][1], .. summary.Rows[^1][3..]]);
    }

    // One case of an SIR or SEIR dies out with probability 1/R0. For host and vector, see Bartlett (1964). With shedding, a case
    // leaves a geometric number of doses, each of which infects a geometric number: q = 1/(1 + 2(1 − 1/(2 − q))).
    [Theory]
    [InlineData("compartment S = 1e5, I = 1, R\nS -> I @ 2.5*S*I/100001\nI -> R @ I", 0.4)]
    [InlineData("compartment S = 99998, E = 2, I, R\nS -> E @ 2*S*I/1e5\nE -> I @ E\nI -> R @ I", 0.25)]
    [InlineData(
        "compartment S = 99999, I = 1, U = 1e5, W\nS -> I @ 3*S*W/1e5\nI -> S @ I\nU -> W @ 2*U*I/1e5\nW -> U @ W",
        4.0 / 9
    )]
    [InlineData("compartment S = 99999, I = 1, R, W\nS -> I @ S*W/1e5\nI -> R @ I\n0 -> W @ 2*I\nW -> 0 @ W", 2.0 / 3)]
    [InlineData("compartment S = 9999, I = 1, R\nS -> I @ 0.7*S*I/1e4\nI -> R @ I", 1)]
    public void Early_extinction_matches_the_branching_process(string model, double probability)
    {
        var extinction = EarlyExtinction.Of(
            Model.Parse(model + "\ntime 0..20"),
            new StochasticOptions { Runs = Runs },
            cache: KernelCache.ForUser()
        );
        Close.To(probability, extinction.Branching, 1e-4);
        Close.To(probability, extinction.Simulated.Value, 0, 4 * Math.Sqrt(probability * (1 - probability) / Runs));
    }

    [Theory]
    [InlineData("compartment S = 0.99, I = 0.01\nS -> I @ S*I", "proportions")]
    [InlineData("compartment X = 20\n0 -> X @ X*(1 - X/10)", "is negative at t = 0")]
    [InlineData("compartment X = 20\n0 -> X @ X", "too large to count")]
    [InlineData("compartment X = 20\nX -> 0 @ X\nat 1 { X = X - 100 }", "becomes negative")]
    public void What_cannot_be_run_at_random_says_why(string model, string reason)
    {
        var run = Run.On(model, "simulate", "--stochastic");
        Assert.Equal(1, run.ExitCode);
        Assert.Contains(reason, run.Error);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.3)]
    [InlineData(9.9)]
    [InlineData(10)]
    [InlineData(400)]
    [InlineData(1e9)]
    public void Draws_follow_their_distributions(double poissonMean)
    {
        const int Count = 200_000;
        var random = new RandomStream();
        random.Restart(seed: 1, number: 0);
        var draws = Enumerable
            .Range(0, Count)
            .Select(_ => poissonMean == 0 ? random.Exponential() : random.Poisson(poissonMean))
            .Order()
            .ToList();
        double Cdf(double x) =>
            poissonMean == 0 ? 1 - Math.Exp(-x)
            : poissonMean > 1e6 ? Normal.CDF(poissonMean, Math.Sqrt(poissonMean), x)
            : Poisson.CDF(poissonMean, x);

        foreach (var x in new[] { 0.001, 0.05, 0.3, 0.5, 0.8, 0.99, 0.9998 }.Select(level => draws[(int)(level * Count)]))
        {
            Close.To(Cdf(x), draws.Count(draw => draw <= x) / (double)Count, 0, 4 * Math.Sqrt(Cdf(x) * (1 - Cdf(x)) / Count));
        }
    }

    private static RunSpread Spread(Model model, string output, StochasticMethod method, int runs) =>
        new StochasticSimulation(
            model,
            new StochasticOptions
            {
                Outputs = output,
                Every = 1e6,
                Runs = runs,
                Method = method,
            },
            KernelCache.ForUser()
        ).Spread();

    // Within four standard errors. The mean of leaps may also be off by 2 parts in 10,000.
    private static void AssertMoments(
        string model,
        string output,
        double mean,
        double variance,
        StochasticMethod method = StochasticMethod.Exact,
        int runs = Runs
    )
    {
        var spread = Spread(Model.Parse(model), output, method, runs);
        Close.To(mean, spread.Mean(0, 1), method == StochasticMethod.Exact ? 0 : 2e-4, 4 * Math.Sqrt(variance / runs));
        Close.To(variance, Math.Pow(spread.StandardDeviation(0, 1), 2), 4 * Math.Sqrt(2.5 / runs));
    }
}
