namespace EpiLang.Runtime;

/// <summary>
/// The equations of a compiled model; generated code derives from it. A kernel holds no values and no state, so one
/// instance serves every parameter set and every thread.
/// </summary>
public abstract class ModelKernel
{
    /// <summary>The names of the compartments, in the order of the state.</summary>
    public abstract IReadOnlyList<string> CompartmentNames { get; }

    /// <summary>The names of the parameters, in the order that <see cref="Prepare"/> takes them.</summary>
    public abstract IReadOnlyList<string> ParameterNames { get; }

    /// <summary>The length of the working memory: what <see cref="Prepare"/> writes, and then room for sums.</summary>
    public abstract int ConstantCount { get; }

    /// <summary>The positions of the compartments that may be negative.</summary>
    public virtual IReadOnlyList<int> SignedCompartments => [];

    /// <summary>The positions of the compartments whose size matters however small it is, since they can grow again.</summary>
    public virtual IReadOnlyList<int> RenewableCompartments => [];

    /// <summary>The model's switches, events and inputs.</summary>
    public virtual Discontinuities Discontinuities => Discontinuities.None;

    /// <summary>Works out, once for a parameter set, everything that depends on parameters alone.</summary>
    /// <param name="parameters">The model's own, and then those that <see cref="Discontinuities"/> describes.</param>
    /// <param name="constants">The working memory.</param>
    public abstract void Prepare(ReadOnlySpan<double> parameters, Span<double> constants);

    /// <summary>Writes the rate of change of each compartment.</summary>
    public abstract void Derivatives(double t, ReadOnlySpan<double> state, Span<double> constants, Span<double> derivatives);

    /// <summary>Writes the Jacobian of <see cref="Derivatives"/>, row by row.</summary>
    public abstract void Jacobian(double t, ReadOnlySpan<double> state, Span<double> constants, Span<double> jacobian);

    /// <summary>Writes the value that decides each switch on time. It does not read the state.</summary>
    public virtual void TimeSwitches(double t, ReadOnlySpan<double> state, Span<double> constants, Span<double> values) { }

    /// <summary>Writes the value that decides each switch on the state.</summary>
    public virtual void StateSwitches(double t, ReadOnlySpan<double> state, Span<double> constants, Span<double> values) { }

    /// <summary>Writes what each event would assign to each of its targets, one event after another.</summary>
    public virtual void EventValues(double t, ReadOnlySpan<double> state, Span<double> constants, Span<double> values) { }

    /// <summary>Writes the rate of each flow, if the model was compiled for stochastic runs.</summary>
    public virtual void Propensities(double t, ReadOnlySpan<double> state, Span<double> constants, Span<double> values) { }

    /// <summary>
    /// Fires events until the next would come after an end, or the draws run out, and returns how many draws it used. It returns the
    /// complement of that if it cannot go on: at a rate that is negative or not finite, or at once if the model has no such loop.
    /// </summary>
    /// <param name="time">The time of the last event.</param>
    /// <param name="end">The end.</param>
    /// <param name="draws">For each event, an exponential and then a uniform random number.</param>
    /// <param name="state">The counts.</param>
    /// <param name="constants">The working memory.</param>
    /// <param name="firings">How often each flow has fired.</param>
    public virtual int Jump(
        ref double time,
        double end,
        ReadOnlySpan<double> draws,
        Span<double> state,
        Span<double> constants,
        Span<double> firings
    ) => ~0;

    /// <summary>The equations with one set of parameter values, and a series for each input.</summary>
    public virtual OdeSystem Bind(ReadOnlySpan<double> parameters, IReadOnlyList<TimeSeries>? inputs = null) =>
        new(this, parameters, inputs ?? []);

    /// <summary>The positions in some ranges, each of which is given by its first position and its length.</summary>
    protected static int[] Ranges(int[] firstsAndLengths)
    {
        var positions = new List<int>();
        for (var i = 0; i < firstsAndLengths.Length; i += 2)
        {
            for (var offset = 0; offset < firstsAndLengths[i + 1]; offset++)
            {
                positions.Add(firstsAndLengths[i] + offset);
            }
        }

        return [.. positions];
    }
}
