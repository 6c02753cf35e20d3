namespace EpiLang.Runtime;

/// <summary>
/// Integrates one system over one span, and gives the state at any ascending times within it. It stops wherever the
/// equations jump. The times asked for come from the dense output and have no effect on the steps, so a result does not
/// depend on which others are asked for. At the very time of an event, the state is that after it.
/// </summary>
public sealed class Integrator
{
    private readonly SolverOptions options;
    private readonly SlidingKernel? sliding;
    private readonly Regime regime;
    private readonly MethodChooser methods;
    private readonly SignWatch signs;
    private readonly RoundingWatch rounding;
    private readonly ProgressWatch progress;
    private readonly SwitchSampler sampleState;
    private readonly double[] current;
    private readonly double[] sampled;
    private double start;
    private double stepStart;
    private double nextStop;
    private bool mustCross;
    private bool hasUnderflow;
    private bool isChattering;
    private StopObserver? observer;
    private int problem;

    /// <summary>Prepares to integrate from <paramref name="start"/> to <paramref name="end"/>.</summary>
    /// <exception cref="SolverException">The initial state or its rates of change are not finite.</exception>
    public Integrator(OdeSystem system, ReadOnlySpan<double> initial, double start, double end, SolverOptions? options = null)
        : this(system.Kernel, system.Inputs, options ?? new SolverOptions()) => Begin(system.Parameters, initial, start, end);

    internal Integrator(ModelKernel kernel, IReadOnlyList<TimeSeries> inputs, SolverOptions options)
    {
        options.Validate();
        var dimension = kernel.CompartmentNames.Count;
        this.options = options;
        sliding = kernel.Discontinuities.StateSwitches.Count > 0 ? new SlidingKernel(kernel) : null;
        kernel = sliding ?? kernel;
        regime = new Regime(kernel, inputs);
        current = new double[dimension];
        sampled = new double[dimension];
        Tolerances = new Tolerances(kernel, options);
        methods = new MethodChooser(kernel, regime.Constants, Tolerances, options);
        (signs, rounding) = (new SignWatch(kernel, options), new RoundingWatch(Tolerances));
        progress = new ProgressWatch(options.MaxSteps);
        sampleState = (t, values) =>
        {
            Sample(t, sampled);
            kernel.StateSwitches(t, sampled, regime.Constants, values);
        };
    }

    /// <summary>How many steps have been tried, rejected ones included.</summary>
    public long Steps { get; internal set; }

    /// <summary>The parameters at the last time asked for, as events have left them.</summary>
    public ReadOnlySpan<double> Parameters => regime.Parameters;

    /// <summary>The time up to which the solution is known.</summary>
    internal double Time { get; private set; }

    internal double End { get; private set; }

    /// <summary>The size of the next step, which tells on what scale of time the solution now changes.</summary>
    public double NextStep { get; private set; }

    /// <summary>The state at <see cref="Time"/>.</summary>
    internal ReadOnlySpan<double> Current => current;

    internal ReadOnlySpan<double> Constants => regime.Constants;

    internal Tolerances Tolerances { get; }

    /// <summary>What is shown every step, if anything.</summary>
    internal TroughWatch? Troughs { get; init; }

    /// <summary>Whether some compartment has lost its relative accuracy, by underflow or in rounding errors.</summary>
    internal bool HasLostAccuracy => Tolerances.HasLostAccuracy;

    /// <summary>Whether some switch has slid along its boundary.</summary>
    internal bool HasSlid { get; private set; }

    /// <summary>The time up to which the equations are smooth, as far as can be foreseen.</summary>
    internal double SegmentEnd => Math.Min(nextStop, End);

    /// <summary>Whether a fused stepper can carry on from here. It takes only plain explicit steps.</summary>
    internal bool CanHandOver =>
        !methods.IsStiff && sliding is not { IsSliding: true } && !signs.IsInDoubt(current) && !rounding.IsInDoubt;

    // A shorter step is near the resolution of the time.
    private double ShortestStep => 1e-12 * Math.Max(Math.Abs(stepStart), 1e-6 * (End - start));

    /// <summary>Writes the state at a time that is no earlier than the last one asked for. It allocates nothing.</summary>
    /// <exception cref="SolverException">The solution cannot be continued that far.</exception>
    public void StateAt(double t, Span<double> state)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(t, stepStart);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(t, End);
        while (Time < t || (mustCross && Time == t))
        {
            CrossIfDue();
            if (Time < t)
            {
                Step();
            }
        }

