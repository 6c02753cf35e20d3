namespace EpiLang.Studies;

/// <summary>What to sweep, and how.</summary>
public sealed record SweepOptions
{
    /// <summary>The axes of the grid. The first changes slowest.</summary>
    public required ImmutableArray<Variation> Variations { get; init; }

    /// <summary>The columns after the varied names, as in <c>final(I), final(R)/N</c>. By default, the final state.</summary>
    public string? Outputs { get; init; }

    /// <summary>The last time. By default, the end of the model's span, or else 100.</summary>
    public double? Until { get; init; }

    /// <summary>The method and its tolerances.</summary>
    public SolverOptions Solver { get; init; } = new();

    /// <summary>How many threads solve at once. The results do not depend on it.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>How many runs share one SIMD vector: 1, 2, 4 or 8. Only rates with <c>exp</c> or <c>log</c> can differ by it, in the last digits.</summary>
    public int Lanes { get; init; } = Runtime.Lanes.Widest;
}

/// <summary>Consecutive rows of a sweep.</summary>
/// <param name="First">The number of the first, from 0.</param>
/// <param name="Values">The numbers, row by row. The outputs of a run that failed are NaN.</param>
/// <param name="Failures">The runs that failed.</param>
public sealed record SweepBlock(long First, ReadOnlyMemory<double> Values, ImmutableArray<FailedRun> Failures);

/// <summary>A run of a sweep that could not be finished.</summary>
/// <param name="Row">Its row, from 0.</param>
/// <param name="Failure">Where and why it stopped.</param>
public sealed record FailedRun(long Row, SolverFailure Failure);

/// <summary>A model run once for each point of a grid, on all cores and in constant memory.</summary>
public sealed class Sweep
{
    private const int LargestBlock = 2048;
    private const int SmallestBlock = 16;
    private const int MostNumbersInBlock = 1 << 19;

    private readonly CompiledModel compiled;
    private readonly SweepOptions options;
    private readonly SweepPlan plan;
    private readonly FusedStepper? stepper;

    /// <summary>Prepares a sweep.</summary>
    /// <exception cref="ModelException">A name or an output is wrong, or a parameter that is needed has no value.</exception>
    public Sweep(CompiledModel compiled, SweepOptions options)
        : this(compiled.Model, options, compiled.Recompile)
    {
    }

    internal Sweep(Model model, SweepOptions options, Func<Model, CompiledModel> compile)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(options.Threads, 1);
        (this.options, plan) = (options, new SweepPlan(model, options));
        Simulation.CheckSize(plan.Model, options.Solver);
        compiled = compile(plan.Model);
        stepper = compiled.CreateStepper(options.Lanes, options.Solver);
    }

    /// <summary>What a reader of the result should know, such as that it runs past the data of an input.</summary>
    public ImmutableArray<Diagnostic> Warnings => Simulation.InputWarnings(plan.Model, plan.Problem[^2].ToDouble(), plan.Problem[^1].ToDouble());

    /// <summary>The heading of each column.</summary>
    public ImmutableArray<string> Columns => plan.Columns;

    /// <summary>How many rows there are.</summary>
    public long RowCount => plan.RowCount;

    /// <summary>How many runs share one vector. It is 1 for a fixed step, and for a model too large to have a fused stepper.</summary>
    public int Lanes => stepper?.Width ?? 1;

    /// <summary>Runs the sweep, and gives its rows in order.</summary>
    public IEnumerable<double[]> Rows() => Run(block => block.Values.ToArray()).SelectMany(values => values.Chunk(Columns.Length));

    /// <summary>Runs the sweep, and gives what <paramref name="digest"/> makes of each block, in order.</summary>
    /// <param name="digest">Runs on the thread that solved the block, whose memory is used again once it returns.</param>
    public IEnumerable<T> Run<T>(Func<SweepBlock, T> digest)
    {
        var size = (int)Math.Clamp(RowCount / (4L * options.Threads), SmallestBlock, LargestBlock);
        size = Math.Clamp(MostNumbersInBlock / plan.Problem.Length, 1, size);
        return OrderedWork.Run(
            (RowCount + size - 1) / size,
            options.Threads,
            () => new SweepWorker(plan, compiled.Kernel, new EnsembleSolver(compiled.Kernel, stepper, options.Solver, compiled.Inputs), size),
            (worker, block) => digest(worker.Solve(block * size, (int)Math.Min(size, RowCount - block * size))));
    }

    /// <summary>Says what went wrong in a run, in the terms of the model.</summary>
    public Diagnostic Explain(FailedRun run)
    {
        var point = new double[plan.Varied.Length];
        plan.PointAt(run.Row, point);
        var cause = Failures.Explain(compiled, run.Failure);
        var place = string.Join(", ", point.Select((_, i) => $"{Columns[i]} = {Prose.Number(point[i])}"));
        return cause with { Message = $"with {place}, {cause.Message}" };
    }
}
