using EpiLang.Runtime;

namespace EpiLang.Tests.Running;

public class SolverTests
{
    // y' = y*(1 - y)*cos(t), whose solution from 0.1 is known.
    private static readonly OdeSystem Logistic = new(1, (t, y, dy) => dy[0] = y[0] * (1 - y[0]) * Math.Cos(t), (t, y, j) => j[0] = (1 - 2 * y[0]) * Math.Cos(t));

    [Theory]
    [InlineData("Classical", 4, 3)]
    [InlineData("DormandPrince", 5, 4)]
    public void Each_method_and_its_dense_output_have_their_order(string name, int order, int denseOrder)
    {
        var tableau = (ButcherTableau)typeof(ButcherTableau).GetProperty(name).GetValue(null);
        (double Global, double Dense) Errors(int steps)
        {
            var (stages, h, middle) = (new RungeKuttaStages(tableau, 1), 2.0 / steps, new double[1]);
            stages.Reset(Logistic.RightHandSide, 0, [Exact(0)]);
            for (var i = 0; i < steps; i++)
            {
                stages.MoveOn();
                stages.Attempt(Logistic.RightHandSide, i * h, h);
            }

            var global = stages.End[0] - Exact(2);
            stages.Reset(Logistic.RightHandSide, 1, [Exact(1)]);
            stages.MoveOn();
            stages.Attempt(Logistic.RightHandSide, 1, h);
            stages.Interpolate(0.3, middle);
            return (global, middle[0] - Exact(1 + 0.3 * h));
        }

        var (coarse, fine) = (Errors(32), Errors(64));
        Assert.InRange(Math.Log2(coarse.Global / fine.Global), order - 0.25, order + 0.25);
        Assert.InRange(Math.Log2(coarse.Dense / fine.Dense), denseOrder + 0.75, denseOrder + 1.25);
    }

    [Theory]
    [InlineData(1e-4)]
    [InlineData(1e-8)]
    [InlineData(1e-12)]
    public void The_error_follows_the_tolerance(double tolerance)
    {
        var integrator = new Integrator(Logistic, [0.1], 0, 20, new SolverOptions { RelativeTolerance = tolerance, AbsoluteTolerance = tolerance / 100 });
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
}