        Sample(t, state);
    }

    /// <summary>Begins another problem in the same memory.</summary>
    internal void Restart(EnsembleBatch batch, int index)
    {
        (observer, problem) = (batch.Observer, index);
        if (!(batch.Start(index) <= batch.End(index)))
        {
            throw Failure(FailureKind.NoSpan);
        }

        Begin(batch.Parameters(index), batch.State(index), batch.Start(index), batch.End(index));
        observer?.Invoke(problem, Time, 0, current, Parameters);
    }

    private void Begin(ReadOnlySpan<double> parameters, ReadOnlySpan<double> initial, double start, double end)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(initial.Length, current.Length);
        ArgumentOutOfRangeException.ThrowIfLessThan(end, start);
        this.start = start;
        stepStart = start;
        Time = start;
        End = end;
        Steps = 0;
        mustCross = hasUnderflow = isChattering = HasSlid = false;
        sliding?.Restart(end - start);
        initial.CopyTo(current);
        signs.Start(initial);
        progress.Restart(start, end);
        methods.Restart();
        rounding.Restart();
        Tolerances.Restart();
        BeginSegment(regime.Start(parameters, start, current));
        NextStep = StepControl.FirstStep(current, methods.Explicit.SlopeAtEnd, start, end, options);
        Tolerances.BeginSegment(start, current, methods.Explicit.SlopeAtEnd, NextStep, regime.Constants);
    }

    /// <summary>Takes over a solution that a fused stepper has carried on within the present segment.</summary>
    internal void Resume(double t, ReadOnlySpan<double> state, double step)
    {
        (stepStart, Time) = StepControl.HasArrived(t, SegmentEnd) ? (SegmentEnd, SegmentEnd) : (t, t);
        (NextStep, mustCross) = (step > 0 && Time < SegmentEnd ? Math.Max(step, ShortestStep) : NextStep, Time == nextStop);
        state.CopyTo(current);
        CheckSigns();
        if (Time < SegmentEnd)
        {
            methods.Current.Reset(Time, current);
        }
    }

    internal void CrossIfDue()
    {
        if (!mustCross)
        {
            return;
        }

        (mustCross, stepStart) = (false, Time);
        observer?.Invoke(problem, Time, -1, current, Parameters);
        MendState();
        current.CopyTo(sampled.AsSpan());
        sliding?.IsAtStop = true;
        var eventsEnded = regime.Cross(Time, current);
        sliding?.IsAtStop = false;
        BeginSegment(eventsEnded);
        Tolerances.Jump(sampled, current);
        Tolerances.BeginSegment(Time, current, methods.Explicit.SlopeAtEnd, NextStep, regime.Constants);
        Troughs?.Observe(Time, current, regime.Constants, Tolerances, hasJumped: true);
        observer?.Invoke(problem, Time, Time < End ? 1 : 0, current, Parameters);
        CheckSigns();
    }

    /// <summary>Takes one step, which ends early if a switch on the state changes within it.</summary>
    internal void Step()
    {
        if (methods.Current is var before && Steps > 0 && stepStart < Time && methods.Reconsider((End - Time) / NextStep))
        {
            methods.Current.Reset(Time, before.End);
        }

        if (sliding is { IsSliding: true })
        {
            sliding.Project(Time, current);
            methods.Current.Reset(Time, current);
        }

        methods.Current.MoveOn(stepStart = Time);
        Time = options.Method == SolverMethod.Rk4 ? TakeFixedStep() : TakeAdaptiveStep();
        methods.Current.End.CopyTo(current.AsSpan());
        var hasSwitched = regime.StateSwitches.Count > 0 && StopAtSwitch();
        hasUnderflow = Tolerances.HasUnderflow(methods.Current.Start, current);
        mustCross = hasSwitched || Time == nextStop || hasUnderflow;
        Troughs?.Observe(Time, current, regime.Constants, Tolerances, hasJumped: false);
        CheckSigns();
    }

    private bool StopAtSwitch()
    {
        var length = Time - stepStart;
        if (regime.StateSwitches.FirstChange(sampleState, stepStart, Time, 1e-12 * length) is not { } t)
        {
            return false;
        }

        Sample(t, current);
        (Time, isChattering) = (t, t - stepStart < 1e-6 * length + ShortestStep);
        if (progress.IsEndlessAfterSwitch(Time))
        {
            throw Failure(FailureKind.EndlessSwitching, regime.LastChanged);
        }

        // A switch such as S > 0 is found a hair beyond its boundary.
        for (var i = 0; i < current.Length; i++)
        {
            current[i] = current[i] < 0 && -current[i] < 1e-9 * methods.Current.Start[i] ? 0 : current[i];
        }

        return true;
    }

    private void MendState()
    {
        if (hasUnderflow)
        {
            Tolerances.MendUnderflow(current, options.KeepsTraces);
            Troughs?.Observe(Time, current, regime.Constants, Tolerances, hasJumped: false);
        }

        if (isChattering)
        {
            sliding!.Capture(Time, current, regime.Constants);
            HasSlid |= sliding.IsSliding;
        }

        hasUnderflow = isChattering = false;
    }

    private void Sample(double t, Span<double> state)
    {
        if (t == Time)
        {
            current.CopyTo(state);
        }
        else
        {
            methods.Current.Interpolate(t, state);
        }
    }

    private void BeginSegment(bool eventsEnded)
    {
        if (!eventsEnded)
        {
            throw Failure(FailureKind.EndlessSwitching, regime.LastChanged);
        }

        nextStop = regime.IsSmooth ? double.PositiveInfinity : regime.NextStop(Time, End);
        methods.Explicit.Reset(Time, current);
        if (methods.IsStiff)
        {
            methods.Current.Reset(Time, current);
        }

        if (!StepControl.AllFinite(current) || !StepControl.AllFinite(methods.Explicit.SlopeAtEnd))
        {
            throw Failure(FailureKind.NotFinite);
        }
    }

    // The steps keep to one grid from the start, whatever stops fall between its points.
    private double TakeFixedStep()
    {
        var taken = Math.Floor((stepStart - start) / options.Step + 1e-9);
        var target = Target(start + (taken + 1) * options.Step);
        methods.Current.Attempt(target - stepStart);
        return StepControl.AllFinite(methods.Current.End) ? target : throw Failure(FailureKind.NotFinite);
    }

    private double TakeAdaptiveStep()
    {
        for (var wasRejected = false; ; wasRejected = true)
        {
            var target = Target(stepStart + NextStep);
            var error = methods.Current.Attempt(target - stepStart);
            var proposal =
                Math.Min(NextStep, target - stepStart)
                * Math.Min(StepControl.Factor(error, methods.Current.Order), wasRejected ? 1 : double.MaxValue);
            if (error <= 1)
            {
                // A step that a stop has cut short says little about the next.
                NextStep = target == nextStop ? Math.Max(proposal, NextStep) : proposal;
                Tolerances.Tighten(methods.Current.Start, methods.Current.End);
                rounding.Accepted();
                return target;
            }

            if (proposal < ShortestStep && Tolerances.Loosen(methods.Current.Start, methods.Current.End))
            {
                continue;
            }

            if (Tolerances.HasRenewable && !methods.IsHeldBack)
            {
                rounding.Rejected(methods.Current, wasRejected);
            }

            NextStep =
                stepStart + proposal > stepStart
                    ? proposal
                    : throw Failure(double.IsFinite(error) ? FailureKind.StepTooSmall : FailureKind.NotFinite);
        }
    }

    private double Target(double wanted)
    {
        var target = StepControl.HasArrived(wanted, SegmentEnd) ? SegmentEnd : wanted;
        return !progress.IsHopeless(++Steps, stepStart) && target > stepStart
            ? target
            : throw Failure(target > stepStart ? FailureKind.TooManySteps : FailureKind.StepTooSmall);
    }

    // The failure is dated to where the compartment passed zero, if that was within this step.
    private void CheckSigns()
    {
        if (signs.FindNegative(current) is >= 0 and var culprit)
        {
            for (var (above, round) = (stepStart, 0); round < 50 && above < Time; round++)
            {
                var middle = (above + Time) / 2;
                methods.Current.Interpolate(middle, sampled);
                (above, Time) = sampled[culprit] >= 0 ? (middle, Time) : (above, middle);
                sampled.CopyTo(current.AsSpan());
            }

            throw Failure(FailureKind.Negative, culprit);
        }
    }

    private SolverException Failure(FailureKind kind, int culprit = 0) =>
        new(new SolverFailure(kind, Time, [.. current], Parameters.ToArray(), culprit));
}
