namespace EpiLang.Runtime;

/// <summary>
/// The part of one solve that changes only at stops: the parameters, the modes, and what the kernel prepares from them.
/// </summary>
internal sealed class Regime
{
    private const int MostRounds = 100;

    private readonly ModelKernel kernel;
    private readonly IReadOnlyList<TimeSeries> inputs;
    private readonly EventRunner events;
    private readonly double[] parameters;
    private readonly int ownCount;
    private double nextKnot;

    public Regime(ModelKernel kernel, IReadOnlyList<TimeSeries> inputs, Chance? chance = null)
    {
        var description = kernel.Discontinuities;
        (this.kernel, this.inputs, ownCount) = (kernel, inputs, kernel.ParameterNames.Count);
        var (onTime, onState) = (SwitchSet.KindsOf(description.TimeSwitches), SwitchSet.KindsOf(description.StateSwitches));
        var firstMode = ownCount + 3 * inputs.Count;
        parameters = new double[firstMode + onTime.Length + onState.Length];
        TimeSwitches = new SwitchSet(onTime, parameters.AsMemory(firstMode, onTime.Length));
        StateSwitches = new SwitchSet(onState, parameters.AsMemory(firstMode + onTime.Length));
        Constants = new double[kernel.ConstantCount];
        events = new EventRunner(kernel, parameters, Constants, TimeSwitches, chance);
        IsSmooth = parameters.Length == ownCount;
        SampleTime = (t, values) => kernel.TimeSwitches(t, [], Constants, values);
    }

    public double[] Constants { get; }

    public SwitchSet TimeSwitches { get; }

    public SwitchSet StateSwitches { get; }

    public bool IsSmooth { get; }

    public ReadOnlySpan<double> Parameters => parameters.AsSpan(0, ownCount);

    /// <summary>The position of the switch that changed last, those on time counting first.</summary>
    public int LastChanged { get; private set; }

    private SwitchSampler SampleTime { get; }

    public void Load(ReadOnlySpan<double> own, double t)
    {
        own.CopyTo(parameters);
        parameters.AsSpan(ownCount).Clear();
        UpdateInputs(t);
        kernel.Prepare(parameters, Constants);
    }

    /// <summary>
    /// Begins a solve. A condition that already holds has not turned true, but an event due at this very time happens.
    /// </summary>
    public bool Start(ReadOnlySpan<double> own, double t, Span<double> state)
    {
        Load(own, t);
        if (IsSmooth)
        {
            return true;
        }

        Settle(t, state);
        events.Start(t, state);
        return Cross(t, state);
    }

    /// <summary>
    /// Passes a stop: updates the modes and runs the events that are due. False if they set each other off without end.
    /// </summary>
    public bool Cross(double t, Span<double> state)
    {
        for (var round = 0; round < MostRounds + events.Count; round++)
        {
            Settle(t, state);
            if (!events.RunNext(t, state))
            {
                return true;
            }

            kernel.Prepare(parameters, Constants);
        }

        return false;
    }

    /// <summary>
    /// Brings the inputs and the modes into line with a time and a state. One switch's value may use another's mode.
    /// </summary>
    public void Settle(double t, ReadOnlySpan<double> state)
    {
        var isStale = UpdateInputs(t);
        for (var round = 0; round < MostRounds && !IsSmooth && (isStale || round == 0); round++)
        {
            if (isStale)
            {
                kernel.Prepare(parameters, Constants);
            }

            kernel.TimeSwitches(t, state, Constants, TimeSwitches.Values);
            kernel.StateSwitches(t, state, Constants, StateSwitches.Values);
            var (onTime, onState) = (TimeSwitches.Update(), StateSwitches.Update());
            LastChanged =
                onState >= 0 ? TimeSwitches.Count + onState
                : onTime >= 0 && round == 0 ? onTime
                : LastChanged;
            isStale = onTime >= 0 || onState >= 0;
        }
    }

    /// <summary>
    /// The first time after this one at which an input bends, an event repeats or a switch on time changes. If there is none
    /// by the end, it is some later time or infinity.
    /// </summary>
    public double NextStop(double t, double end)
    {
        var known = Math.Min(nextKnot, events.NextRepeat);
        return TimeSwitches.Count == 0
            ? known
            : TimeSwitches.FirstChange(SampleTime, t, Math.Min(known, end), tolerance: 0) ?? known;
    }

    /// <summary>Whether the modes of the switches on the state would still be right at a time and a state.</summary>
    public bool HoldsAt(double t, ReadOnlySpan<double> state)
    {
        if (StateSwitches.Count == 0)
        {
            return true;
        }

        kernel.StateSwitches(t, state, Constants, StateSwitches.Values);
        return StateSwitches.IsCurrent;
    }

    private bool UpdateInputs(double t)
    {
        nextKnot = double.PositiveInfinity;
        for (var i = 0; i < inputs.Count; i++)
        {
            nextKnot = Math.Min(nextKnot, inputs[i].WritePiece(t, parameters.AsSpan(ownCount + 3 * i, 3)));
        }

        return inputs.Count > 0;
    }
}
