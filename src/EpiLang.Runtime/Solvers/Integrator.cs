namespace EpiLang.Runtime;

/// <summary>
/// Integrates one system over one span, and gives the state at any ascending times within it. Those times come from the
/// dense output and have no effect on the steps, so a result does not depend on which others are asked for.
/// </summary>
public sealed class Integrator
{
    private readonly StateFunction f;
    private readonly SolverOptions options;
    private readonly ButcherTableau tableau;
    private readonly RungeKuttaStages stages;
    private readonly double start;
    private readonly double end;
    private double stepStart;
    private double stepEnd;
    private double nextStep;

    /// <summary>Prepares to integrate from <paramref name="start"/> to <paramref name="end"/>.</summary>
    /// <exception cref="SolverException">The initial state or its rates of change are not finite.</exception>
    public Integrator(OdeSystem system, ReadOnlySpan<double> initial, double start, double end, SolverOptions? options = null)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(initial.Length, system.Dimension);
        ArgumentOutOfRangeException.ThrowIfLessThan(end, start);
        this.options = options ?? new SolverOptions();
        this.options.Validate();
        (f, this.start, this.end, stepStart, stepEnd) = (system.RightHandSide, start, end, start, start);
        tableau = this.options.Method == SolverMethod.Rk4 ? ButcherTableau.Classical : ButcherTableau.DormandPrince;
        stages = new RungeKuttaStages(tableau, system.Dimension);
        stages.Reset(f, start, initial);
        if (!StepControl.AllFinite(initial) || !StepControl.AllFinite(stages.SlopeAtEnd))
        {
            throw new SolverException(new SolverFailure(FailureKind.NotFinite, start, initial.ToArray()));
        }

        nextStep = StepControl.FirstStep(initial, stages.SlopeAtEnd, start, end, this.options);
    }

    /// <summary>How many steps have been tried, rejected ones included.</summary>
    public long Steps { get; private set; }

    /// <summary>Writes the state at a time that is no earlier than the last one asked for. It allocates nothing.</summary>
    /// <exception cref="SolverException">The solution cannot be continued that far.</exception>
    public void StateAt(double t, Span<double> state)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(t, stepStart);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(t, end);
        while (stepEnd < t)
        {
            stages.MoveOn();
            stepStart = stepEnd;
            stepEnd = tableau.Error.Length == 0 ? TakeFixedStep() : TakeAdaptiveStep();
        }

        if (t == stepEnd)
        {
            stages.End.CopyTo(state);
        }
        else
        {
            stages.Interpolate((t - stepStart) / (stepEnd - stepStart), state);
        }
    }

    private double TakeFixedStep()
    {
        // Counting from the start keeps rounding errors from building up in the time.
        var target = Attempt(start + (Steps + 1) * options.Step);
        return StepControl.AllFinite(stages.End) ? target : throw Failure(FailureKind.NotFinite);
    }

    private double TakeAdaptiveStep()
    {
        for (var wasRejected = false; ; wasRejected = true)
        {
            var target = Attempt(stepStart + nextStep);
            var error = stages.Error(options);
            var factor = StepControl.Factor(error, tableau.Order);
            nextStep = Math.Min(nextStep, target - stepStart) * (wasRejected ? Math.Min(factor, 1) : factor);
            if (error <= 1)
            {
                return target;
            }

            if (stepStart + nextStep == stepStart)
            {
                throw Failure(double.IsFinite(error) ? FailureKind.StepTooSmall : FailureKind.NotFinite);
            }
        }
    }

    private double Attempt(double target)
    {
        target = StepControl.HasArrived(target, end) ? end : target;
        if (++Steps > options.MaxSteps || target == stepStart)
        {
            throw Failure(target == stepStart ? FailureKind.StepTooSmall : FailureKind.TooManySteps);
        }

        stages.Attempt(f, stepStart, target - stepStart);
        return target;
    }

    private SolverException Failure(FailureKind kind) => new(new SolverFailure(kind, stepStart, stages.Start.ToArray()));
}
