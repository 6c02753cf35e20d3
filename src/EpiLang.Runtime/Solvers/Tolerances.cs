namespace EpiLang.Runtime;

/// <summary>
/// The error that each compartment may have in a step: a share of its size, plus an absolute tolerance of its own. Unless the
/// options give one, that is next to nothing for a renewable compartment, whose size decides when it grows again.
/// </summary>
/// <remarks>
/// One that is filled through a long chain rises from 0 as a high power of the time, which no step follows to a relative accuracy.
/// Its early errors are soon outgrown, so it has a larger tolerance until a step first finds it changing gently.
/// </remarks>
internal sealed class Tolerances
{
    /// <summary>The least absolute tolerance. Its reciprocal is still finite.</summary>
    public const double Least = 1e-307;

    /// <summary>A compartment that grows by less than this factor in a step changes gently.</summary>
    public const double GentleGrowth = 1.25;

    // A compartment that is kept from underflow is put back to this multiple of the level at which that would begin.
    private const double Trace = 100;

    private readonly ModelKernel kernel;
    private readonly int[] renewable;
    private readonly double usual;
    private readonly double[] probe;
    private readonly double[] probeSlope;

    public Tolerances(ModelKernel kernel, SolverOptions options)
    {
        var dimension = kernel.CompartmentNames.Count;
        (this.kernel, Relative, usual) = (kernel, options.RelativeTolerance, options.AbsoluteTolerance);
        renewable = options.KeepsRelativeAccuracyOf(kernel) ? [.. kernel.RenewableCompartments] : [];
        (Absolute, Lasting) = (new double[dimension], new double[dimension]);
        (probe, probeSlope) = (new double[dimension], new double[dimension]);
        for (var i = 0; i < dimension; i++)
        {
            Absolute[i] = Lasting[i] = usual;
        }
    }

    public double Relative { get; }

    public bool HasRenewable => renewable.Length > 0;

    /// <inheritdoc cref="Integrator.HasLostAccuracy"/>
    public bool HasLostAccuracy { get; private set; }

    /// <summary>The absolute tolerance of each compartment now.</summary>
    public double[] Absolute { get; }

    /// <summary>What it becomes once the compartment changes gently.</summary>
    public double[] Lasting { get; }

    public double Of(int compartment, double start, double end) =>
        Absolute[compartment] + Relative * Math.Max(Math.Abs(start), Math.Abs(end));

    public void Restart()
    {
        HasLostAccuracy = false;
        foreach (var i in renewable)
        {
            Absolute[i] = Lasting[i] = Least;
        }
    }

    /// <summary>Takes note of what events have changed. A level that they set is exact.</summary>
    public void Jump(ReadOnlySpan<double> before, ReadOnlySpan<double> after)
    {
        foreach (var i in renewable)
        {
            Absolute[i] = after[i] != before[i] ? Lasting[i] : Absolute[i];
        }
    }

    /// <summary>
    /// Sets the tolerances of the empty compartments at the start of a smooth stretch. Those that two steps of Euler's method fill
    /// rise gently enough for relative accuracy. The rest are held to that of the smallest compartment.
    /// </summary>
    public void BeginSegment(
        double t,
        ReadOnlySpan<double> state,
        ReadOnlySpan<double> slope,
        double step,
        Span<double> constants
    )
    {
        var isFilled = true;
        foreach (var i in renewable)
        {
            Absolute[i] = state[i] == 0 ? Lasting[i] : Absolute[i];
            isFilled &= state[i] != 0 || slope[i] != 0;
        }

        if (isFilled)
        {
            return;
        }

        for (var i = 0; i < probe.Length; i++)
        {
            probe[i] = state[i] + step * slope[i];
        }

        kernel.Derivatives(t, probe, constants, probeSlope);
        var allowed = OfSmallest(probe);
        foreach (var i in renewable)
        {
            Absolute[i] = probe[i] == 0 && probeSlope[i] == 0 ? Math.Max(allowed, Lasting[i]) : Absolute[i];
        }
    }

    /// <summary>Takes note of a step that has been accepted.</summary>
    public void Tighten(ReadOnlySpan<double> start, ReadOnlySpan<double> end)
    {
        foreach (var i in renewable)
        {
            Absolute[i] = Math.Abs(end[i]) < GentleGrowth * Math.Abs(start[i]) ? Lasting[i] : Absolute[i];
        }
    }

    /// <summary>
    /// Loosens the tolerances for a step that fails though it cannot be shorter, as one does where a large inflow sets in with a
    /// kink. Returns false if they are the usual ones already.
    /// </summary>
    public bool Loosen(ReadOnlySpan<double> start, ReadOnlySpan<double> end)
    {
        var hasChanged = false;
        foreach (var i in renewable)
        {
            var looser = Math.Min(usual, 1e3 * Of(i, start[i], end[i]));
            hasChanged |= looser > Absolute[i];
            Absolute[i] = looser > Absolute[i] ? looser : Absolute[i];
        }

        return hasChanged;
    }

    /// <summary>Gives up the relative accuracy of a compartment for the rest of the solve.</summary>
    public void Release(int compartment) => (Absolute[compartment], Lasting[compartment], HasLostAccuracy) = (usual, usual, true);

    /// <summary>Whether the compartment's tolerance is now tighter than the usual one.</summary>
    public bool IsTight(int compartment, double level) => Of(compartment, level, level) < usual;

    /// <summary>Whether some compartment has become too small for double precision to keep its relative accuracy.</summary>
    public bool HasUnderflow(ReadOnlySpan<double> start, ReadOnlySpan<double> end)
    {
        foreach (var i in renewable)
        {
            if (Of(i, start[i], end[i]) < 2 * Least)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Empties such compartments, as rounding errors must not grow into an outbreak; or else keeps a trace in them.</summary>
    public void MendUnderflow(Span<double> state, bool keepsTrace)
    {
        var level = Least / Relative;
        HasLostAccuracy = true;
        foreach (var i in renewable)
        {
            if (Math.Abs(state[i]) < level && Absolute[i] == Least)
            {
                (state[i], Absolute[i]) = keepsTrace && state[i] > 0 ? (Trace * level, Least) : (0, 0);
            }
        }

        var allowed = OfSmallest(state);
        foreach (var i in renewable)
        {
            Absolute[i] = Absolute[i] == 0 ? allowed : Absolute[i];
        }
    }

    private double OfSmallest(ReadOnlySpan<double> state)
    {
        var smallest = usual;
        foreach (var i in renewable)
        {
            smallest = state[i] == 0 ? smallest : Math.Min(smallest, Relative * Math.Abs(state[i]));
        }

        return smallest > Trace * Least ? smallest : Trace * Least;
    }
}
