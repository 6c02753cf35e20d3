namespace EpiLang.Studies;

/// <summary>Solves blocks of a sweep on one thread, in memory that it allocates once.</summary>
internal sealed class SweepWorker(SweepPlan plan, ModelKernel kernel, EnsembleSolver solver, int capacity)
{
    private readonly Evaluator problemEvaluator = new(plan.Varied, plan.Problem);
    private readonly Evaluator rowEvaluator = new([.. plan.Varied, .. plan.Finals], plan.Row);
    private readonly EnsembleBatch batch = new(kernel, capacity);
    private readonly double[] problem = new double[plan.Problem.Length];
    private readonly double[] inputs = new double[plan.Varied.Length + plan.Finals.Length];
    private readonly double[] rows = new double[capacity * plan.Row.Length];

    public SweepBlock Solve(long first, int count)
    {
        var (parameterCount, width) = (kernel.ParameterNames.Count, plan.Row.Length);
        batch.Clear();
        for (var i = 0; i < count; i++)
        {
            var point = rows.AsSpan(i * width, plan.Varied.Length);
            plan.PointAt(first + i, point);
            problemEvaluator.Evaluate(point, problem);
            batch.Add(problem.AsSpan(0, parameterCount), problem.AsSpan(parameterCount..^2), problem[^2], problem[^1]);
        }

        solver.Solve(batch);
        var failures = ImmutableArray.CreateBuilder<FailedRun>();
        for (var i = 0; i < count; i++)
        {
            var row = rows.AsSpan(i * width, width);
            row[..plan.Varied.Length].CopyTo(inputs);
            WriteFinals(i, inputs.AsSpan(plan.Varied.Length));
            rowEvaluator.Evaluate(inputs, row);
            if (batch.Failure(i) is { } failure)
            {
                failures.Add(new FailedRun(first + i, failure));
            }
        }

        return new SweepBlock(first, rows.AsMemory(0, count * width), failures.DrainToImmutable());
    }

    private void WriteFinals(int index, Span<double> finals)
    {
        batch.FinalState(index).CopyTo(finals);
        var next = kernel.CompartmentNames.Count;
        foreach (var position in plan.ChangingParameters)
        {
            finals[next++] = batch.Failure(index) is null ? batch.Parameters(index)[position] : double.NaN;
        }

        foreach (var input in plan.Model.Inputs)
        {
            finals[next++] = input.Series.At(batch.End(index));
        }
    }
}
