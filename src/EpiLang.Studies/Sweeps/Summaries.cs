namespace EpiLang.Studies;

/// <summary>
/// The outputs of a sweep, each of which is one number for a run: <c>R0</c>, <c>final(…)</c>, <c>peak(…)</c>,
/// <c>peak_time(…)</c>, <c>cumulative(flow)</c> and what is made of them.
/// </summary>
internal sealed class Summaries
{
    /// <summary>Means the reproduction number even in a model that declares the name R0.</summary>
    public const string R0Call = "R0()";

    private readonly Model original;
    private readonly OptionBinder binder;
    private readonly FlowCounters counters;
    private readonly Rewriter atEnd;
    private readonly List<Expr> quantities = [];
    private readonly List<Output> peaks = [];
    private readonly List<Output> incidencePeaks = [];

    /// <exception cref="ModelException">An output is wrong.</exception>
    public Summaries(Model model, EnsembleOptions options, Expr end)
    {
        Every = options.Every ?? 1;
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(Every, nameof(options));
        (original, counters, binder) = (model, new FlowCounters(model), new OptionBinder(model.Structure, "--output"));
        var changing = model
            .Structure.EventTargets.SelectMany(family => family.Cells)
            .Concat(model.Inputs.Select(input => input.Symbol))
            .ToHashSet();
        atEnd = new Rewriter(
            (node, _) =>
                node switch
                {
                    Symbol symbol when symbol.HasCompartment() || changing.Contains(symbol) => FinalOf(symbol),
                    _ => node == Model.Time ? end : null,
                }
        );
        Outputs = options.Outputs is null
            ? [.. model.Compartments.Select(cell => new Output(FinalOf(cell.Symbol).Name, FinalOf(cell.Symbol), cell.Span))]
            : Bind(options.Outputs);
        if (options.Every is not null && incidencePeaks.Count == 0)
        {
            throw new ModelException(SweepErrors.IdleInterval());
        }

        Model = options is SweepOptions { Stochastic: not null } ? ForJumps() : WithStops();
        var naming = AccurateModel.Naming(Model, atEnd.Rewrite);
        Outputs = [.. Outputs.Select(output => output with { Value = naming.Rewrite(output.Value) })];
        ChangingParameters =
        [
            .. Enumerable.Range(0, model.Parameters.Length).Where(i => changing.Contains(model.Parameters[i].Symbol)),
        ];
        var atTheEnd = Model
            .State.Concat(ChangingParameters.Select(i => model.Parameters[i].Symbol))
            .Concat(Model.Inputs.Select(input => input.Symbol));
        Results =
        [
            .. atTheEnd.Select(FinalOf),
            .. peaks.Concat(incidencePeaks).SelectMany(each => new[] { PeakOf(each, "peak"), PeakOf(each, "peak_time") }),
        ];
        NeedsRuns = Outputs.Any(output => output.Value.Symbols.Intersect(Results).Any());
    }

    public static Symbol R0 { get; } = Symbol.Named("R0°");

    public ImmutableArray<Output> Outputs { get; }

    /// <summary>The model to integrate, with a counter for each flow that the outputs name and a stop at each peak.</summary>
    public Model Model { get; }

    /// <summary>The quantities whose peaks are wanted.</summary>
    public IReadOnlyList<Output> Peaks => peaks;

    /// <summary>Those that have an incidence in them, and so a value only at the end of each interval.</summary>
    public IReadOnlyList<Output> IncidencePeaks => incidencePeaks;

    /// <summary>The length of those intervals.</summary>
    public double Every { get; }

    /// <summary>The compartments that count flows, which follow the model's own.</summary>
    public ImmutableArray<Symbol> Counters => counters.Symbols;

    /// <inheritdoc cref="FlowCounters.Tests"/>
    public IEnumerable<Func<Flow, bool>> CountedFlows => counters.Tests;

    /// <summary>The positions of the parameters that events assign to.</summary>
    public ImmutableArray<int> ChangingParameters { get; }

    /// <summary>
    /// What stands for the final value of each compartment, changing parameter and input, and then for each peak and its time.
    /// </summary>
    public ImmutableArray<Symbol> Results { get; }

    /// <summary>Whether any output takes a run of the model, as R0 does not.</summary>
    public bool NeedsRuns { get; }

