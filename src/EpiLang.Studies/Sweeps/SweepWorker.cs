namespace EpiLang.Studies;

/// <summary>Makes blocks of a sweep's rows on one thread, in memory that it allocates once.</summary>
/// <param name="parts">The sweep at each size of the model.</param>
/// <param name="sizes">Tells which of them a point belongs to.</param>
/// <param name="capacity">The most rows in a block.</param>
/// <param name="suspects">Is told of each row in which a compartment has lost its relative accuracy.</param>
internal sealed class SweepWorker(ImmutableArray<SweepPart> parts, SizeAxes sizes, int capacity, TroughSuspects suspects)
{
    private readonly Design design = parts[0].Plan.Design;
    private readonly int width = parts[0].Plan.Row.Length;
    private readonly double[] rows = new double[capacity * parts[0].Plan.Row.Length];
    private readonly int[] partOfRow = new int[capacity];
    private readonly Tools?[] tools = new Tools?[parts.Length];
    private readonly List<FailedRun> failures = [];

    public SweepBlock Solve(long first, int count)
    {
        for (var i = 0; i < count; i++)
        {
            design.PointAt(first + i, PointOf(i));
            partOfRow[i] = sizes.PositionAt(PointOf(i));
        }

        failures.Clear();
        for (var part = 0; part < parts.Length; part++)
        {
            if (partOfRow.AsSpan(0, count).Contains(part))
            {
                Solve(part, first, count);
            }
        }

        return new SweepBlock(first, rows.AsMemory(0, count * width), [.. failures.OrderBy(failure => failure.Row)]);
    }

    private Span<double> PointOf(int row) => rows.AsSpan(row * width, design.Names.Length);

    private void Solve(int part, long first, int count)
    {
        var own = tools[part] ??= new Tools(parts[part].Plan, parts[part].CreateRunner(capacity));
        own.Runs?.Clear();
        for (var i = 0; i < count; i++)
        {
            if (partOfRow[i] == part)
            {
                own.Runs?.Add(first + i, PointOf(i));
            }
        }

        own.Runs?.Solve();
        for (int i = 0, run = 0; i < count; i++)
        {
            if (partOfRow[i] == part && own.Runs?.HasLostAccuracy(run) == true)
            {
                suspects.Add(first + i);
            }

            if (partOfRow[i] == part && own.Complete(run++, rows.AsSpan(i * width, width)) is { } cause)
            {
                failures.Add(new FailedRun(first + i, cause));
            }
        }
    }

    /// <summary>What one thread needs for the rows of one part.</summary>
    private sealed class Tools(SweepPlan plan, IRunner? runs)
    {
        private readonly Evaluator rowEvaluator = new([.. plan.Coordinates, Summaries.R0, .. plan.Summaries.Results], plan.Row);
        private readonly Func<ReadOnlySpan<double>, double>? r0At = plan.BeginR0();
        private readonly double[] inputs = new double[plan.Coordinates.Length + 1 + plan.Summaries.Results.Length];

        public IRunner? Runs => runs;

        /// <summary>Fills in the outputs of a row that holds its point, and returns the failure of its run.</summary>
        public Func<Diagnostic>? Complete(int run, Span<double> row)
        {
            var axes = plan.Coordinates.Length;
            row[..axes].CopyTo(inputs);
            inputs[axes] = r0At?.Invoke(row[..axes]) ?? double.NaN;
            var failure = runs?.WriteResults(run, inputs.AsSpan(axes + 1));
            rowEvaluator.Evaluate(inputs, row);
            return failure;
        }
    }
}
