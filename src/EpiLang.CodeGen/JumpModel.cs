namespace EpiLang.CodeGen;

/// <summary>A model compiled to run as a jump process, in which each flow moves one individual at a time.</summary>
/// <param name="Compiled">The model, with a kernel that has propensities.</param>
/// <param name="Flows">
/// The flow of each propensity, and then those of the events. Its rate is as its rule has it, with the loops' variables.
/// </param>
/// <param name="Layout">The same for the runtime.</param>
internal sealed record JumpModel(CompiledModel Compiled, ImmutableArray<Flow> Flows, JumpLayout Layout)
{
    public static JumpModel Of(Model model, KernelCache? cache)
    {
        var asFlows = model.Structure.Equations.IsEmpty ? model : WithoutEquations(model);
        var smooth = new SmoothModel(asFlows) { HasPropensities = true };
        ImmutableArray<Flow> flows = [.. asFlows.Structure.Flows.SelectMany(asFlows.Flat.EndsOf)];
        var inEvents = model.Structure.Events.SelectMany(rule => rule.Moves).Select(move => move.Flow);
        List<Flow> moves = [.. inEvents.SelectMany(model.Flat.EndsOf)];
        var layout = new JumpLayout(
            [.. flows.Select(flow => flow.Source?.Index() ?? -1)],
            [.. flows.Select(flow => flow.Target?.Index() ?? -1)],
            smooth.ChangesBetweenStops,
            moves.Count
        );
        return new JumpModel(ModelCompiler.Compile(KernelBody.For(smooth), cache), flows.AddRange(moves), layout);
    }

    private static Model WithoutEquations(Model model)
    {
        var asElements = model.Structure.Scope.CellsToElements();
        Expr? End(Symbol? cell) => cell is null ? null : asElements.Rewrite(cell);

        var recovered = model.Flat.Recovered.Select(flow => new FlowRule(
            [],
            End(flow.Source),
            End(flow.Target),
            asElements.Rewrite(flow.Rate),
            null,
            flow.Role,
            flow.Span
        ));
        return new Model(model.Structure with { Flows = [.. model.Structure.Flows, .. recovered], Equations = [] }, model.Values);
    }
}
