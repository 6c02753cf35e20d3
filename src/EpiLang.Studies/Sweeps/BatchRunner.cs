namespace EpiLang.Studies;

/// <summary>Integrates the model at a batch of points.</summary>
internal sealed class BatchRunner : IRunner
{
    private readonly Summaries summaries;
    private readonly CompiledModel compiled;
    private readonly EnsembleSolver solver;
    private readonly EnsembleBatch batch;
    private readonly Evaluator problemEvaluator;
    private readonly double[] problem;
    private readonly PeakTracker? peaks;
    private readonly IncidenceTracker? incidences;

    public BatchRunner(SweepPlan plan, CompiledModel compiled, EnsembleSolver solver, int capacity)
    {
        (summaries, this.compiled, this.solver) = (plan.Summaries, compiled, solver);
        (problemEvaluator, problem) = (new Evaluator(plan.Coordinates, plan.Problem), new double[plan.Problem.Length]);
        peaks = summaries.Peaks.Count == 0 ? null : new PeakTracker(summaries.Model, summaries.Peaks, capacity);
        incidences = summaries.IncidencePeaks.Count == 0 ? null : new IncidenceTracker(summaries, capacity);
        batch = new EnsembleBatch(compiled.Kernel, capacity) { Observer = peaks is null && incidences is null ? null : Observe };
    }

    public void Clear()
    {
        batch.Clear();
        peaks?.Clear();
    }

    public void Add(long row, ReadOnlySpan<double> point)
    {
        var parameterCount = summaries.Model.Parameters.Length;
        problemEvaluator.Evaluate(point, problem);
        incidences?.Begin(batch.Count, problem[^2], problem[^1]);
        batch.Add(problem.AsSpan(0, parameterCount), problem.AsSpan(parameterCount..^2), problem[^2], problem[^1]);
    }

    public void Solve() => solver.Solve(batch);

    public bool HasLostAccuracy(int index) => batch.HasLostAccuracy(index);

    public Func<Diagnostic>? WriteResults(int index, Span<double> results)
    {
        if (batch.Failure(index) is { } failure)
        {
            results.Fill(double.NaN);
            return Explaining(failure);
        }

        var rest = summaries.WriteFinals(batch.End(index), batch.FinalState(index), batch.Parameters(index), results);
        Observe(index, batch.End(index), 0, batch.FinalState(index), batch.Parameters(index));
        peaks?.RecordsOf(index).CopyTo(rest);
        incidences?.Finish(index).CopyTo(rest[(2 * summaries.Peaks.Count)..]);
        return null;
    }

    private Func<Diagnostic> Explaining(SolverFailure failure) => () => Failures.Explain(compiled, failure);

    private void Observe(int problem, double t, int side, ReadOnlySpan<double> state, ReadOnlySpan<double> parameters)
    {
        peaks?.Observe(problem, t, side, state, parameters);
        incidences?.Observe(problem, t, state, parameters);
    }
}
