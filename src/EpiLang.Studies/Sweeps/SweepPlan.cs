namespace EpiLang.Studies;

/// <summary>A sweep as expressions over the varied symbols, with every other value already in place.</summary>
internal sealed class SweepPlan
{
    private readonly ImmutableArray<Variation> variations;

    public SweepPlan(Model model, SweepOptions options)
    {
        variations = options.Variations;
        var cells = variations.Select(variation => new OptionBinder(model.Structure, "--vary").Settable(variation.Name)).ToList();
        if (cells.SelectMany(some => some).GroupBy(cell => cell).FirstOrDefault(same => same.Count() > 1) is { } repeated)
        {
            throw new ModelException(StudyErrors.VariedTwice(repeated.Key.Name));
        }

        var rowCount = variations.Aggregate(1.0, (count, variation) => count * variation.Count);
        RowCount = rowCount <= Simulation.MostRows ? (long)rowCount : throw new ModelException(StudyErrors.TooManyRows());

        var end = Simulation.EndOf(model, options.Until);
        var summaries = new Summaries(model, options.Outputs, end);
        Model = summaries.Model;
        Varied = [.. cells.Select((_, axis) => Symbol.Named($"axis {axis}"))];
        var settings = cells.SelectMany((some, axis) => some.Select(cell => new Setting(cell, Varied[axis], null))).ToList();
        model.WithUnchecked(settings.Select(setting => setting with { Value = Expr.One }))
            .RequireValues([.. Simulation.Needs(model, end), .. summaries.Outputs.Select(output => output.Value)]);

        var values = Model.Values.With(settings);
        var definitions = values.Parameters.Where(parameter => parameter.Value is not null);
        var resolver = Rewriter.Expanding(definitions.ToDictionary(parameter => parameter.Symbol, parameter => parameter.Value!));
        var parameters = values.Parameters.Select(parameter => parameter.Value ?? parameter.Symbol);
        var initial = values.Compartments.Select(compartment => compartment.Initial);
        Problem = [.. parameters.Concat(initial).Append(model.StartTime).Append(end).Select(resolver.Rewrite)];
        if (Problem[^2].ToDouble() > Problem[^1].ToDouble())
        {
            throw new ModelException(StudyErrors.EndBeforeStart(Problem[^2].ToDouble(), Problem[^1].ToDouble()));
        }

        (Finals, ChangingParameters) = (summaries.Finals, summaries.ChangingParameters);
        Row = [.. Varied, .. summaries.Outputs.Select(output => resolver.Rewrite(output.Value))];
        Columns = [.. variations.Select(variation => variation.Name), .. summaries.Outputs.Select(output => output.Text)];
    }

    /// <summary>The model to integrate, which has a counter for each flow that the outputs name.</summary>
    public Model Model { get; }

    /// <summary>What stands for the value along each axis.</summary>
    public ImmutableArray<Symbol> Varied { get; }

    public ImmutableArray<string> Columns { get; }

    public long RowCount { get; }

    /// <summary>The parameters, the initial state, the start and the end, over <see cref="Varied"/>.</summary>
    public ImmutableArray<Expr> Problem { get; }

    /// <inheritdoc cref="Summaries.Finals"/>
    public ImmutableArray<Symbol> Finals { get; }

    /// <inheritdoc cref="Summaries.ChangingParameters"/>
    public ImmutableArray<int> ChangingParameters { get; }

    /// <summary>The columns, over <see cref="Varied"/> and <see cref="Finals"/>.</summary>
    public ImmutableArray<Expr> Row { get; }

    public void PointAt(long row, Span<double> point)
    {
        for (var axis = variations.Length - 1; axis >= 0; axis--)
        {
            (row, var index) = Math.DivRem(row, variations[axis].Count);
            point[axis] = variations[axis][index];
        }
    }
}
