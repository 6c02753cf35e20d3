using EpiLang.Analysis;

namespace EpiLang.Studies;

/// <summary>
/// The columns of a simulation, with <c>incidence(flow)</c>, <c>cumulative(flow)</c> and <c>Rt</c> among their terms.
/// </summary>
internal sealed class OutputColumns
{
    private readonly Model original;
    private readonly FlowCounters counters;
    private readonly OptionBinder binder;

    /// <exception cref="ModelException">An output is wrong.</exception>
    public OutputColumns(Model model, string? list, string origin = "--output", bool isRandom = false)
    {
        (original, counters, binder) = (model, new FlowCounters(model), new OptionBinder(model.Structure, origin));
        binder.Expressions.SpecialName = name => name == Spelling.Fold("Rt") ? Rt : null;
        binder.Expressions.Special = syntax =>
            syntax switch
            {
                CallSyntax { Name.Text: "cumulative", Arguments: [var flow] } => () => counters.TotalOf(flow, binder),
                CallSyntax { Name.Text: "incidence", Arguments: [var flow] } => () =>
                    counters.TotalOf(flow, binder) is { } total ? total - Earlier(total) : null,
                _ => null,
            };
        Outputs = list is null
            ? [.. model.Compartments.Select(cell => new Output(cell.Name, cell.Symbol, cell.Span))]
            : binder.Outputs(list);
        Model = isRandom ? counters.Extended() : AccurateModel.Of(counters.Extended(), Outputs.Select(output => output.Value));
        var naming = AccurateModel.Naming(Model, each => each);
        Outputs = [.. Outputs.Select(output => output with { Value = naming.Rewrite(output.Value) })];
    }

    public static Symbol Rt { get; } = Symbol.Named("Rt°", Ranks.Time);

    public ImmutableArray<Output> Outputs { get; }

    /// <summary>The model to integrate, which has a counter for each flow that the outputs name.</summary>
    public Model Model { get; }

    /// <inheritdoc cref="FlowCounters.Tests"/>
    public IEnumerable<Func<Flow, bool>> CountedFlows => counters.Tests;

    public ImmutableArray<Symbol> Counters => counters.Symbols;

    public List<int> Incidences =>
        [.. Enumerable.Range(0, Outputs.Length).Where(i => Counters.Select(Earlier).Any(Outputs[i].Value.DependsOn))];

    /// <summary>Gives a function that makes the rows of runs, in order.</summary>
    /// <exception cref="ModelException">Rt is wanted, but the model has no infection.</exception>
    public RowMaker Begin()
    {
        var count = original.State.Length;
        List<Symbol> extras = [Rt, .. Counters.Select(Earlier)];
        var evaluator = new ModelEvaluator(Model, [Model.Time, .. Outputs.Select(output => output.Value)], extras);
        var reproduction = Outputs.Any(output => output.Value.DependsOn(Rt)) ? new EffectiveReproduction(original) : null;
        var values = new double[extras.Count];
        return (t, state, parameters, isFirst) =>
        {
            values.AsSpan(..(isFirst ? values.Length : 0)).Clear();
            values[0] = reproduction?.At(t, state[..count], parameters) ?? double.NaN;
            var row = evaluator.Evaluate(t, state, parameters, values);
            state.Slice(count, values.Length - 1).CopyTo(values.AsSpan(1));
            return row;
        };
    }

    /// <summary>A counter as it stood in the row before.</summary>
    public static Symbol Earlier(Symbol counter) => Symbol.Named($"earlier {counter.Name}", Ranks.Time);

    internal delegate double[] RowMaker(double t, ReadOnlySpan<double> state, ReadOnlySpan<double> parameters, bool isFirst);
}
