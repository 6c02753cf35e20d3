namespace EpiLang.Studies;

/// <summary>Consecutive rows of a sweep.</summary>
/// <param name="First">The number of the first in the whole sweep, from 0.</param>
/// <param name="Values">The numbers, row by row. The outputs of a run that failed are NaN.</param>
/// <param name="Failures">The runs that failed.</param>
internal sealed record SweepBlock(long First, ReadOnlyMemory<double> Values, ImmutableArray<FailedRun> Failures);

/// <summary>A run of a sweep that could not be finished.</summary>
/// <param name="Row">Its row in the whole sweep, from 0.</param>
/// <param name="Cause">Works out where and why it stopped, which only the first of many failures is asked.</param>
internal sealed record FailedRun(long Row, Func<Diagnostic> Cause);

/// <summary>A model run once for each point of a grid or a sample, on all cores and in constant memory.</summary>
public sealed class Sweep
{
    private const int LargestBlock = 2048;
    private const int SmallestBlock = 16;
    private const int LargestRandomBlock = 64;
    private const int MostNumbersInBlock = 1 << 16;

    private readonly EnsembleOptions options;
    private readonly Design design;
    private readonly SizeAxes sizes;
    private readonly ImmutableArray<SweepPart> parts;
    private readonly long firstRow;

    /// <summary>Prepares a sweep.</summary>
    /// <exception cref="ModelException">A name or an output is wrong, or a parameter that is needed has no value.</exception>
    public Sweep(CompiledModel compiled, SweepOptions options)
        : this(compiled.Model, options, compiled.Recompile, compiled.Cache) { }

    internal Sweep(Model model, SweepOptions options, Func<Model, CompiledModel> compile, KernelCache? cache = null)
        : this(model, DesignOf(model, options), options, compile, cache)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(options.Shard.Number, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(options.Shard.Number, options.Shard.Count);
        (firstRow, var end) = options.Shard.RowsOf(RowCount);
        RowCount = end - firstRow;
    }

    internal Sweep(
        Model model,
        Design design,
        EnsembleOptions options,
        Func<Model, CompiledModel> compile,
        KernelCache? cache = null
    )
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(options.Threads, 1);
        (this.design, RowCount) = (design, design.Count);
        sizes = new SizeAxes(model, (options as SweepOptions)?.Variations ?? []);
        var totals = SizedOutputs.Default(sizes.Models)?.Select(output => $"final({output})");
        this.options = options with { Outputs = options.Outputs ?? (totals is null ? null : string.Join(", ", totals)) };

        SweepPart PartFor(Model sized) => new(new SweepPlan(sized, design, this.options, sizes), this.options, InTurn, cache);
        CompiledModel InTurn(Model each)
        {
            lock (sizes)
            {
                return compile(each);
            }
        }

        parts = sizes.Models is [var only]
            ? [PartFor(only)]
            : [.. sizes.Models.Select(sized => SizedOutputs.AtSizeOf(sized, () => PartFor(sized)))];
        SizedOutputs.RequireSame(parts, part => part.Plan.Columns);
        Warnings = [.. design.Warnings, .. parts.SelectMany(part => part.Warnings).Distinct()];
    }

    /// <inheritdoc cref="Simulation.Warnings"/>
    public ImmutableArray<Diagnostic> Warnings { get; private set; }

    /// <summary>The heading of each column.</summary>
    public ImmutableArray<string> Columns => parts[0].Plan.Columns;

    /// <summary>How many rows there are.</summary>
    public long RowCount { get; }

    /// <summary>How many runs share one vector. It is 1 for a fixed step, for a very large model, and at random.</summary>
    public int Lanes => parts[0].Stepper?.Width ?? 1;

    /// <summary>The warning that some row may have lost a rebound, once the rows have ended.</summary>
    internal Diagnostic? LostRebound { get; private set; }

    internal bool NeedsRuns => parts[0].Plan.Summaries.NeedsRuns;

    /// <summary>How many columns come before the outputs: what is varied, and the number of a random run.</summary>
    internal int ParameterCount => design.Names.Length;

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
        var (smallest, largest) = design.IsRepeated ? (1, LargestRandomBlock) : (SmallestBlock, LargestBlock);
        var size = (int)Math.Clamp(RowCount / (16L * options.Threads), smallest, largest);
        size = Math.Clamp(MostNumbersInBlock / parts.Max(part => part.Plan.Problem.Length), 1, size);
        var suspects = new TroughSuspects(firstRow, RowCount);
        var digests = OrderedWork.Run(
            (RowCount + size - 1) / size,
            options.Threads,
            () => new SweepWorker(parts, sizes, size, suspects),
            (worker, block) => digest(worker.Solve(firstRow + block * size, (int)Math.Min(size, RowCount - block * size)))
        );
        foreach (var each in digests)
        {
            yield return each;
        }

        CheckTroughs(suspects);
    }

    internal void KeepIfFirst(FailedRun? failure) => FirstFailure ??= failure is null ? null : Explain(failure);

    /// <summary>Says what went wrong in a run, in the terms of the model.</summary>
    internal Diagnostic Explain(FailedRun run) => InRow(run.Row, run.Cause());

    private Diagnostic InRow(long row, Diagnostic diagnostic)
    {
        var place = design.Names.Select((name, axis) => $"{name} = {Prose.Number(design.Coordinate(row, axis))}");
        return diagnostic with { Message = $"with {string.Join(", ", place)}, {diagnostic.Message}" };
    }

    private void CheckTroughs(TroughSuspects suspects)
    {
        Diagnostic? Check(long row) =>
            design.PointAt(row) is var point && parts[sizes.PositionAt(point)].FindLostRebound(point) is { } warning
                ? InRow(row, warning)
                : null;

        if (options.Solver.GivenAbsoluteTolerance is not null)
        {
            suspects.AddAll();
        }

        LostRebound = suspects.Rows.Select(Check).FirstOrDefault(warning => warning is not null);
        Warnings = [.. Warnings.Union(LostRebound is null ? [] : [LostRebound])];
    }

    private static Design DesignOf(Model model, SweepOptions options) =>
        Design.Of(model, options.Variations, options.Sampling).Repeated(options.Stochastic);
}
