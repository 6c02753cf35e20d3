namespace EpiLang.Runtime;

/// <summary>The choice of step sizes, after Hairer, Nørsett and Wanner, Solving ODEs I, II.4.</summary>
internal static class StepControl
{
    public const double Safety = 0.9;
    public const double SmallestFactor = 0.2;
    public const double LargestFactor = 10;

    /// <summary>What to multiply the step by, given the error relative to the tolerance. An error of NaN shrinks it.</summary>
    public static double Factor(double error, int order) =>
        double.IsNaN(error) ? SmallestFactor : Math.Clamp(Safety * Math.Pow(error, -1.0 / order), SmallestFactor, LargestFactor);

    /// <summary>A first step over which the state changes by about a hundredth. The controller corrects it at once.</summary>
    public static double FirstStep(
        ReadOnlySpan<double> state,
        ReadOnlySpan<double> slope,
        double start,
        double end,
        SolverOptions options
    )
    {
        double size = 0,
            speed = 0;
        for (var i = 0; i < state.Length; i++)
        {
            size = Math.Max(size, Math.Abs(state[i]) + options.AbsoluteTolerance);
            speed = Math.Max(speed, Math.Abs(slope[i]));
        }

        var span = end - start;
        var shortest = Math.Max(1e-9 * span, 1e-14 * Math.Abs(start));
        return Math.Max(Math.Min(0.01 * size / speed, 1e-3 * span), shortest);
    }

    /// <summary>Whether a time is the end of the span, but for rounding.</summary>
    public static bool HasArrived(double t, double end) => end - t <= 1e-15 * Math.Abs(end);

    public static bool AllFinite(ReadOnlySpan<double> values)
    {
        foreach (var value in values)
        {
            if (!double.IsFinite(value))
            {
                return false;
            }
        }

        return true;
    }
}
