namespace EpiLang.Studies;

/// <summary>
/// Adds to a model one compartment for each flow that is to be counted, so that the solver itself integrates it.
/// </summary>
internal sealed class FlowCounters(Model model)
{
    private readonly Dictionary<Expr, Compartment> byRate = [];

    /// <summary>
    /// What stands for the total that has passed along a flow; null if there is no such flow, which is then reported.
    /// </summary>
    public Symbol? TotalOf(ExpressionSyntax flow, OptionBinder binder)
    {
        if (binder.FlowRate(flow, () => model.Flows) is not { } rate)
        {
            return null;
        }

        // No model can declare a name with this sign.
        var symbol = Symbol.Named($"total°{byRate.Count + 1}", Ranks.FirstCompartment + model.State.Length + byRate.Count);
        byRate.TryAdd(rate, new Compartment(symbol, Expr.Zero, null, flow.Span));
        return byRate[rate].Symbol;
    }

    /// <summary>The model with the counters after its own compartments; the very same model if there are none.</summary>
    public Model Extended()
    {
        if (byRate.Count == 0)
        {
            return model;
        }

        var (structure, scope) = (model.Structure, model.Structure.Scope);
        var asElements = scope.CellsToElements();
        var families = byRate.Values.Select(counter => new Family(DeclarationKind.Compartment, counter.Symbol, [], counter.Span));
        var flows = byRate.Select(pair => new FlowRule(
            [],
            null,
            pair.Value.Symbol,
            asElements.Rewrite(pair.Key),
            null,
            FlowRole.Transition,
            pair.Value.Span
        ));
        return new Model(
            structure with
            {
                Scope = scope.With(families),
                Flows = [.. structure.Flows, .. flows],
            },
            new Valuation(model.Parameters, [.. model.Compartments, .. byRate.Values])
        );
    }
}
