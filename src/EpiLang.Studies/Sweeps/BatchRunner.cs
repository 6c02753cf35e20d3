namespace EpiLang.Studies;

/// <summary>Runs the model at a batch of points, and gives the results that <see cref="Summaries"/> names.</summary>
internal sealed class BatchRunner
{
    private readonly Summaries summaries;
    private readonly EnsembleSolver solver;
    private readonly EnsembleBatch batch;
    private readonly Evaluator problemEvaluator;
    private readonly double[] problem;
    private readonly PeakTracker? peaks;

    public BatchRunner(SweepPlan plan, ModelKernel kernel, EnsembleSolver solver, int capacity)
    {
        (summaries, this.solver) = (plan.Summaries, solver);
        (problemEvaluator, problem) = (new Evaluator(plan.Coordinates, plan.Problem), new double[plan.Problem.Length]);
        peaks = summaries.Peaks.Count == 0 ? null : new PeakTracker(summaries.Model, summaries.Peaks, capacity);
        batch = new EnsembleBatch(kernel, capacity) { Observer = peaks is null ? null : peaks.Observe };
    }

    public void Clear()
    {
        batch.Clear();
        peaks?.Clear();
    }

    public void Add(ReadOnlySpan<double> point)
    {
        var parameterCount = summaries.Model.Parameters.Length;
        problemEvaluator.Evaluate(point, problem);
        batch.Add(problem.AsSpan(0, parameterCount), problem.AsSpan(parameterCount..^2), problem[^2], problem[^1]);
    }

    public void Solve() => solver.Solve(batch);

    /// <summary>Writes the results of one run, which are NaN if it failed, and returns its failure.</summary>
    public SolverFailure? WriteResults(int index, Span<double> results)
    {
        if (batch.Failure(index) is { } failure)
        {
            results.Fill(double.NaN);
            return failure;
        }

        batch.FinalState(index).CopyTo(results);
        var next = summaries.Model.State.Length;
        foreach (var position in summaries.ChangingParameters)
        {
            results[next++] = batch.Parameters(index)[position];
        }

        foreach (var input in summaries.Model.Inputs)
        {
            results[next++] = input.Series.At(batch.End(index));
        }

        peaks?.Observe(index, batch.End(index), 0, batch.FinalState(index), batch.Parameters(index));
        peaks?.RecordsOf(index).CopyTo(results[next..]);
        return null;
    }
}
