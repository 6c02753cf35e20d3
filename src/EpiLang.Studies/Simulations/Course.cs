namespace EpiLang.Studies;

/// <summary>One run, held in memory at times close enough to draw.</summary>
/// <param name="Columns">The heading of each output.</param>
/// <param name="Times">The times.</param>
/// <param name="Values">For each output, its value at each time.</param>
internal sealed record Course(ImmutableArray<string> Columns, double[] Times, ImmutableArray<double[]> Values)
{
    private const int MostCells = 8;
    private const int MostNumbers = 1_000_000;

    /// <summary>The size below which a value may be the solver's error alone.</summary>
    public double Noise { get; private init; }

    /// <summary>What the run itself showed that a reader should know, such as a deep trough.</summary>
    public ImmutableArray<Diagnostic> Warnings { get; private init; } = [];

    /// <summary>Runs a model. An incidence keeps the interval that was asked for, as its size depends on that.</summary>
    /// <exception cref="ModelException">The options are wrong, or the run fails.</exception>
    public static Course Of(Model model, SimulationOptions options, Func<Model, CompiledModel> compile, int intervals = 2000)
    {
        var simulation = new Simulation(model, options with { Outputs = options.Outputs ?? Overview(model) }, compile);
        var (times, incidences, known) = (simulation.Times, simulation.Incidences, simulation.Warnings);
        intervals = Math.Clamp(MostNumbers / simulation.Columns.Length, 100, intervals);
        var stride = Math.Max(1, times.Count / (4 * intervals));
        List<double[]> rows =
        [
            .. incidences.Count == 0 ? simulation.DenseRows(intervals) : simulation.Rows().Where((_, i) => i % stride == 0),
        ];
        var values = Enumerable
            .Range(1, simulation.Columns.Length - 1)
            .Select(column => rows.Select(row => row[column]).ToArray())
            .ToList();

        // An incidence has no interval before the start, and its last one may be short.
        var isLastShort = times.Count > 1 && times.End - times[times.Count - 2] < 0.999 * times.Every && rows[^1][0] == times.End;
        foreach (var column in incidences)
        {
            values[column][0] = double.NaN;
            values[column][^1] = isLastShort ? double.NaN : values[column][^1];
        }

        return new Course(simulation.Columns[1..], [.. rows.Select(row => row[0])], [.. values])
        {
            Noise = RunChecks.NoiseOf(options.Solver),
            Warnings = [.. simulation.Warnings.Except(known)],
        };
    }

    /// <summary>The outputs for a first look: every compartment, or the total of each name if they are many. Null means all.</summary>
    public static string? Overview(Model model)
    {
        var families = model.Structure.Scope.All.Where(family => family.Kind == DeclarationKind.Compartment).ToList();
        return model.State.Length > MostCells && families.Exists(family => family.IsIndexed)
            ? string.Join(", ", families.Select(Infected.TotalOf))
            : null;
    }
}
