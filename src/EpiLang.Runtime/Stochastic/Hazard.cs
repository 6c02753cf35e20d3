namespace EpiLang.Runtime;

/// <summary>
/// Finds when the next event comes while the rates change with time: the moment at which the integral of their total reaches an
/// exponential draw. Piece by piece, the total is replaced by the quartic through five of its values.
/// </summary>
internal sealed class Hazard(Channels channels)
{
    private const int Degree = 4;

    // The error allowed in the integral over one piece, which is also one in the probability of an event there.
    private const double Tolerance = 1e-8;

    private readonly double[] samples = new double[Degree + 1];
    private readonly double[] coefficients = new double[Degree + 1];

    /// <summary>Returns infinity if the draw is not reached by the end.</summary>
    /// <param name="t">The start.</param>
    /// <param name="end">The end.</param>
    /// <param name="draw">The integral to reach.</param>
    /// <param name="longest">The longest piece.</param>
    public double TimeOf(double t, double end, double draw, double longest)
    {
        samples[0] = channels.Evaluate(t, channels.Counts);
        for (var length = Math.Min(longest, 1.25 * draw / samples[0]); t < end;)
        {
            var next = Math.Min(Math.Max(t + length, Math.BitIncrement(t)), end);
            var spacing = (next - t) / Degree;
            if (!Fit(t, spacing) && length > 1e-9 * longest)
            {
                length = (next - t) / 2;
                continue;
            }

            if (spacing * Integral(Degree) > draw)
            {
                return t + spacing * Solve(draw / spacing);
            }

            (draw, t, samples[0]) = (draw - spacing * Integral(Degree), next, samples[Degree]);
            length = Math.Min(Math.Min(longest, 2 * length), 1.25 * draw / samples[0]);
        }

        return double.PositiveInfinity;
    }

    // Newton's forward differences, as powers of the number of spacings. The last one says whether the piece is short enough.
    private bool Fit(double t, double spacing)
    {
        var f = samples;
        for (var i = 1; i <= Degree; i++)
        {
            f[i] = channels.Evaluate(t + i * spacing, channels.Counts);
        }

        var (first, second) = (f[1] - f[0], f[2] - 2 * f[1] + f[0]);
        var (third, fourth) = (f[3] - 3 * f[2] + 3 * f[1] - f[0], f[4] - 4 * f[3] + 6 * f[2] - 4 * f[1] + f[0]);
        coefficients[0] = f[0];
        coefficients[1] = first - second / 2 + third / 3 - fourth / 4;
        coefficients[2] = second / 2 - third / 2 + 11 * fourth / 24;
        coefficients[3] = third / 6 - fourth / 4;
        coefficients[4] = fourth / 24;
        return spacing * Math.Abs(fourth) / 45 <= Tolerance;
    }

    private double Integral(double s) =>
        s
        * (
            coefficients[0]
            + s * (coefficients[1] / 2 + s * (coefficients[2] / 3 + s * (coefficients[3] / 4 + s * coefficients[4] / 5)))
        );

    // Newton's method, kept within a bracket.
    private double Solve(double integral)
    {
        var (low, high, s) = (0.0, (double)Degree, Degree * integral / Integral(Degree));
        for (var round = 0; round < 60 && Integral(s) - integral is var excess && Math.Abs(excess) > 1e-12 * integral; round++)
        {
            (low, high) = excess < 0 ? (s, high) : (low, s);
            s -=
                excess
                / (coefficients[0] + s * (coefficients[1] + s * (coefficients[2] + s * (coefficients[3] + s * coefficients[4]))));
            s = s > low && s < high ? s : (low + high) / 2;
        }

        return s;
    }
}
