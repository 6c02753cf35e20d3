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
    private readonly List<Output> peaks = [];

    /// <exception cref="ModelException">An output is wrong.</exception>
    public Summaries(Model model, string? list, Expr end)
    {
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
        Outputs = list is null
            ? [.. model.Compartments.Select(cell => new Output(FinalOf(cell.Symbol).Name, FinalOf(cell.Symbol), cell.Span))]
            : Bind(list);
        Model = Turns.Watch(counters.Extended(), peaks);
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
            .. peaks.SelectMany((_, i) => new[] { PeakOf(i, "peak"), PeakOf(i, "peak_time") }),
        ];
        NeedsRuns = Outputs.Any(output => output.Value.Symbols.Intersect(Results).Any());
    }

    public static Symbol R0 { get; } = Symbol.Named("R0°");

    public ImmutableArray<Output> Outputs { get; }

    /// <summary>The model to integrate, with a counter for each flow that the outputs name and a stop at each peak.</summary>
    public Model Model { get; }

    /// <summary>The quantities whose peaks are wanted.</summary>
    public IReadOnlyList<Output> Peaks => peaks;

    /// <summary>The positions of the parameters that events assign to.</summary>
    public ImmutableArray<int> ChangingParameters { get; }

    /// <summary>
    /// What stands for the final value of each compartment, changing parameter and input, and then for each peak and its time.
    /// </summary>
    public ImmutableArray<Symbol> Results { get; }

    /// <summary>Whether any output takes a run of the model, as R0 does not.</summary>
    public bool NeedsRuns { get; }

    private static Symbol FinalOf(Symbol symbol) => Symbol.Named($"final({symbol.Name})");

    private static Symbol PeakOf(int position, string function) => Symbol.Named($"{function}({position})");

    private ImmutableArray<Output> Bind(string list)
    {
        binder.Expressions.SpecialName = name => name == Spelling.Fold("R0") ? R0 : null;
        binder.Expressions.Special = syntax =>
            syntax switch
            {
                CallSyntax { Name.Text: "R0", Arguments: [] } => () => R0,
                CallSyntax { Name.Text: "final", Arguments: [var argument] } => () =>
                    Quantity(argument) is { } value ? atEnd.Rewrite(value) : null,
                CallSyntax { Name.Text: "peak" or "peak_time", Arguments: [var argument] } call => () =>
                    Peak(argument, call.Name.Text),
                CallSyntax { Name.Text: "cumulative", Arguments: [var flow] } => () =>
                    counters.TotalOf(flow, binder) is { } total ? FinalOf(total) : null,
                _ => null,
            };
        var outputs = binder.Outputs(list);
        return outputs.FirstOrDefault(output => output.Value.Rank > Ranks.Parameter) is { } varying
            ? throw new ModelException(StudyErrors.NeedsSummary(varying.Span))
            : outputs;
    }

    private Symbol? Peak(ExpressionSyntax syntax, string function)
    {
        if (Quantity(syntax) is not { } value)
        {
            return null;
        }

        if (!peaks.Exists(known => known.Value == value))
        {
            peaks.Add(new Output(syntax.Span.Text, value, syntax.Span));
        }

        return PeakOf(peaks.FindIndex(known => known.Value == value), function);
    }

    // What is summed up is a quantity of the model itself, and not another summary.
    private Expr? Quantity(ExpressionSyntax syntax)
    {
        var (names, calls) = (binder.Expressions.SpecialName, binder.Expressions.Special);
        (binder.Expressions.SpecialName, binder.Expressions.Special) = (null, null);
        var value = binder.Expressions.Bind(syntax);
        (binder.Expressions.SpecialName, binder.Expressions.Special) = (names, calls);
        return value is null ? null : original.Expand(value);
    }
}
