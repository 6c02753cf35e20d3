namespace EpiLang.Runtime;

/// <summary>
/// Tells a compartment that has really gone negative from one that rounding and the tolerance have taken just below zero.
/// </summary>
internal sealed class SignWatch(ModelKernel kernel, SolverOptions options)
{
    /// <summary>How many absolute tolerances below zero a compartment may always be.</summary>
    public const double Leeway = 1000;

    // The largest value of each compartment so far; infinity for one that is not watched.
    private readonly double[] peaks = new double[kernel.CompartmentNames.Count];
    private readonly int[] signed = [.. kernel.SignedCompartments];
    private readonly double share = Math.Max(1e-6, 100 * options.RelativeTolerance);
    private double floor;

    public void Start(ReadOnlySpan<double> initial)
    {
        floor = Leeway * options.AbsoluteTolerance;
        for (var i = 0; i < peaks.Length; i++)
        {
            peaks[i] = initial[i] < 0 || options.AllowNegative ? double.PositiveInfinity : initial[i];
            floor = Math.Max(floor, 1e-10 * initial[i]);
        }

        foreach (var i in signed)
        {
            peaks[i] = double.PositiveInfinity;
        }
    }

    /// <summary>Whether a compartment that is watched has used up its <see cref="Leeway"/>, and may be on its way further down.</summary>
    public bool IsInDoubt(ReadOnlySpan<double> state)
    {
        for (var i = 0; i < peaks.Length; i++)
        {
            if (state[i] < -Leeway * options.AbsoluteTolerance && double.IsFinite(peaks[i]))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The position of a compartment that is really negative, or -1.</summary>
    public int FindNegative(ReadOnlySpan<double> state)
    {
        for (var i = 0; i < peaks.Length; i++)
        {
            peaks[i] = state[i] > peaks[i] ? state[i] : peaks[i];
            if (state[i] < -floor - share * peaks[i])
            {
                return i;
            }
        }

        return -1;
    }
}
