namespace EpiLang.Analysis;

/// <summary>The flows of a frozen model as a graph on its compartments, and the faces that they leave invariant.</summary>
internal sealed class FlowNetwork(ImmutableArray<Symbol> state, IReadOnlyList<FrozenFlow> flows)
{
    private readonly ILookup<Symbol?, FrozenFlow> byTarget = flows.ToLookup(flow => flow.Target);
    private readonly ILookup<Symbol?, FrozenFlow> bySource = flows.ToLookup(flow => flow.Source);

    public ImmutableArray<Symbol> State => state;

    public IReadOnlyList<FrozenFlow> Flows => flows;

    /// <summary>Where individuals can move.</summary>
    public CompartmentGraph Transfers => field ??= Graph(compartment => From(compartment).Select(flow => flow.Target));

    /// <summary>Which compartment makes which grow: by driving a flow into it, or by moving there of its own accord.</summary>
    public CompartmentGraph Causes => field ??= Graph(target => Into(target).SelectMany(CausesOf)).Reversed;

    private Expr[] Gains => field ??= [.. state.Select(compartment => Expr.Add(Into(compartment).Select(flow => flow.Rate)))];

    private ILookup<Symbol, Symbol> Dependants =>
        field ??= state
            .SelectMany(target => Gains[target.Index()].Compartments().Select(used => (used, target)))
            .ToLookup(pair => pair.used, pair => pair.target);

    private HashSet<Symbol> AlwaysFilled => field ??= Fill([], state);

    public IEnumerable<FrozenFlow> Into(Symbol compartment) => byTarget[compartment];

    public IEnumerable<FrozenFlow> From(Symbol compartment) => bySource[compartment];

    /// <summary>The compartments that individuals move between, in either direction, with some given ones.</summary>
    public HashSet<Symbol> PopulationOf(params IEnumerable<Symbol> members) => Transfers.Undirected.ReachableFrom(members);

    public CompartmentGraph Graph(Func<Symbol, IEnumerable<Symbol?>> successors) => new(state, successors);

    /// <summary>The flows that run while some compartments are empty, at the rates that they then have.</summary>
    public FlowNetwork Without(IReadOnlySet<Symbol> empty)
    {
        var absent = new Vanishing(empty.Contains);
        var running = flows
            .Select(flow => new FrozenFlow(flow.Written, absent.Apply(flow.Rate)))
            .Where(flow => !flow.Rate.IsZero);
        return new FlowNetwork(state, [.. running]);
    }

    /// <summary>
    /// The smallest invariant face that holds the given compartments: they, and all that then fill. The others stay empty, and
    /// are a siphon in the terms of Petri nets (Angeli, De Leenheer and Sontag, 2007).
    /// </summary>
    public HashSet<Symbol> FaceOf(params IEnumerable<Symbol> present) => Widen(AlwaysFilled, present);

    /// <summary>The smallest invariant face that holds another one and some more compartments.</summary>
    public HashSet<Symbol> Widen(IReadOnlySet<Symbol> face, params IEnumerable<Symbol> more)
    {
        var added = more.Where(compartment => !face.Contains(compartment)).ToList();
        return Fill([.. face, .. added], added.SelectMany(compartment => Dependants[compartment]));
    }

    // A flow that needs its own target cannot be what first fills it.
    private static IEnumerable<Symbol> CausesOf(FrozenFlow flow) =>
        flow.Needs(flow.Target!) ? [flow.Target!]
        : flow is { Source: { } source, IsSpontaneous: true } ? flow.Drivers.Append(source)
        : flow.Drivers;

    private HashSet<Symbol> Fill(HashSet<Symbol> present, IEnumerable<Symbol> suspects)
    {
        for (var open = suspects.ToList(); open.Count > 0;)
        {
            var absent = new Vanishing(symbol => symbol.HasCompartment() && !present.Contains(symbol));
            var filled = open.Except(present).Where(compartment => !absent.Vanishes(Gains[compartment.Index()])).ToList();
            present.UnionWith(filled);
            open = [.. filled.SelectMany(compartment => Dependants[compartment])];
        }

        return present;
    }
}
