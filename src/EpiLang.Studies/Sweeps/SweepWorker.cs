namespace EpiLang.Studies;

/// <summary>Makes blocks of a sweep's rows on one thread, in memory that it allocates once.</summary>
/// <param name="plan">The sweep.</param>
/// <param name="runs">What runs the model; null if no output needs that.</param>
/// <param name="capacity">The most rows in a block.</param>
internal sealed class SweepWorker(SweepPlan plan, BatchRunner? runs, int capacity)
{
    private readonly Evaluator rowEvaluator = new([.. plan.Coordinates, Summaries.R0, .. plan.Summaries.Results], plan.Row);
    private readonly Func<ReadOnlySpan<double>, double>? r0At = plan.BeginR0();
    private readonly double[] inputs = new double[plan.Coordinates.Length + 1 + plan.Summaries.Results.Length];
    private readonly double[] rows = new double[capacity * plan.Row.Length];

    public SweepBlock Solve(long first, int count)
    {
        var (axes, width) = (plan.Coordinates.Length, plan.Row.Length);
        runs?.Clear();
        for (var i = 0; i < count; i++)
        {
            var point = rows.AsSpan(i * width, axes);
            plan.Design.PointAt(first + i, point);
            runs?.Add(point);
        }

        runs?.Solve();
        var failures = ImmutableArray.CreateBuilder<FailedRun>();
        for (var i = 0; i < count; i++)
        {
            var row = rows.AsSpan(i * width, width);
            row[..axes].CopyTo(inputs);
            inputs[axes] = r0At?.Invoke(row[..axes]) ?? double.NaN;
            if (runs?.WriteResults(i, inputs.AsSpan(axes + 1)) is { } failure)
            {
                failures.Add(new FailedRun(first + i, failure));
            }

            rowEvaluator.Evaluate(inputs, row);
        }

        return new SweepBlock(first, rows.AsMemory(0, count * width), failures.DrainToImmutable());
    }
}
