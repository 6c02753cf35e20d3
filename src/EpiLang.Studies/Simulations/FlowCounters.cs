namespace EpiLang.Studies;

/// <summary>
/// Adds to a model one compartment for each flow that is to be counted, so that the solver itself integrates it. Events add to
/// it what they move along that flow.
/// </summary>
internal sealed class FlowCounters(Model model)
{
    private readonly Dictionary<string, Counted> counted = [];

    public ImmutableArray<Symbol> Symbols => [.. counted.Values.Select(each => each.Counter.Symbol)];

    /// <summary>For each counter, what tells the flows that it counts.</summary>
    public IEnumerable<Func<Flow, bool>> Tests => counted.Values.Select(each => each.Test());

    /// <summary>
    /// What stands for the total that has passed along a flow; null if there is no such flow, which is then reported.
    /// </summary>
    public Symbol? TotalOf(ExpressionSyntax flow, OptionBinder binder)
    {
        if (binder.FlowRate(flow, model) is not { } rate)
        {
            return null;
        }

        // No model can declare a name with this sign. Two flows with one rate are counted apart, as by chance they differ.
        var symbol = Symbol.Named($"total°{counted.Count + 1}", Ranks.FirstCompartment + model.State.Length + counted.Count);
        counted.TryAdd(
            flow.Span.Text,
            new Counted(new Compartment(symbol, Expr.Zero, null, flow.Span), rate, () => binder.FlowTest(flow))
        );
        return counted[flow.Span.Text].Counter.Symbol;
    }

    /// <summary>The model with the counters after its own compartments; the very same model if there are none.</summary>
    public Model Extended()
    {
        if (counted.Count == 0)
        {
            return model;
        }

        var (structure, scope) = (model.Structure, model.Structure.Scope);
        var (asElements, counters) = (scope.CellsToElements(), counted.Values.Select(each => each.Counter).ToList());
        var families = counters.Select(counter => new Family(DeclarationKind.Compartment, counter.Symbol, [], counter.Span));
        var flows = counted.Values.Select(each => new FlowRule(
            [],
            null,
            each.Counter.Symbol,
            asElements.Rewrite(each.Rate),
            null,
            FlowRole.Transition,
            each.Counter.Span
        ));
        return new Model(
            structure with
            {
                Scope = scope.With(families),
                Flows = [.. structure.Flows, .. flows],
                Events = [.. structure.Events.Select(WithTallies)],
            },
            new Valuation(model.Parameters, [.. model.Compartments, .. counters])
        );
    }

    private EventRule WithTallies(EventRule rule)
    {
        if (rule.Moves.IsEmpty)
        {
            return rule;
        }

        var flows = rule.Moves.SelectMany(move => model.Flat.EndsOf(move.Flow)).ToList();
        Tally TallyOf(Symbol counter, Func<Flow, bool> test) =>
            new(counter, [.. Enumerable.Range(0, flows.Count).Where(i => test(flows[i]))]);

        var tallies = counted.Values.Select(each => TallyOf(each.Counter.Symbol, each.Test()));
        return rule with { Tallies = [.. rule.Tallies, .. tallies.Where(tally => !tally.Moves.IsEmpty)] };
    }

    private sealed record Counted(Compartment Counter, Expr Rate, Func<Func<Flow, bool>> Test);
}
