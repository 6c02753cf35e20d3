namespace EpiLang.Analysis;

/// <summary>The flows of a snapshot as a graph on its compartments.</summary>
internal sealed class FlowNetwork
{
    private readonly ILookup<Symbol?, FrozenFlow> byTarget;
    private readonly ILookup<Symbol?, FrozenFlow> bySource;

    public FlowNetwork(ImmutableArray<Symbol> state, IEnumerable<FrozenFlow> flows, WorkBudget budget)
    {
        State = state;
        var prerequisites = new Prerequisites(budget);
        Flows = [.. flows.Select(flow => flow with { Needs = prerequisites.OfFlow(flow.Rate, flow.Source) })];
        byTarget = Flows.ToLookup(flow => flow.Target);
        bySource = Flows.ToLookup(flow => flow.Source);
        Transfers = Graph(compartment => From(compartment).Select(flow => flow.Target));
    }

    public ImmutableArray<Symbol> State { get; }

    public ImmutableArray<FrozenFlow> Flows { get; }

    /// <summary>Where individuals can move.</summary>
    public CompartmentGraph Transfers { get; }

    public IEnumerable<FrozenFlow> Into(Symbol compartment) => byTarget[compartment];

    public IEnumerable<FrozenFlow> From(Symbol compartment) => bySource[compartment];

    public CompartmentGraph Graph(Func<Symbol, IEnumerable<Symbol?>> successors) => new(State, successors);

    /// <summary>
    /// The largest set, without the given compartments, that stays empty once it is empty: a siphon, in the terms of Petri
    /// nets (Angeli, De Leenheer and Sontag, 2007). The infected compartments always form one.
    /// </summary>
    public HashSet<Symbol> LargestSiphonWithout(IEnumerable<Symbol> present)
    {
        var empty = State.Except(present).ToHashSet();
        while (empty.RemoveWhere(compartment => Into(compartment).Any(flow => CanFill(flow, empty))) > 0)
        {
            // Each compartment that fills may fill others.
        }

        return empty;
    }

    private static bool CanFill(FrozenFlow flow, HashSet<Symbol> empty) =>
        flow.RunsWithout(empty) && (flow.Source is null || !empty.Contains(flow.Source));
}
