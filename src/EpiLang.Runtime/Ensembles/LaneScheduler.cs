using static EpiLang.Runtime.FusedStepper;

namespace EpiLang.Runtime;

/// <summary>Keeps the lanes of a <see cref="FusedStepper"/> busy: when one finishes its problem, it gets the next.</summary>
internal sealed class LaneScheduler(ModelKernel kernel, FusedStepper stepper, SolverOptions options)
{
    private const int Idle = -1;

    private readonly int width = stepper.Width;
    private readonly int dimension = kernel.CompartmentNames.Count;
    private readonly double[] slots = new double[(StateSlot + kernel.CompartmentNames.Count + kernel.ConstantCount) * stepper.Width];
    private readonly double[] constants = new double[kernel.ConstantCount];
    private readonly double[] slope = new double[kernel.CompartmentNames.Count];
    private readonly int[] problems = new int[stepper.Width];
    private readonly long[] stepsLeft = new long[stepper.Width];

    public void Solve(EnsembleBatch batch)
    {
        Array.Fill(problems, Idle);
        var next = 0;
        while (Refill(batch, ref next) is { } allowance)
        {
            var steps = stepper.Advance(slots, options.RelativeTolerance, options.AbsoluteTolerance, allowance);
            for (var lane = 0; lane < width; lane++)
            {
                stepsLeft[lane] -= steps;
                if (problems[lane] != Idle && (stepsLeft[lane] == 0 || !CanStep(lane)))
                {
                    Unload(batch, lane);
                }
            }
        }
    }

    /// <summary>Fills the idle lanes. Returns how many steps all may still take, or null when the batch is finished.</summary>
    private long? Refill(EnsembleBatch batch, ref int next)
    {
        var (busy, allowance) = (Idle, long.MaxValue);
        for (var lane = 0; lane < width; lane++)
        {
            while (problems[lane] == Idle && next < batch.Count)
            {
                Load(batch, next++, lane);
            }

            if (problems[lane] != Idle)
            {
                (busy, allowance) = (lane, Math.Min(allowance, stepsLeft[lane]));
            }
        }

        // A lane with nothing left to do shadows a busy one, or it would stop the stepper at once.
        for (var lane = 0; lane < width && busy != Idle; lane++)
        {
            for (var slot = 0; problems[lane] == Idle && slot < slots.Length / width; slot++)
            {
                At(slot, lane) = At(slot, busy);
            }
        }

        return busy == Idle ? null : allowance;
    }

    private void Load(EnsembleBatch batch, int problem, int lane)
    {
        var (start, end) = (batch.Start(problem), batch.End(problem));
        var state = batch.State(problem);
        kernel.Prepare(batch.Parameters(problem), constants);
        kernel.Derivatives(start, state, constants, slope);
        if (!StepControl.AllFinite(state) || !StepControl.AllFinite(slope))
        {
            batch.Fail(problem, new SolverFailure(FailureKind.NotFinite, start, state.ToArray()));
            return;
        }

        (problems[lane], stepsLeft[lane]) = (problem, options.MaxSteps);
        Scatter([start, StepControl.FirstStep(state, slope, start, end, options), end], TimeSlot, lane);
        Scatter(state, StateSlot, lane);
        Scatter(constants, StateSlot + dimension, lane);
    }

    private void Unload(EnsembleBatch batch, int lane)
    {
        var state = batch.State(problems[lane]);
        for (var i = 0; i < dimension; i++)
        {
            state[i] = At(StateSlot + i, lane);
        }

        if (!StepControl.HasArrived(At(TimeSlot, lane), At(EndSlot, lane)))
        {
            var kind = stepsLeft[lane] == 0 ? FailureKind.TooManySteps : FailureKind.StepTooSmall;
            batch.Fail(problems[lane], new SolverFailure(kind, At(TimeSlot, lane), state.ToArray()));
        }

        problems[lane] = Idle;
    }

    // The same test as in the stepper's loop. The step there is already cut to the end of the span.
    private bool CanStep(int lane) => At(TimeSlot, lane) + At(StepSlot, lane) > At(TimeSlot, lane);

    private void Scatter(ReadOnlySpan<double> values, int firstSlot, int lane)
    {
        for (var i = 0; i < values.Length; i++)
        {
            At(firstSlot + i, lane) = values[i];
        }
    }

    private ref double At(int slot, int lane) => ref slots[slot * width + lane];
}
