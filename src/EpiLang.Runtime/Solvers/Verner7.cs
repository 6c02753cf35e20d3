namespace EpiLang.Runtime;

/// <summary>
/// Verner's "most efficient" pair of orders 7 and 6 (Numerical Algorithms 53, 2010). A step takes two thirds of the arithmetic
/// of <see cref="Dop853"/>. It has no dense output here, so only fused steppers use it.
/// </summary>
internal static class Verner7
{
    // The difference is the error of the solution of order 6, and that of order 7 is kept. With this factor, a tolerance gives
    // about the same achieved error as it does with the pair of orders 5 and 4 on the benchmark's problems.
    private const double Calibration = 0.2;

    private static readonly double[] Difference =
    [
        0.002547011879931045, 0, 0, -0.00965839487279575, 0.04206470975639691, -0.0666822437469301, 0.2650097464621281,
        -0.29430311714032503, 0.08131747232495111, -0.02029518466335628, 0,
    ];

    public static ButcherTableau Tableau { get; } =
        new(
            Order: 7,
            StabilityLimit: 4.6,
            Rows:
            [
                [0.005],
                [-1.07679012345679, 1.185679012345679],
                [0.04083333333333333, 0, 0.1225],
                [0.6389139236255726, 0, -2.455672638223657, 2.272258714598084],
                [-2.6615773750187572, 0, 10.804513886456137, -8.3539146573962, 0.820487594956657],
                [6.067741434696772, 0, -24.711273635911088, 20.427517930788895, -1.9061579788166472, 1.006172249242068],
                [
                    12.054670076253203, 0, -49.75478495046899, 41.142888638604674, -4.461760149974004, 2.042334822239175,
                    -0.09834843665406107,
                ],
                [
                    10.138146522881808, 0, -42.6411360317175, 35.76384003992257, -4.3480228403929075, 2.0098622683770357,
                    0.3487490460338272, -0.27143900510483127,
                ],
                [
                    -45.030072034298676, 0, 187.3272437654589, -154.02882369350186, 18.56465306347536, -7.141809679295079,
                    1.3088085781613787, 0, 0,
                ],
                [
                    0.04715561848627222, 0, 0, 0.25750564298434153, 0.26216653977412624, 0.15216092656738558,
                    0.4939969170032485, -0.29430311714032503, 0.08131747232495111, 0,
                ],
            ],
            Errors: [Array.ConvertAll(Difference, weight => weight * Calibration)],
            DenseRows: [],
            Bulges: []
        );
}
