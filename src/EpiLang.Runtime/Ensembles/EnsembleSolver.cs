namespace EpiLang.Runtime;

/// <summary>
/// Solves batches of problems to their final states, and allocates nothing for one. An instance serves one thread at a time.
/// </summary>
public sealed class EnsembleSolver
{
    private readonly Integrator alone;
    private readonly LaneScheduler? lanes;

    /// <summary>Prepares to solve problems of one model.</summary>
    /// <param name="kernel">The model.</param>
    /// <param name="stepper">
    /// Its fused stepper. Without one, or if it was made for other options, an <see cref="Integrator"/> solves each.
    /// </param>
    /// <param name="options">The method and the tolerances.</param>
    /// <param name="inputs">A series for each input; by default those of an <see cref="ExportedModel"/>.</param>
    public EnsembleSolver(
        ModelKernel kernel,
        FusedStepper? stepper,
        SolverOptions? options = null,
        IReadOnlyList<TimeSeries>? inputs = null
    )
    {
        options ??= new SolverOptions();
        inputs ??= (kernel as ExportedModel)?.Inputs ?? [];
        ArgumentOutOfRangeException.ThrowIfNotEqual(inputs.Count, kernel.Discontinuities.InputCount);
        alone = new Integrator(kernel, inputs, options);
        var isSuitable =
            (options.Method == SolverMethod.Auto || options.Method == stepper?.Method)
            && (stepper is { HasOwnTolerances: true } || !options.KeepsRelativeAccuracyOf(kernel));
        lanes = stepper is not null && isSuitable ? new LaneScheduler(kernel, stepper, options, inputs) : null;
    }

    /// <summary>Solves every problem. One that fails is marked in the batch, and the rest go on.</summary>
    public void Solve(EnsembleBatch batch)
    {
        if (lanes is not null)
        {
            lanes.Solve(batch);
            return;
        }

        for (var i = 0; i < batch.Count; i++)
        {
            SolveAlone(batch, i);
        }
    }

    private void SolveAlone(EnsembleBatch batch, int index)
    {
        try
        {
            alone.Restart(batch, index);
            alone.StateAt(batch.End(index), batch.State(index));
            batch.Finish(index, alone);
        }
        catch (SolverException exception)
        {
            batch.Fail(index, exception.Failure);
        }
    }
}
