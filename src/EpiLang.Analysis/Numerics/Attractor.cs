namespace EpiLang.Analysis;

/// <summary>
/// Follows a system to where it settles, by pseudo-transient continuation (Kelley and Keyes, 1998): implicit Euler steps that
/// grow into Newton's method. No step may change a variable much, so it cannot leap to an equilibrium that repels.
/// </summary>
internal static class Attractor
{
    private const int MostSteps = 4000;
    private const double LargestChange = 0.3;
    private const double Negligible = 1e-13;

    /// <summary>The state that is reached from the start, or null if the system does not settle.</summary>
    public static double[]? From(NumericSystem system, double[] start)
    {
        var x = (double[])start.Clone();
        var floor = Negligible * (Vectors.Largest(x) > 0 ? Vectors.Largest(x) : 1);
        var dt = 1e-6;
        for (var step = 0; step < MostSteps && Vectors.Largest(x) < 1e100; step++)
        {
            var (slope, jacobian) = (system.ValuesAt(x), system.JacobianAt(x));

            // Beyond this, a conserved total would drown in the rounding of a singular solve.
            var longest = Math.Min(1e-4 / Spectrum.Resolution(jacobian), 1e30);
            dt = Math.Min(dt, longest);
            var move = Spectrum.Solve(Spectrum.Square(x.Length, (i, j) => (i == j ? 1 / dt : 0) - jacobian[i, j]), slope);
            var change = Vectors.Largest(
                Vectors.Build(x.Length, i => move[i] / (Math.Abs(x[i]) + (slope[i] > 0 && x[i] == 0 ? 1e10 : 1) * floor))
            );
            var runsBackwards = Enumerable
                .Range(0, x.Length)
                .Any(i => jacobian[i, i] * dt > 1 && move[i] * slope[i] < 0 && change > 1e-3);
            if (!(change <= LargestChange) || runsBackwards)
            {
                dt /= 4;
                continue;
            }

            x = Vectors.Build(x.Length, i => x[i] + move[i]);
            if (dt == longest && change < 1e-8)
            {
                return Vectors.Build(x.Length, i => Math.Abs(x[i]) < floor ? 0 : x[i]);
            }

            dt *= change < LargestChange / 2 ? 2 : 1;
        }

        return null;
    }
}
