namespace EpiLang.Studies;

/// <summary>What to simulate, and how.</summary>
public sealed record SimulationOptions
{
    /// <summary>The last time. By default, the end of the model's span, or else 100.</summary>
    public double? Until { get; init; }

    /// <summary>The interval between rows; see <see cref="TimeGrid"/> for the default.</summary>
    public double? Every { get; init; }

    /// <summary>The columns after the time, as in <c>S, E + I, force</c>. By default, the compartments.</summary>
    public string? Outputs { get; init; }

    /// <summary>The method and its tolerances.</summary>
    public SolverOptions Solver { get; init; } = new();
}

/// <summary>One run of a model, as a table whose rows are computed as they are read.</summary>
public sealed class Simulation
{
    internal const long MostRows = 1_000_000_000;

    private const int DefaultEnd = 100;

    private readonly CompiledModel compiled;
    private readonly SolverOptions solver;
    private readonly List<Expr> columns;

    /// <summary>Prepares a run.</summary>
    /// <exception cref="ModelException">An output is wrong, or a parameter that is needed has no value.</exception>
    public Simulation(CompiledModel compiled, SimulationOptions? options = null)
    {
        options ??= new SimulationOptions();
        (this.compiled, solver) = (compiled, options.Solver);
        var model = compiled.Model;
        var outputs = options.Outputs is null
            ? [.. model.Compartments.Select(compartment => new Output(compartment.Name, compartment.Symbol, compartment.Span))]
            : new OptionBinder(model.Structure, "--output").Outputs(options.Outputs);
        var end = EndOf(model, options.Until);
        model.RequireValues([.. Needs(model, end), .. outputs.Select(output => output.Value)]);

        Columns = [Model.Time.Name, .. outputs.Select(output => output.Text)];
        columns = [Model.Time, .. outputs.Select(output => model.Values.Exact(output.Value))];
        Times = Grid(model.Values.ValueOf(model.StartTime), model.Values.ValueOf(end), options.Every);
    }

    /// <summary>The heading of each column, starting with <c>t</c>.</summary>
    public ImmutableArray<string> Columns { get; }

    /// <summary>The time of each row.</summary>
    public TimeGrid Times { get; }

    /// <summary>Integrates, and gives each row as soon as it is reached.</summary>
    /// <exception cref="ModelException">The solution cannot be continued.</exception>
    public IEnumerable<double[]> Rows()
    {
        var evaluator = new Evaluator([Model.Time, .. compiled.Model.State], columns);
        var inputs = new double[1 + compiled.Model.Compartments.Length];
        Integrator? integrator = null;
        for (var row = 0L; row < Times.Count; row++)
        {
            inputs[0] = Times[row];
            try
            {
                integrator ??= new Integrator(compiled.Bind(), compiled.InitialState(), Times.Start, Times.End, solver);
                integrator.StateAt(inputs[0], inputs.AsSpan(1));
            }
            catch (SolverException exception)
            {
                throw new ModelException(Failures.Explain(compiled.Model, exception.Failure));
            }

            yield return evaluator.Evaluate(inputs);
        }
    }

    internal static Expr EndOf(Model model, double? until) =>
        until is { } given ? Expr.Number(Rational.FromDouble(given)) : model.TimeSpan?.High ?? DefaultEnd;

    /// <summary>Everything that must have a value for the model to run.</summary>
    internal static List<Expr> Needs(Model model, Expr end) =>
        [.. model.Derivatives, .. model.Compartments.Select(compartment => compartment.Initial), model.StartTime, end];

    private static TimeGrid Grid(double start, double end, double? every)
    {
        var grid = end >= start ? new TimeGrid(start, end, every) : throw new ModelException(StudyErrors.EndBeforeStart(start, end));
        return grid.Count <= MostRows ? grid : throw new ModelException(StudyErrors.TooManyRows());
    }
}