    /// <summary>Writes the results that come from the end of a run, and returns the room that is left for the peaks.</summary>
    public Span<double> WriteFinals(double end, ReadOnlySpan<double> state, ReadOnlySpan<double> parameters, Span<double> results)
    {
        state.CopyTo(results);
        var next = state.Length;
        foreach (var position in ChangingParameters)
        {
            results[next++] = parameters[position];
        }

        foreach (var input in Model.Inputs)
        {
            results[next++] = input.Series.At(end);
        }

        return results[next..];
    }

    private static Symbol FinalOf(Symbol symbol) => Symbol.Named($"final({symbol.Name})");

    private static Symbol PeakOf(Output quantity, string function) => Symbol.Named($"{function}({quantity.Span.Start})");

    private Model WithStops()
    {
        var model = Turns.Watch(AccurateModel.Of(counters.Extended(), quantities), peaks);
        return incidencePeaks.Count == 0 ? model : Turns.StopEvery(model, Every, incidencePeaks[0].Span);
    }

    // A random path is seen at every jump, and holds still in between.
    private Model ForJumps()
    {
        var drifting = original.Inputs.Where(input => !input.Series.IsStepwise).Select(input => input.Symbol).Append(Model.Time);
        return peaks.Find(quantity => drifting.Any(quantity.Value.DependsOn)) is { } unseen
            ? throw new ModelException(SweepErrors.PeakBetweenJumps(unseen.Span))
            : counters.Extended();
    }

    private ImmutableArray<Output> Bind(string list)
    {
        binder.Expressions.SpecialName = name => name == Spelling.Fold("R0") ? R0 : null;
        binder.Expressions.Special = syntax =>
            syntax switch
            {
                CallSyntax { Name.Text: "R0", Arguments: [] } => () => R0,
                CallSyntax { Name.Text: "final", Arguments: [var argument] } => () =>
                    Quantity(argument, Misplaced) is { } value ? atEnd.Rewrite(value) : null,
                CallSyntax { Name.Text: "peak" or "peak_time", Arguments: [var argument] } call => () =>
                    Peak(argument, call.Name.Text),
                CallSyntax { Name.Text: "cumulative", Arguments: [var flow] } => () =>
                    counters.TotalOf(flow, binder) is { } total ? FinalOf(total) : null,
                _ => Misplaced(syntax),
            };
        var outputs = binder.Outputs(list);
        return outputs.FirstOrDefault(output => output.Value.Rank > Ranks.Parameter) is { } varying
            ? throw new ModelException(StudyErrors.NeedsSummary(varying.Span))
            : outputs;
    }

    private Func<Expr?>? Misplaced(ExpressionSyntax syntax) =>
        FlowOfIncidence(syntax) is null ? null : throw new ModelException(SweepErrors.IncidenceOutsidePeak(syntax.Span));

    private Symbol? Peak(ExpressionSyntax syntax, string function)
    {
        var list = peaks;
        Expr? Incidence(ExpressionSyntax flow)
        {
            list = incidencePeaks;
            return counters.TotalOf(flow, binder) is { } total ? total - OutputColumns.Earlier(total) : null;
        }

        if (Quantity(syntax, inner => FlowOfIncidence(inner) is { } flow ? () => Incidence(flow) : null) is not { } value)
        {
            return null;
        }

        if (!list.Exists(known => known.Value == value))
        {
            list.Add(new Output(syntax.Span.Text, value, syntax.Span));
        }

        return PeakOf(list.Find(known => known.Value == value)!, function);
    }

    // A function of the model's own may have this name.
    private ExpressionSyntax? FlowOfIncidence(ExpressionSyntax syntax) =>
        syntax is CallSyntax { Name.Text: "incidence", Arguments: [var flow] }
        && original.Structure.Scope.FunctionNamed("incidence") is null
            ? flow
            : null;

    // What is summed up is a quantity of the model itself, and not another summary.
    private Expr? Quantity(ExpressionSyntax syntax, Func<ExpressionSyntax, Func<Expr?>?> special)
    {
        var (names, calls) = (binder.Expressions.SpecialName, binder.Expressions.Special);
        (binder.Expressions.SpecialName, binder.Expressions.Special) = (null, special);
        var value = binder.Expressions.Bind(syntax);
        (binder.Expressions.SpecialName, binder.Expressions.Special) = (names, calls);
        quantities.AddRange(value is null ? [] : [value]);
        return value is null ? null : original.Expand(value);
    }
}
