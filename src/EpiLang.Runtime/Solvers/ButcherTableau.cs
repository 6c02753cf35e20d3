namespace EpiLang.Runtime;

/// <summary>
/// An explicit Runge–Kutta method whose last stage is the slope at the end of the step, and so the first of the next.
/// Both the general solver and the generated steppers are driven by these tables.
/// </summary>
/// <param name="Order">The order of the solution.</param>
/// <param name="StabilityLimit">The largest step that is stable for y' = -y.</param>
/// <param name="Rows">For each stage after the first, the weights of the earlier ones. The last row gives the solution.</param>
/// <param name="Errors">The weights of the error estimate, and of a coarser one if there is one; none for a fixed step.</param>
/// <param name="DenseRows">The rows of further stages that only the dense output needs.</param>
/// <param name="Bulges">The weights of each term that the dense output adds to the cubic Hermite interpolant.</param>
internal sealed record ButcherTableau(
    int Order,
    double StabilityLimit,
    double[][] Rows,
    double[][] Errors,
    double[][] DenseRows,
    double[][] Bulges
)
{
    /// <summary>Kutta (1901).</summary>
    public static ButcherTableau Classical { get; } =
        new(
            Order: 4,
            StabilityLimit: 2.78,
            Rows:
            [
                [1.0 / 2],
                [0, 1.0 / 2],
                [0, 0, 1],
                [1.0 / 6, 1.0 / 3, 1.0 / 3, 1.0 / 6],
            ],
            Errors: [],
            DenseRows: [],
            Bulges: []
        );

    /// <summary>Dormand and Prince (1980), with the dense output of Hairer, Nørsett and Wanner, Solving ODEs I, II.6.</summary>
    public static ButcherTableau DormandPrince { get; } =
        new(
            Order: 5,
            StabilityLimit: 3.3,
            Rows:
            [
                [1.0 / 5],
                [3.0 / 40, 9.0 / 40],
                [44.0 / 45, -56.0 / 15, 32.0 / 9],
                [19372.0 / 6561, -25360.0 / 2187, 64448.0 / 6561, -212.0 / 729],
                [9017.0 / 3168, -355.0 / 33, 46732.0 / 5247, 49.0 / 176, -5103.0 / 18656],
                [35.0 / 384, 0, 500.0 / 1113, 125.0 / 192, -2187.0 / 6784, 11.0 / 84],
            ],
            Errors:
            [
                [71.0 / 57600, 0, -71.0 / 16695, 71.0 / 1920, -17253.0 / 339200, 22.0 / 525, -1.0 / 40],
            ],
            DenseRows: [],
            Bulges:
            [
                [
                    -12715105075.0 / 11282082432,
                    0,
                    87487479700.0 / 32700410799,
                    -10690763975.0 / 1880347072,
                    701980252875.0 / 199316789632,
                    -1453857185.0 / 822651844,
                    69997945.0 / 29380423,
                ],
            ]
        );

    /// <summary>
    /// For each row, those of the dense output too, the fraction of the step at which its stage is taken: the sum of its weights.
    /// </summary>
    public double[] Nodes { get; } = NodesOf([.. Rows, .. DenseRows]);

    public int Stages => Rows.Length + 1;

    /// <summary>
    /// The table of an explicit method. <see cref="SolverMethod.Auto"/> gives the one that only a fused stepper can use.
    /// </summary>
    public static ButcherTableau Of(SolverMethod method) =>
        method switch
        {
            SolverMethod.Auto => Verner7.Tableau,
            SolverMethod.Rk4 => Classical,
            SolverMethod.Dopri5 => DormandPrince,
            SolverMethod.Dop853 => Dop853.Tableau,
            _ => throw new ArgumentOutOfRangeException(nameof(method), method, "The method is not an explicit one."),
        };

    private static double[] NodesOf(double[][] rows)
    {
        var nodes = new double[rows.Length];
        for (var i = 0; i < rows.Length; i++)
        {
            var sum = 0.0;
            foreach (var weight in rows[i])
            {
                sum += weight;
            }

            // A stage at the end of the step must be there exactly, whatever the rounding.
            nodes[i] = Math.Abs(sum - 1) < 1e-14 ? 1 : sum;
        }

        return nodes;
    }
}
