namespace EpiLang.Analysis;

/// <summary>A <see cref="Digraph"/> whose nodes are the compartments.</summary>
internal sealed class CompartmentGraph
{
    private readonly ImmutableArray<Symbol> state;
    private readonly Digraph graph;
    private CompartmentGraph? reversed;
    private CompartmentGraph? undirected;

    public CompartmentGraph(ImmutableArray<Symbol> state, Func<Symbol, IEnumerable<Symbol?>> successors)
        : this(state, new Digraph(state.Length, i => successors(state[i]).OfType<Symbol>().Select(Ranks.Index))) { }

    private CompartmentGraph(ImmutableArray<Symbol> state, Digraph graph)
    {
        this.state = state;
        this.graph = graph;
    }

    public CompartmentGraph Reversed => reversed ??= new(state, graph.Reversed());

    public CompartmentGraph Undirected => undirected ??= new(state, graph.Undirected());

    /// <summary>The starts and all that they lead to.</summary>
    public HashSet<Symbol> ReachableFrom(params IEnumerable<Symbol> starts)
    {
        var distances = DistancesFrom(starts);
        return [.. state.Where(compartment => distances[compartment.Index()] >= 0)];
    }

    /// <summary>By the index of each compartment; -1 where there is no path.</summary>
    public int[] DistancesFrom(params IEnumerable<Symbol> starts) => graph.DistancesFrom(starts.Select(Ranks.Index));

    public IEnumerable<Symbol> Successors(Symbol compartment) => graph.Successors(compartment.Index()).Select(i => state[i]);

    /// <summary>The graph with only those edges that join two of the compartments that pass a test.</summary>
    public CompartmentGraph Within(Func<Symbol, bool> isKept) =>
        new(state, compartment => isKept(compartment) ? Successors(compartment).Where(isKept) : []);

    /// <summary>The compartments that both lead to this one and are reached from it.</summary>
    public HashSet<Symbol> StrongComponentOf(Symbol compartment)
    {
        var component = ReachableFrom(compartment);
        component.IntersectWith(Reversed.ReachableFrom(compartment));
        return component;
    }

    /// <summary>The groups of compartments that are joined by edges in either direction.</summary>
    public List<List<Symbol>> ConnectedComponents() =>
        Undirected.graph.StrongComponents().ConvertAll(component => component.Select(i => state[i]).ToList());
}
