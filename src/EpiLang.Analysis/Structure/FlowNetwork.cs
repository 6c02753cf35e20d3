namespace EpiLang.Analysis;

/// <summary>The flows of a snapshot as a graph on its compartments.</summary>
internal sealed class FlowNetwork
{
    private readonly ILookup<Symbol?, Link> byTarget;
    private readonly ILookup<Symbol?, Link> bySource;

    public FlowNetwork(ImmutableArray<Symbol> state, IEnumerable<Link> links, WorkBudget budget)
    {
        State = state;
        var prerequisites = new Prerequisites(budget);
        Links = [.. links.Select(link => link with { Needs = prerequisites.OfFlow(link.Rate, link.Source) })];
        byTarget = Links.ToLookup(link => link.Target);
        bySource = Links.ToLookup(link => link.Source);
        Transfers = Graph(compartment => From(compartment).Select(link => link.Target));
    }

    public ImmutableArray<Symbol> State { get; }

    public ImmutableArray<Link> Links { get; }

    /// <summary>Where individuals can move.</summary>
    public CompartmentGraph Transfers { get; }

    public IEnumerable<Link> Into(Symbol compartment) => byTarget[compartment];

    public IEnumerable<Link> From(Symbol compartment) => bySource[compartment];

    public CompartmentGraph Graph(Func<Symbol, IEnumerable<Symbol?>> successors) => new(State, successors);

    /// <summary>
    /// The largest set, without the given compartments, that stays empty once it is empty: a siphon, in the terms of Petri
    /// nets (Angeli, De Leenheer and Sontag, 2007). The infected compartments always form one.
    /// </summary>
    public HashSet<Symbol> LargestSiphonWithout(IEnumerable<Symbol> present)
    {
        var empty = State.Except(present).ToHashSet();
        while (empty.RemoveWhere(compartment => Into(compartment).Any(link => CanFill(link, empty))) > 0)
        {
            // Each compartment that fills may fill others.
        }

        return empty;
    }

    private static bool CanFill(Link link, HashSet<Symbol> empty) =>
        link.RunsWithout(empty) && (link.Source is null || !empty.Contains(link.Source));
}
