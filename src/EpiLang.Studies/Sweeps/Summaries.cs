namespace EpiLang.Studies;

/// <summary>The outputs of a sweep, each of which is one number for a run: <c>final(…)</c>, <c>cumulative(flow)</c> and what is made of them.</summary>
internal sealed class Summaries
{
    /// <exception cref="ModelException">An output is wrong.</exception>
    public Summaries(Model model, string? list, Expr end)
    {
        var (counters, binder) = (new FlowCounters(model), new OptionBinder(model.Structure, "--output"));
        var changing = model.Structure.EventTargets.SelectMany(family => family.Cells).Concat(model.Inputs.Select(input => input.Symbol)).ToHashSet();
        var atEnd = new Rewriter((node, _) => node switch
        {
            Symbol symbol when symbol.HasCompartment() || changing.Contains(symbol) => FinalOf(symbol),
            _ => node == Model.Time ? end : null,
        });
        binder.Expressions.Special = syntax => syntax switch
        {
            CallSyntax { Name.Text: "final", Arguments: [var argument] } => () =>
                binder.Expressions.Bind(argument) is { } value ? atEnd.Rewrite(model.Expand(value)) : null,
            CallSyntax { Name.Text: "cumulative", Arguments: [var flow] } => () => counters.TotalOf(flow, binder) is { } total ? FinalOf(total) : null,
            _ => null,
        };
        Outputs = list is null
            ? [.. model.Compartments.Select(cell => new Output(FinalOf(cell.Symbol).Name, FinalOf(cell.Symbol), cell.Span))]
            : binder.Outputs(list);
        if (Outputs.FirstOrDefault(output => output.Value.Rank > Ranks.Parameter) is { } varying)
        {
            throw new ModelException(StudyErrors.NeedsSummary(varying.Span));
        }

        Model = counters.Extended();
        ChangingParameters = [.. Enumerable.Range(0, model.Parameters.Length).Where(i => changing.Contains(model.Parameters[i].Symbol))];
        var parameters = ChangingParameters.Select(i => model.Parameters[i].Symbol);
        Finals = [.. Model.State.Concat(parameters).Concat(model.Inputs.Select(input => input.Symbol)).Select(FinalOf)];
    }

    public ImmutableArray<Output> Outputs { get; }

    /// <summary>The model with a counter for each flow that the outputs name.</summary>
    public Model Model { get; }

    /// <summary>The positions of the parameters that events assign to.</summary>
    public ImmutableArray<int> ChangingParameters { get; }

    /// <summary>What stands for the final value of each compartment, each changing parameter and each input.</summary>
    public ImmutableArray<Symbol> Finals { get; }

    private static Symbol FinalOf(Symbol symbol) => Symbol.Named($"final({symbol.Name})");
}
