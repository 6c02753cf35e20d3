namespace EpiLang.Studies;

/// <summary>What to simulate, and how.</summary>
public sealed record SimulationOptions
{
    /// <summary>The last time. By default, the end of the model's span, or else 100.</summary>
    public double? Until { get; init; }

    /// <summary>The interval between rows; see <see cref="TimeGrid"/> for the default.</summary>
    public double? Every { get; init; }

    /// <summary>
    /// The columns after the time, as in <c>S, E + I, incidence(S -&gt; E), Rt</c>. By default, the compartments.
    /// </summary>
    public string? Outputs { get; init; }

    /// <summary>The method and its tolerances.</summary>
    public SolverOptions Solver { get; init; } = new();
}

/// <summary>One run of a model, as a table whose rows are computed as they are read.</summary>
public sealed class Simulation
{
    private readonly CompiledModel compiled;
    private readonly SolverOptions solver;
    private readonly OutputColumns columns;

    /// <summary>Prepares a run.</summary>
    /// <exception cref="ModelException">An output is wrong, or a parameter that is needed has no value.</exception>
    public Simulation(CompiledModel compiled, SimulationOptions? options = null)
        : this(compiled.Model, options ?? new SimulationOptions(), compiled.Recompile) { }

    internal Simulation(Model model, SimulationOptions options, Func<Model, CompiledModel> compile)
    {
        (solver, columns) = (options.Solver, new OutputColumns(model, options.Outputs));
        var end = RunChecks.EndOf(model, options.Until);
        model.RequireValues([.. RunChecks.Needs(model, end), .. columns.Outputs.Select(output => output.Value)]);
        RunChecks.CheckSize(columns.Model, solver);

        Columns = [Model.Time.Name, .. columns.Outputs.Select(output => output.Text)];
        Times = RunChecks.Grid(model.Values.ValueOf(model.StartTime), model.Values.ValueOf(end), options.Every);
        Warnings = [.. RunChecks.SpanWarnings(model, Times.Start, Times.End), .. RunChecks.ScaleWarnings(model, solver)];
        compiled = compile(columns.Model);
    }

    /// <summary>
    /// What a reader of the result should know, such as that it runs past the data of an input. What only the run can show, such as
    /// a deep trough, is added when the rows end or fail.
    /// </summary>
    public ImmutableArray<Diagnostic> Warnings { get; private set; }

    /// <summary>The heading of each column, starting with <c>t</c>.</summary>
    public ImmutableArray<string> Columns { get; }

    /// <summary>The time of each row.</summary>
    public TimeGrid Times { get; }

    /// <summary>Integrates, and gives each row as soon as it is reached.</summary>
    /// <exception cref="ModelException">The solution cannot be continued.</exception>
    public IEnumerable<double[]> Rows() => RowsAt((row, _, _) => row < Times.Count ? Times[row] : null);

    /// <summary>Runs to the end for the sake of <see cref="Warnings"/> alone.</summary>
    internal void Finish() => _ = RowsAt((row, _, _) => row == 0 ? Times.End : null).Count();

    /// <summary>The positions of the outputs that use <c>incidence</c>.</summary>
    internal List<int> Incidences => columns.Incidences;

    /// <summary>Rows to draw a smooth curve through: evenly spaced, and closer where the solver's steps are short.</summary>
    internal IEnumerable<double[]> DenseRows(int intervals)
    {
        const int PerStep = 6;
        var longest = (Times.End - Times.Start) / intervals;
        return RowsAt(
            (row, t, step) =>
                row == 0 ? Times.Start
                : t == Times.End ? null
                : Math.Min(
                    Times.End,
                    Math.BitIncrement(t) + (row > 4 * intervals ? longest : Math.Clamp(step / PerStep, longest / 1000, longest))
                )
        );
    }

    /// <param name="timeOf">The time of a row, given its number, the time before and the solver's step; null after the last.</param>
    private IEnumerable<double[]> RowsAt(Func<long, double, double, double?> timeOf)
    {
        var makeRow = columns.Begin();
        var state = new double[compiled.Model.Compartments.Length];
        var troughs = new TroughCheck(compiled, Times.Start, Times.End, solver);
        Integrator? integrator = null;
        for (
            var (row, last) = (0L, Times.Start);
            timeOf(row, last, integrator?.NextStep ?? 0) is { } t;
            (row, last) = (row + 1, t)
        )
        {
            try
            {
                integrator ??= new Integrator(compiled.Bind(), compiled.InitialState(), Times.Start, Times.End, solver)
                {
                    Troughs = troughs.Watch,
                };
                integrator.StateAt(t, state);
            }
            catch (SolverException exception)
            {
                Conclude(troughs, integrator);
                throw new ModelException(Failures.Explain(compiled, exception.Failure));
            }

            yield return makeRow(t, state, integrator.Parameters, isFirst: row == 0);
        }

        Conclude(troughs, integrator);
    }

    private void Conclude(TroughCheck troughs, Integrator? integrator)
    {
        var oneSided = integrator is { HasSlid: true } ? columns.Outputs.FirstOrDefault(ComparesState) : null;
        Diagnostic?[] found =
        [
            troughs.Conclude(integrator is { HasLostAccuracy: true }),
            oneSided is null ? null : StudyErrors.OneSidedOutput(oneSided.Span),
        ];
        Warnings = [.. Warnings.Union(found.OfType<Diagnostic>())];
    }

    private bool ComparesState(Output output) =>
        Expr.Subexpressions([compiled.Model.Expand(output.Value)])
            .Exists(node => node is Call call && call.Function.IsComparison() && call.HasCompartment());
}
