using static EpiLang.Runtime.FusedStepper;

namespace EpiLang.Runtime;

/// <summary>
/// Keeps the lanes of a <see cref="FusedStepper"/> busy: when one finishes its problem, it gets the next. The stepper covers
/// only smooth, non-stiff stretches. Each lane has an <see cref="Integrator"/> as its pilot, which takes it through a stop, a
/// switch, a dip below zero or a stiff passage and then hands it back.
/// </summary>
internal sealed class LaneScheduler
{
    private const int Idle = -1;

    // After this many steps in its lane, and then twice as many, a problem gets some from its pilot, who may find it stiff.
    private const long FirstInspection = 400;
    private const int InspectedSteps = 20;

    private readonly FusedStepper stepper;
    private readonly SolverOptions options;
    private readonly int width;
    private readonly int toleranceSlot;
    private readonly int loadedSlots;
    private readonly double[] block;
    private readonly int firstAligned;
    private readonly double[] state;
    private readonly Integrator[] pilots;
    private readonly int[] problems;
    private readonly long[] inspections;

    public LaneScheduler(ModelKernel kernel, FusedStepper stepper, SolverOptions options, IReadOnlyList<TimeSeries> inputs)
    {
        (this.stepper, this.options, width) = (stepper, options, stepper.Width);
        state = new double[kernel.CompartmentNames.Count];
        toleranceSlot = StateSlot + state.Length + kernel.ConstantCount;
        loadedSlots = toleranceSlot + (stepper.HasOwnTolerances ? 2 * state.Length : 0);

        // A vector that straddles two cache lines takes twice as long to load.
        block = GC.AllocateArray<double>(
            (toleranceSlot + stepper.ScratchSlots) * width + Lanes.LineBytes / sizeof(double),
            pinned: true
        );
        firstAligned = (-Lanes.Misalignment(ref block[0]) & (Lanes.LineBytes - 1)) / sizeof(double);
        (pilots, problems, inspections) = (new Integrator[width], new int[width], new long[width]);
        for (var lane = 0; lane < width; lane++)
        {
            pilots[lane] = new Integrator(kernel, inputs, options);
        }
    }

    private Span<double> Slots => new(block, firstAligned, block.Length - firstAligned);

    public void Solve(EnsembleBatch batch)
    {
        // The runtime does not align vectors on the stack, which can halve the stepper's speed. Padding here moves them into line.
        Span<byte> padding = stackalloc byte[Lanes.LineBytes + (int)stepper.Advance(Slots, 0, 0, maxSteps: -1)];
        _ = Lanes.Misalignment(ref padding[0]);
        Array.Fill(problems, Idle);
        var next = 0;
        while (Refill(batch, ref next) is { } allowance)
        {
            var steps = stepper.Advance(Slots, options.RelativeTolerance, options.AbsoluteTolerance, allowance);
            for (var lane = 0; lane < width; lane++)
            {
                pilots[lane].Steps += steps;
                if (problems[lane] != Idle && (pilots[lane].Steps >= inspections[lane] || !CanStep(lane)))
                {
                    Attend(batch, lane, isNew: false);
                }
            }
        }
    }

    /// <summary>
    /// Fills the idle lanes. Returns how many steps all may take before an inspection, or null when the batch is finished.
    /// </summary>
    private long? Refill(EnsembleBatch batch, ref int next)
    {
        var (busy, allowance) = (Idle, long.MaxValue);
        for (var lane = 0; lane < width; lane++)
        {
            while (problems[lane] == Idle && next < batch.Count)
            {
                (problems[lane], inspections[lane]) = (next++, Math.Min(FirstInspection, options.MaxSteps));
                Attend(batch, lane, isNew: true);
            }

            if (problems[lane] != Idle)
            {
                (busy, allowance) = (lane, Math.Min(allowance, inspections[lane] - pilots[lane].Steps));
            }
        }

        // A lane with nothing left to do shadows a busy one, or it would stop the stepper at once.
        var memory = Slots;
        for (var lane = 0; lane < width && busy != Idle; lane++)
        {
            for (var slot = 0; problems[lane] == Idle && slot < loadedSlots; slot++)
            {
                memory[slot * width + lane] = memory[slot * width + busy];
            }
        }

        return busy == Idle ? null : allowance;
    }

    /// <summary>Lets the pilot start or continue a problem, and then puts it back in the lane or takes its result.</summary>
    private void Attend(EnsembleBatch batch, int lane, bool isNew)
    {
        var (pilot, problem) = (pilots[lane], problems[lane]);
        try
        {
            if (isNew)
            {
                pilot.Restart(batch, problem);
            }
            else
            {
                Steer(lane);
            }
        }
        catch (SolverException exception)
        {
            batch.Fail(problem, exception.Failure);
            problems[lane] = Idle;
            return;
        }

        if (pilot.Time < pilot.End)
        {
            Load(lane);
            return;
        }

        batch.Finish(problem, pilot);
        problems[lane] = Idle;
    }

    private void Steer(int lane)
    {
        var pilot = pilots[lane];
        var memory = Slots[lane..];
        Gather(state, StateSlot, lane);
        if (loadedSlots > toleranceSlot)
        {
            Gather(pilot.Tolerances.Absolute, toleranceSlot, lane);
        }

        pilot.Resume(memory[TimeSlot * width], state, Math.Abs(memory[StepSlot * width]));
        var isInspected = pilot.Steps >= inspections[lane];
        for (
            var steps =
                pilot.Time == pilot.SegmentEnd ? 0
                : isInspected ? InspectedSteps
                : 1;
            ;
            steps--
        )
        {
            pilot.CrossIfDue();
            if (pilot.Time == pilot.End || (steps <= 0 && pilot.CanHandOver))
            {
                break;
            }

            pilot.Step();
        }

        inspections[lane] =
            pilot.Steps >= inspections[lane]
                ? Math.Min(2 * pilot.Steps, Math.Max(options.MaxSteps, pilot.Steps + 1))
                : inspections[lane];
    }

    private void Load(int lane)
    {
        var pilot = pilots[lane];
        Scatter([pilot.Time, pilot.NextStep, pilot.SegmentEnd], TimeSlot, lane);
        Scatter(pilot.Current, StateSlot, lane);
        Scatter(pilot.Constants, StateSlot + state.Length, lane);
        if (loadedSlots > toleranceSlot)
        {
            Scatter(pilot.Tolerances.Absolute, toleranceSlot, lane);
            Scatter(pilot.Tolerances.Lasting, toleranceSlot + state.Length, lane);
        }
    }

    // The same test as in the stepper's loop. The step there is already cut to the end of the segment.
    private bool CanStep(int lane)
    {
        var memory = Slots[lane..];
        return memory[TimeSlot * width] + memory[StepSlot * width] > memory[TimeSlot * width];
    }

    private void Gather(Span<double> values, int firstSlot, int lane)
    {
        var memory = Slots[(firstSlot * width + lane)..];
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = memory[i * width];
        }
    }

    private void Scatter(ReadOnlySpan<double> values, int firstSlot, int lane)
    {
        var memory = Slots[(firstSlot * width + lane)..];
        for (var i = 0; i < values.Length; i++)
        {
            memory[i * width] = values[i];
        }
    }
}
