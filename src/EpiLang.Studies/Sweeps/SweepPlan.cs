namespace EpiLang.Studies;

/// <summary>A sweep as expressions over the coordinates of its points, with every other value already in place.</summary>
internal sealed class SweepPlan
{
    private readonly List<List<Symbol>> cells;
    private readonly Rewriter resolver;
    private readonly ReproductionColumn? reproduction;

    /// <param name="model">The model, which has its size already.</param>
    /// <param name="design">The points.</param>
    /// <param name="options">The outputs and the span.</param>
    /// <param name="sizes">The axes that gave it that size, if any.</param>
    public SweepPlan(Model model, Design design, EnsembleOptions options, SizeAxes? sizes = null)
    {
        (Model, Design, cells) = (model, design, CellsOf(model, design, sizes));
        var end = RunChecks.EndOf(model, options.Until);
        Summaries = new Summaries(model, options, end);
        Coordinates = [.. cells.Select((_, axis) => Symbol.Named($"axis {axis}"))];
        var settings = cells.SelectMany((some, axis) => some.Select(cell => new Setting(cell, Coordinates[axis], null))).ToList();
        var peaks = Summaries.Peaks.Concat(Summaries.IncidencePeaks);
        var outputs = Summaries.Outputs.Concat(peaks).Select(output => output.Value).ToList();
        model
            .WithUnchecked(settings.Select(setting => setting with { Value = Expr.One }))
            .RequireValues([.. RunChecks.Needs(model, end), .. outputs]);

        var values = Summaries.Model.Values.With(settings);
        resolver = values.Resolver();
        var parameters = values.Parameters.Select(parameter => parameter.Value ?? parameter.Symbol);
        var initial = values.Compartments.Select(compartment => compartment.Initial);
        Problem = [.. parameters.Concat(initial).Append(model.StartTime).Append(end).Select(resolver.Rewrite)];
        if (Problem[^2].ToDouble() > Problem[^1].ToDouble())
        {
            throw new ModelException(StudyErrors.EndBeforeStart(Problem[^2].ToDouble(), Problem[^1].ToDouble()));
        }

        if (Summaries.IncidencePeaks.Count > 0 && (Problem[^1] - Problem[^2]).ToDouble() / Summaries.Every > RunChecks.MostRows)
        {
            throw new ModelException(StudyErrors.TooManyRows());
        }

        Row = [.. Coordinates, .. Summaries.Outputs.Select(output => resolver.Rewrite(output.Value))];
        Columns = [.. design.Names, .. Summaries.Outputs.Select(output => output.Text)];
        if (outputs.Exists(output => output.DependsOn(Summaries.R0)))
        {
            reproduction = new ReproductionColumn(model, cells, design.PointAt(design.Count - 1));
        }
    }

    public Model Model { get; }

    public Design Design { get; }

    public Summaries Summaries { get; }

    /// <summary>What stands for each coordinate of a point.</summary>
    public ImmutableArray<Symbol> Coordinates { get; }

    public ImmutableArray<string> Columns { get; }

    /// <summary>The parameters, the initial state, the start and the end, over <see cref="Coordinates"/>.</summary>
    public ImmutableArray<Expr> Problem { get; }

    /// <summary>The columns, over <see cref="Coordinates"/>, R0 and the results of a run.</summary>
    public ImmutableArray<Expr> Row { get; }

    /// <summary>The model with the values of a point, which are not checked.</summary>
    public Model ModelAt(double[] point) => Model.WithUnchecked(SettingsAt(point));

    public IEnumerable<Setting> SettingsAt(double[] point) =>
        cells.SelectMany((some, axis) => some.Select(cell => Setting.To(cell, point[axis])));

    /// <summary>R0 as a function of a point, for one thread; null if no column needs it.</summary>
    public Func<ReadOnlySpan<double>, double>? BeginR0()
    {
        lock (resolver)
        {
            return reproduction?.Begin(Coordinates, resolver.Rewrite);
        }
    }

    /// <summary>What each coordinate sets. A size and the number of a run set nothing.</summary>
    private static List<List<Symbol>> CellsOf(Model model, Design design, SizeAxes? sizes)
    {
        var names = design.IsRepeated ? design.Names[..^1] : design.Names;
        var cells = names.Select(name => new OptionBinder(model.Structure, "--vary").Settable(name)).ToList();
        if (cells.SelectMany(some => some).GroupBy(cell => cell).FirstOrDefault(same => same.Count() > 1) is { } repeated)
        {
            throw new ModelException(StudyErrors.VariedTwice(repeated.Key.Name));
        }

        var set = cells.Select((some, axis) =>
            sizes?.Contains(axis) == true ? [] : some.ConvertAll(model.Structure.Sizes.RequireContinuous)
        );
        return design.IsRepeated ? [.. set, []] : [.. set];
    }
}
