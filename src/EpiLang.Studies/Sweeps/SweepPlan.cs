namespace EpiLang.Studies;

/// <summary>A sweep as expressions over the coordinates of its points, with every other value already in place.</summary>
internal sealed class SweepPlan
{
    private readonly Rewriter resolver;
    private readonly ReproductionColumn? reproduction;

    public SweepPlan(Model model, Design design, EnsembleOptions options)
    {
        Design = design;
        var cells = design.Names.Select(name => new OptionBinder(model.Structure, "--vary").Settable(name)).ToList();
        if (cells.SelectMany(some => some).GroupBy(cell => cell).FirstOrDefault(same => same.Count() > 1) is { } repeated)
        {
            throw new ModelException(StudyErrors.VariedTwice(repeated.Key.Name));
        }

        var end = RunChecks.EndOf(model, options.Until);
        Summaries = new Summaries(model, options.Outputs, end);
        Coordinates = [.. cells.Select((_, axis) => Symbol.Named($"axis {axis}"))];
        var settings = cells.SelectMany((some, axis) => some.Select(cell => new Setting(cell, Coordinates[axis], null))).ToList();
        var outputs = Summaries.Outputs.Concat(Summaries.Peaks).Select(output => output.Value).ToList();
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

        Row = [.. Coordinates, .. Summaries.Outputs.Select(output => resolver.Rewrite(output.Value))];
        Columns = [.. design.Names, .. Summaries.Outputs.Select(output => output.Text)];
        if (outputs.Exists(output => output.DependsOn(Summaries.R0)))
        {
            var typical = new double[Coordinates.Length];
            design.PointAt(design.Count - 1, typical);
            reproduction = new ReproductionColumn(model, cells, typical);
        }
    }

    public Design Design { get; }

    public Summaries Summaries { get; }

    /// <summary>What stands for each coordinate of a point.</summary>
    public ImmutableArray<Symbol> Coordinates { get; }

    public ImmutableArray<string> Columns { get; }

    /// <summary>The parameters, the initial state, the start and the end, over <see cref="Coordinates"/>.</summary>
    public ImmutableArray<Expr> Problem { get; }

    /// <summary>The columns, over <see cref="Coordinates"/>, R0 and the results of a run.</summary>
    public ImmutableArray<Expr> Row { get; }

    /// <summary>R0 as a function of a point, for one thread; null if no column needs it.</summary>
    public Func<ReadOnlySpan<double>, double>? BeginR0()
    {
        lock (resolver)
        {
            return reproduction?.Begin(Coordinates, resolver.Rewrite);
        }
    }
}
