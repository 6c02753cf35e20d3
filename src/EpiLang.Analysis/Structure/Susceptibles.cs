namespace EpiLang.Analysis;

/// <summary>The compartments that infection takes people from, and which of them hold people who were never infected.</summary>
internal sealed class Susceptibles
{
    private readonly Func<Symbol, double> initialSize;
    private readonly FlowNetwork network;

    public Susceptibles(
        Func<Symbol, double> initialSize,
        FlowNetwork network,
        HashSet<Symbol> infected,
        TransmissionCycles cycles
    )
    {
        this.initialSize = initialSize;
        this.network = network;
        var contacts = network
            .Flows.Where(flow => infected.Contains(flow.Target!))
            .SelectMany(flow => HostsOf(flow).Select(host => new Contact(host, flow.Target!)));
        var entries = contacts.ToLookup(contact => contact.Host, contact => contact.Entry);
        All = [.. network.State.Where(entries.Contains)];
        Moves = network.Graph(compartment => network.From(compartment).Select(flow => flow.Target).Concat(entries[compartment]));
        HealthyMoves = network.Graph(compartment =>
            network.From(compartment).Where(flow => flow.RunsWithout(infected)).Select(flow => flow.Target)
        );
        Naive = [.. All.Where(host => IsBornInto(host, infected) || IsFirst(host) || IsLargest(host))];

        IEnumerable<Symbol> HostsOf(FrozenFlow flow) =>
            flow
                .Needs.SelectMany(need => cycles.Converted(flow, need) is { } converted ? [converted] : need)
                .Where(host => !infected.Contains(host));
    }

    public HashSet<Symbol> All { get; }

    /// <summary>Those that are not reached only by way of infection, as the recovered are in a model with reinfection.</summary>
    public List<Symbol> Naive { get; }

    /// <summary>Where individuals can move, infection included.</summary>
    public CompartmentGraph Moves { get; }

    /// <summary>Where individuals move when there is no infection.</summary>
    public CompartmentGraph HealthyMoves { get; }

    public double InitialSize(Symbol compartment) => initialSize(compartment);

    private bool IsBornInto(Symbol host, HashSet<Symbol> infected) =>
        HealthyMoves
            .Reversed.ReachableFrom(host)
            .SelectMany(network.Into)
            .Any(flow => flow.Source is null && flow.RunsWithout(infected));

    // No other susceptible class leads here, unless this one leads there too and this one does not simply wane into it.
    private bool IsFirst(Symbol host)
    {
        var (later, wanesInto) = (Moves.ReachableFrom(host), HealthyMoves.ReachableFrom(host));
        var earlier = Moves.Reversed.ReachableFrom(host).Where(other => other != host && All.Contains(other)).ToList();
        return earlier.TrueForAll(other =>
            later.Contains(other) && (!wanesInto.Contains(other) || HealthyMoves.ReachableFrom(other).Contains(host))
        );
    }

    // Susceptibles who recover to where they were, beside a fixed vaccinated class, look just like reinfection. Size tells.
    private bool IsLargest(Symbol host) =>
        InitialSize(host) > 0
        && Moves.Undirected.ReachableFrom(host).Where(All.Contains).All(other => InitialSize(other) <= InitialSize(host));

    private sealed record Contact(Symbol Host, Symbol Entry);
}
