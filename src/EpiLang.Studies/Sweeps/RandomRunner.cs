namespace EpiLang.Studies;

/// <summary>Runs the model at random at a batch of points. A run's random numbers depend on its seed and row alone.</summary>
internal sealed class RandomRunner : IRunner
{
    private readonly Summaries summaries;
    private readonly JumpRuns runs;
    private readonly JumpSimulator simulator;
    private readonly Evaluator problemEvaluator;
    private readonly List<int[]> countedFlows;
    private readonly List<(long Row, double[] Point)> batch = [];
    private readonly double[] problem;
    private readonly double[] state;
    private readonly PeakTracker? peaks;
    private readonly IncidenceTracker? incidences;

    public RandomRunner(SweepPlan plan, JumpRuns runs)
    {
        (summaries, this.runs, simulator) = (plan.Summaries, runs, runs.CreateSimulator());
        (problemEvaluator, problem) = (new Evaluator(plan.Coordinates, plan.Problem), new double[plan.Problem.Length]);
        state = new double[summaries.Model.State.Length];
        lock (summaries)
        {
            countedFlows = [.. summaries.CountedFlows.Select(runs.FlowsWhere)];
        }

        incidences = summaries.IncidencePeaks.Count == 0 ? null : new IncidenceTracker(summaries, capacity: 1);
        peaks = summaries.Peaks.Count == 0 ? null : new PeakTracker(plan.Model, summaries.Peaks, capacity: 1);
        simulator.Observer = peaks is null ? null : t => peaks.Observe(0, t, 0, simulator.State, simulator.Parameters);
    }

    public void Clear() => batch.Clear();

    public void Add(long row, ReadOnlySpan<double> point) => batch.Add((row, point.ToArray()));

    // Runs share no vector, so each is done when its results are wanted.
    public void Solve() { }

    public bool HasLostAccuracy(int index) => false;

    public Func<Diagnostic>? WriteResults(int index, Span<double> results)
    {
        problemEvaluator.Evaluate(batch[index].Point, problem);
        var initial = problem.AsSpan(summaries.Model.Parameters.Length, simulator.State.Length);
        results.Fill(double.NaN);
        if ((problem[^2] <= problem[^1] ? JumpRuns.Uncountable(summaries.Model, initial) : StudyErrors.NoSpan()) is { } wrong)
        {
            return () => wrong;
        }

        try
        {
            Run(batch[index].Row, initial);
        }
        catch (SolverException exception)
        {
            return () => StochasticErrors.Explain(runs.Model, exception.Failure);
        }

        var rest = summaries.WriteFinals(problem[^1], state, simulator.Parameters, results);
        peaks?.RecordsOf(0).CopyTo(rest);
        incidences?.Finish(0).CopyTo(rest[(2 * summaries.Peaks.Count)..]);
        return null;
    }

    private void Run(long row, Span<double> initial)
    {
        var (start, end) = (problem[^2], problem[^1]);
        var stops = incidences?.Begin(0, start, end) ?? new TimeGrid(start, end, end > start ? end - start : 1);
        foreach (ref var count in initial)
        {
            count = Math.Round(count);
        }

        peaks?.Clear();
        simulator.Restart(problem.AsSpan(0, summaries.Model.Parameters.Length), initial, stops, runs.Seed, row);
        for (var stop = 0L; stop < stops.Count; stop++)
        {
            var t = stops[stop];
            simulator.AdvanceTo(t);
            JumpRuns.WriteCounts(simulator, countedFlows, state);
            incidences?.Observe(0, t, state, simulator.Parameters);
        }
    }
}
