namespace EpiLang.Runtime;

/// <summary>Solves batches of problems to their final states. An instance serves one thread at a time.</summary>
public sealed class EnsembleSolver
{
    private readonly ModelKernel kernel;
    private readonly SolverOptions options;
    private readonly LaneScheduler? lanes;

    /// <summary>Prepares to solve problems of one model.</summary>
    /// <param name="kernel">The model.</param>
    /// <param name="stepper">Its fused stepper. Without one, or with a fixed step, an <see cref="Integrator"/> solves each.</param>
    /// <param name="options">The method and the tolerances.</param>
    public EnsembleSolver(ModelKernel kernel, FusedStepper? stepper, SolverOptions? options = null)
    {
        this.kernel = kernel;
        this.options = options ?? new SolverOptions();
        this.options.Validate();
        lanes = stepper is null || this.options.Method == SolverMethod.Rk4 ? null : new LaneScheduler(kernel, stepper, this.options);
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
            var system = kernel.Bind(batch.Parameters(index));
            var integrator = new Integrator(system, batch.State(index), batch.Start(index), batch.End(index), options);
            integrator.StateAt(batch.End(index), batch.State(index));
        }
        catch (SolverException exception)
        {
            batch.Fail(index, exception.Failure);
        }
    }
}
