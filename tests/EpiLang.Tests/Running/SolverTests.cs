using EpiLang.Runtime;

namespace EpiLang.Tests.Running;

public class SolverTests
{
    // y' = y*(1 - y)*cos(t), whose solution from 0.1 is known.
    private static readonly OdeSystem Logistic = new(
        1,
        (t, y, dy) => dy[0] = y[0] * (1 - y[0]) * Math.Cos(t),
        (t, y, j) => j[0] = (1 - 2 * y[0]) * Math.Cos(t)
    );

    [Theory]
    [InlineData(SolverMethod.Rk4, 4, 3, 32)]
    [InlineData(SolverMethod.Dopri5, 5, 4, 32)]
    [InlineData(SolverMethod.Dop853, 8, 7, 8)]
    [InlineData(SolverMethod.Stiff, 5, 4, 16)]
    public void Each_method_and_its_dense_output_have_their_order(SolverMethod method, int order, int denseOrder, int fewest)
    {
        (double Global, double Dense) Errors(int steps)
        {
            var (h, middle, options) = (2.0 / steps, new double[1], new SolverOptions { Method = method });
            var chooser = new MethodChooser(Logistic.Kernel, [], new Tolerances(Logistic.Kernel, options), options);
            chooser.Restart();
            var stepper = chooser.Current;
            stepper.Reset(0, [Exact(0)]);
            for (var i = 0; i < steps; i++)
            {
                stepper.MoveOn(i * h);
                stepper.Attempt(h);
            }

            var global = stepper.End[0] - Exact(2);
            stepper.Reset(1, [Exact(1)]);
            stepper.MoveOn(1);
            stepper.Attempt(h);
            stepper.Interpolate(1 + 0.3 * h, middle);
            return (global, middle[0] - Exact(1 + 0.3 * h));
        }

        var (coarse, fine) = (Errors(fewest), Errors(2 * fewest));
        Assert.InRange(Math.Log2(coarse.Global / fine.Global), order - 0.4, order + 1);
        Assert.InRange(Math.Log2(coarse.Dense / fine.Dense), denseOrder + 0.6, denseOrder + 2);
    }

    [Theory]
    [InlineData(1e-4)]
    [InlineData(1e-8)]
    [InlineData(1e-12)]
    public void The_error_follows_the_tolerance(double tolerance)
    {
        var integrator = new Integrator(
            Logistic,
            [0.1],
            0,
            20,
            new SolverOptions { RelativeTolerance = tolerance, AbsoluteTolerance = tolerance / 100 }
        );
        var state = new double[1];
        for (var t = 0.0; t <= 20; t += 0.37)
        {
            integrator.StateAt(t, state);
            Close.To(Exact(t), state[0], 50 * tolerance);
        }
    }

    [Fact]
    public void Stepping_allocates_nothing()
    {
        var (integrator, state) = (new Integrator(Logistic, [0.1], 0, 100), new double[1]);
        new Integrator(Logistic, [0.1], 0, 100).StateAt(99, state);
        integrator.StateAt(1, state);
        var before = GC.GetAllocatedBytesForCurrentThread();
        integrator.StateAt(100, state);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    [Theory]
    [InlineData(0, 1, 0.1, "0 0.1 0.2 0.3 0.4 0.5 0.6 0.7 0.8 0.9 1")]
    [InlineData(2, 9, 3.0, "2 5 8 9")]
    [InlineData(0, 0.3, 0.1, "0 0.1 0.2 0.3")]
    [InlineData(0, 10, null, "0 1 2 3 4 5 6 7 8 9 10")]
    [InlineData(0, 0.1, null, "0 0.01 0.02 0.03 0.04 0.05 0.06 0.07 0.08 0.09 0.1")]
    [InlineData(5, 5, null, "5")]
    public void Output_times_are_tidy_and_reach_the_end(double start, double end, double? every, string expected)
    {
        var grid = new TimeGrid(start, end, every);
        Assert.Equal(expected, string.Join(' ', Enumerable.Range(0, (int)grid.Count).Select(i => grid[i])));
    }

    private static double Exact(double t) => 1 / (1 + 9 * Math.Exp(-Math.Sin(t)));

    // Butcher's conditions, one for each rooted tree. They also test a pair whose error is too small for its slope to be measured.
    [Theory]
    [InlineData(SolverMethod.Rk4)]
    [InlineData(SolverMethod.Dopri5)]
    [InlineData(SolverMethod.Auto)]
    [InlineData(SolverMethod.Dop853)]
    public void Each_table_meets_the_conditions_of_its_order(SolverMethod method)
    {
        var tableau = ButcherTableau.Of(method);
        double[][] rows =
        [
            [],
            .. tableau.Rows,
        ];
        static double Dot(double[] a, double[] b) => a.Zip(b, (x, y) => x * y).Sum();

        List<(int Order, double Density, double[] Weights)> trees = [(1, 1, [.. rows.Select(_ => 1.0)])];
        for (var order = 2; order <= tableau.Order; order++)
        {
            // A tree is a smaller one with one more branch at its root.
            var grown =
                from stock in trees
                from branch in trees
                where stock.Order + branch.Order == order
                let weights = stock.Weights.Select((weight, i) => weight * Dot(rows[i], branch.Weights)).ToArray()
                select (order, stock.Density / stock.Order * order * branch.Density, weights);
            trees.AddRange([.. grown]);
        }

        Assert.All(trees, tree => Close.To(1 / tree.Density, Dot(rows[^1], tree.Weights), 0, 1e-13));
        var lower = trees.Where(tree => tree.Order < Math.Min(tableau.Order, method == SolverMethod.Dop853 ? 6 : 9));
        Assert.All(tableau.Errors.Take(1), errors => Assert.All(lower, tree => Close.To(0, Dot(errors, tree.Weights), 0, 1e-13)));
    }
}
