namespace EpiLang.Studies;

/// <summary>
/// Random runs of a model in whole individuals, on all cores. Each flow moves one at a time, at the rate that is written.
/// </summary>
public sealed class StochasticSimulation
{
    private const int MostNumbersInBatch = 1 << 16;
    private const long MostNumbersInRun = 20_000_000;
    private const long MostNumbersKept = 100_000_000;

    private readonly StochasticOptions options;
    private readonly OutputColumns columns;
    private readonly JumpRuns runs;
    private readonly List<int[]> countedFlows;

    /// <summary>Compiles the model's propensities, and prepares the runs.</summary>
    /// <exception cref="ModelException">An output is wrong, a value is missing, or the model is in proportions.</exception>
    public StochasticSimulation(CompiledModel compiled, StochasticOptions options)
        : this(compiled.Model, options, compiled.Cache) { }

    internal StochasticSimulation(Model model, StochasticOptions options, KernelCache? cache = null)
    {
        (this.options, columns) = (options, new OutputColumns(model, options.Outputs, isRandom: true));
        model.RequireValues(columns.Outputs.Select(output => output.Value));
        runs = new JumpRuns(model, options, cache);
        countedFlows = [.. columns.CountedFlows.Select(runs.FlowsWhere)];
        Columns = ["run", Model.Time.Name, .. columns.Outputs.Select(output => output.Text)];
        if (Times.Count * Columns.Length > MostNumbersInRun)
        {
            throw new ModelException(StochasticErrors.TooManyNumbers("one run", MostNumbersInRun));
        }
    }

    /// <inheritdoc cref="Simulation.Warnings"/>
    public ImmutableArray<Diagnostic> Warnings => runs.Warnings;

    /// <summary>The heading of each column, starting with <c>run</c> and <c>t</c>.</summary>
    public ImmutableArray<string> Columns { get; }

    /// <summary>The times of each run's rows.</summary>
    public TimeGrid Times => runs.Times;

    /// <summary>The positions of the outputs that use <c>incidence</c>.</summary>
    internal List<int> Incidences => columns.Incidences;

    /// <summary>The rows of one run after another. Runs are numbered from 1.</summary>
    /// <exception cref="ModelException">A run cannot be continued.</exception>
    public IEnumerable<double[]> Rows() => Run(values => values).SelectMany(values => values.Chunk(Columns.Length));

    /// <summary>Does the runs, and gives the spread of each output at each time.</summary>
    /// <exception cref="ModelException">A run cannot be continued, or there is too much to hold.</exception>
    public RunSpread Spread()
    {
        var spread = CreateSpread();
        foreach (var values in Run(values => values))
        {
            spread.Keep(values);
        }

        return spread;
    }

    internal RunSpread CreateSpread() =>
        options.Runs * Times.Count * (Columns.Length - 2) <= MostNumbersKept
            ? new RunSpread(Columns[2..], Times, options.Runs)
            : throw new ModelException(StochasticErrors.TooManyNumbers("a summary or a plot of these runs", MostNumbersKept));

    /// <summary>Gives what <paramref name="digest"/> makes of the rows of each batch of runs, on the thread that ran it.</summary>
    internal IEnumerable<T> Run<T>(Func<double[], T> digest)
    {
        double[] times = [.. Enumerable.Range(0, (int)Times.Count).Select(row => Times[row])];
        var length = times.Length * Columns.Length;
        return runs.Run(
            Math.Max(1, MostNumbersInBatch / length),
            (simulator, batch) =>
            {
                var (numbers, makeRow) = (batch.ToList(), BeginRows());
                var values = new double[numbers.Count * length];
                foreach (var (i, run) in numbers.Index())
                {
                    runs.Follow(simulator, run, Times, () =>
                        Record(simulator, run, times, makeRow, values.AsSpan(i * length, length))
                    );
                }

                return digest(values);
            }
        );
    }

    private OutputColumns.RowMaker BeginRows()
    {
        lock (columns)
        {
            return columns.Begin();
        }
    }

    private int Record(JumpSimulator simulator, int run, double[] times, OutputColumns.RowMaker makeRow, Span<double> rows)
    {
        var state = new double[columns.Model.State.Length];
        for (var row = 0; row < times.Length; row++)
        {
            simulator.AdvanceTo(times[row]);
            JumpRuns.WriteCounts(simulator, countedFlows, state);
            rows[row * Columns.Length] = run + 1;
            makeRow(times[row], state, simulator.Parameters, isFirst: row == 0).CopyTo(rows[(row * Columns.Length + 1)..]);
        }

        return times.Length;
    }
}
