namespace EpiLang.Runtime;

/// <summary>
/// Evenly spaced numbers, each rounded only once. The origin and the step are read as the fractions that they stand for, so three
/// steps of 0.1 give 0.3, and six of 1/12 give the same number as five of 0.1.
/// </summary>
internal readonly struct Progression
{
    private const double LargestDenominator = 10_000;
    private const double Rounding = 5e-16;
    private const double LargestWhole = 1e15;

    // All over one denominator.
    private readonly double origin;
    private readonly double step;
    private readonly double denominator;

    public Progression(double origin, double step)
    {
        var (first, gap) = (FractionOf(origin), FractionOf(step));
        denominator = first.Below / CommonDivisor(first.Below, gap.Below) * gap.Below;
        (this.origin, this.step) = (first.Above * (denominator / first.Below), gap.Above * (denominator / gap.Below));
    }

    public double this[double index] => (origin + index * step) / denominator;

    private static double CommonDivisor(double a, double b) => b == 0 ? a : CommonDivisor(b, a % b);

    // A simple fraction, or else a decimal, or else the number itself.
    private static (double Above, double Below) FractionOf(double value)
    {
        var (rest, below, before) = (Math.Abs(value), 1.0, 0.0);
        while (below <= LargestDenominator)
        {
            if (Math.Abs(Math.Round(value * below) / below - value) <= Rounding * Math.Abs(value))
            {
                return (Math.Round(value * below), below);
            }

            // The next denominator of the continued fraction.
            rest = 1 / (rest - Math.Floor(rest));
            (below, before) = (Math.Floor(rest) * below + before, below);
        }

        for (below = 10; below <= LargestWhole && Math.Abs(value * below) < LargestWhole; below *= 10)
        {
            if (Math.Round(value * below) / below == value)
            {
                return (Math.Round(value * below), below);
            }
        }

        return (value, 1);
    }
}
