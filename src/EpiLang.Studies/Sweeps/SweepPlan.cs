namespace EpiLang.Studies;

/// <summary>A sweep as expressions over the varied symbols, with every other value already in place.</summary>
internal sealed class SweepPlan
{
    private readonly ImmutableArray<Variation> variations;

    public SweepPlan(Model model, SweepOptions options)
    {
        variations = options.Variations;
        Varied = [.. variations.Select(variation => new OptionBinder(model.Structure, "--vary").Settable(variation.Name))];
        if (Varied.GroupBy(symbol => symbol).FirstOrDefault(same => same.Count() > 1) is { } repeated)
        {
            throw new ModelException(StudyErrors.VariedTwice(repeated.Key.Name));
        }

        var rowCount = variations.Aggregate(1.0, (count, variation) => count * variation.Count);
        RowCount = rowCount <= Simulation.MostRows ? (long)rowCount : throw new ModelException(StudyErrors.TooManyRows());

        var end = Simulation.EndOf(model, options.Until);
        var finals = model.State.ToDictionary(compartment => compartment, compartment => Symbol.Named($"final({compartment})"));
        var outputs = ReadOutputs(model, options.Outputs, finals, end);
        var anyPoint = Varied.Select(symbol => new Setting(symbol, Expr.One, null));
        new Model(model.Structure, model.Values.With(anyPoint)).RequireValues([.. Simulation.Needs(model, end), .. outputs.Select(output => output.Value)]);

        var definitions = model.Parameters.Where(parameter => parameter.Value is not null && !Varied.Contains(parameter.Symbol));
        var resolver = Rewriter.Expanding(definitions.ToDictionary(parameter => parameter.Symbol, parameter => parameter.Value!));
        var initial = model.Compartments.Select(compartment => Varied.Contains(compartment.Symbol) ? compartment.Symbol : compartment.Initial);
        Problem = [.. model.Parameters.Select(parameter => parameter.Symbol).Concat(initial).Append(model.StartTime).Append(end).Select(resolver.Rewrite)];
        if (Problem[^2].ToDouble() > Problem[^1].ToDouble())
        {
            throw new ModelException(StudyErrors.EndBeforeStart(Problem[^2].ToDouble(), Problem[^1].ToDouble()));
        }

        Finals = [.. finals.Values];
        Row = [.. Varied, .. outputs.Select(output => resolver.Rewrite(output.Value))];
        Columns = [.. variations.Select(variation => variation.Name), .. outputs.Select(output => output.Text)];
    }

    public ImmutableArray<Symbol> Varied { get; }

    public ImmutableArray<string> Columns { get; }

    public long RowCount { get; }

    /// <summary>The parameters, the initial state, the start and the end, over <see cref="Varied"/>.</summary>
    public ImmutableArray<Expr> Problem { get; }

    /// <summary>What stands for each compartment's final value in <see cref="Row"/>.</summary>
    public ImmutableArray<Symbol> Finals { get; }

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

    private static ImmutableArray<Output> ReadOutputs(Model model, string? list, Dictionary<Symbol, Symbol> finals, Expr end)
    {
        if (list is null)
        {
            return [.. model.Compartments.Select(compartment => new Output(finals[compartment.Symbol].Name, finals[compartment.Symbol], compartment.Span))];
        }

        var atEnd = finals.ToDictionary(pair => pair.Key, Expr (pair) => pair.Value);
        atEnd[Model.Time] = end;
        var binder = new OptionBinder(model.Structure, "--output")
        {
            SpecialCall = (call, inner) => call is { Name.Text: "final", Arguments: [var argument] }
                ? model.Expand(inner.Bind(argument) ?? Expr.Zero).Substitute(atEnd)
                : null,
        };
        var outputs = binder.Outputs(list);
        return outputs.FirstOrDefault(output => output.Value.Rank > Ranks.Parameter) is { } varying
            ? throw new ModelException(StudyErrors.NeedsSummary(varying.Span))
            : outputs;
    }
}
