namespace EpiLang.Studies;

/// <summary>Consecutive rows of a sweep.</summary>
/// <param name="First">The number of the first in the whole sweep, from 0.</param>
/// <param name="Values">The numbers, row by row. The outputs of a run that failed are NaN.</param>
/// <param name="Failures">The runs that failed.</param>
internal sealed record SweepBlock(long First, ReadOnlyMemory<double> Values, ImmutableArray<FailedRun> Failures);

/// <summary>A run of a sweep that could not be finished.</summary>
/// <param name="Row">Its row in the whole sweep, from 0.</param>
/// <param name="Failure">Where and why it stopped.</param>
internal sealed record FailedRun(long Row, SolverFailure Failure);

/// <summary>A model run once for each point of a grid or a sample, on all cores and in constant memory.</summary>
public sealed class Sweep
{
    private const int LargestBlock = 2048;
    private const int SmallestBlock = 16;
    private const int MostNumbersInBlock = 1 << 16;

    private readonly EnsembleOptions options;
    private readonly SweepPlan plan;
    private readonly long firstRow;
    private readonly Lazy<CompiledModel> compiled;

    /// <summary>Prepares a sweep.</summary>
    /// <exception cref="ModelException">A name or an output is wrong, or a parameter that is needed has no value.</exception>
    public Sweep(CompiledModel compiled, SweepOptions options)
        : this(compiled.Model, options, compiled.Recompile) { }

    internal Sweep(Model model, SweepOptions options, Func<Model, CompiledModel> compile)
        : this(model, Design.Of(model, options.Variations, options.Sampling), options, compile)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(options.Shard.Number, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(options.Shard.Number, options.Shard.Count);
        (firstRow, var end) = options.Shard.RowsOf(RowCount);
        RowCount = end - firstRow;
    }

    internal Sweep(Model model, Design design, EnsembleOptions options, Func<Model, CompiledModel> compile)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(options.Threads, 1);
        (this.options, plan, RowCount) = (options, new SweepPlan(model, design, options), design.Count);
        RunChecks.CheckSize(plan.Summaries.Model, options.Solver);
        compiled = new(() => compile(plan.Summaries.Model));
        Warnings =
        [
            .. RunChecks.InputWarnings(model, plan.Problem[^2].ToDouble(), plan.Problem[^1].ToDouble()),
            .. RunChecks.ScaleWarnings(model, options.Solver),
        ];
    }

    /// <summary>What a reader of the result should know, such as that it runs past the data of an input.</summary>
    public ImmutableArray<Diagnostic> Warnings { get; }

    /// <summary>The heading of each column.</summary>
    public ImmutableArray<string> Columns => plan.Columns;

    /// <summary>How many rows there are.</summary>
    public long RowCount { get; }

    /// <summary>How many runs share one vector. It is 1 for a fixed step, and for a very large model.</summary>
    public int Lanes => Stepper?.Width ?? 1;

    internal bool NeedsRuns => plan.Summaries.NeedsRuns;

    internal int ParameterCount => plan.Coordinates.Length;

    private FusedStepper? Stepper =>
        plan.Summaries.NeedsRuns ? compiled.Value.CreateStepper(options.Lanes, options.Solver) : null;

    /// <summary>Why the first run failed, among those that have been done.</summary>
    public Diagnostic? FirstFailure { get; private set; }

    /// <summary>Runs the sweep, and gives its rows in order. The outputs of a run that fails are NaN.</summary>
    public IEnumerable<double[]> Rows()
    {
        foreach (var (values, failure) in Run(block => (block.Values.ToArray(), block.Failures.FirstOrDefault())))
        {
            KeepIfFirst(failure);
            foreach (var row in values.Chunk(Columns.Length))
            {
                yield return row;
            }
        }
    }

    /// <summary>Runs the sweep, and gives what <paramref name="digest"/> makes of each block, in order.</summary>
    /// <param name="digest">Runs on the thread that solved the block, whose memory is used again once it returns.</param>
    internal IEnumerable<T> Run<T>(Func<SweepBlock, T> digest)
    {
        var size = (int)Math.Clamp(RowCount / (16L * options.Threads), SmallestBlock, LargestBlock);
        size = Math.Clamp(MostNumbersInBlock / plan.Problem.Length, 1, size);
        return OrderedWork.Run(
            (RowCount + size - 1) / size,
            options.Threads,
            () => new SweepWorker(plan, plan.Summaries.NeedsRuns ? CreateRunner(size) : null, size),
            (worker, block) => digest(worker.Solve(firstRow + block * size, (int)Math.Min(size, RowCount - block * size)))
        );
    }

    internal void KeepIfFirst(FailedRun? failure) => FirstFailure ??= failure is null ? null : Explain(failure);

    /// <summary>Says what went wrong in a run, in the terms of the model.</summary>
    internal Diagnostic Explain(FailedRun run)
    {
        var cause = Failures.Explain(compiled.Value, run.Failure);
        var place = plan.Design.Names.Select((name, axis) => $"{name} = {Prose.Number(plan.Design.Coordinate(run.Row, axis))}");
        return cause with { Message = $"with {string.Join(", ", place)}, {cause.Message}" };
    }

    private BatchRunner CreateRunner(int capacity)
    {
        var kernel = compiled.Value.Kernel;
        return new BatchRunner(
            plan,
            kernel,
            new EnsembleSolver(kernel, Stepper, options.Solver, compiled.Value.Inputs),
            capacity
        );
    }
}
