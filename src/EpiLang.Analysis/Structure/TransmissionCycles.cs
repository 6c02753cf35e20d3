namespace EpiLang.Analysis;

/// <summary>
/// Finds the compartments that carry an infection on. An infection is a flow that needs some compartment which the flow
/// itself goes on to fill, so they are those on a cycle of cause and effect through such a flow.
/// </summary>
internal sealed class TransmissionCycles(FlowNetwork network, List<Remark> notes)
{
    private readonly Dictionary<Symbol, HashSet<Symbol>> siphons = [];

    private IEnumerable<FrozenFlow> Unmarked => network.Flows.Where(flow => flow is { Target: not null, Written.Role: FlowRole.Inferred });

    /// <summary>The evidence is tried from the strongest down, as a predator or logistic growth also makes a cycle.</summary>
    public HashSet<Symbol> Find()
    {
        var carriers = OfContacts(Unmarked.Where(flow => flow.Source is not null));
        var fromOutside = OfContacts(Unmarked.Where(flow => flow.Source is null));
        if (carriers.Count > 0 && fromOutside.Except(carriers).ToList() is { Count: > 0 } consumers)
        {
            notes.Add(new Remark(
                $"{consumers} can grow by contact, but nobody moves there, so that is not taken as an infection.",
                $"If it is one, list all infected compartments on an `infected` line."
            ));
        }

        carriers =
            carriers.Count > 0 ? carriers
            : fromOutside.Count > 0 ? fromOutside
            : OfImplicitSusceptibles();
        foreach (var flow in network.Flows.Where(flow => flow is { Target: not null, Written.Role: FlowRole.Infection }))
        {
            carriers.UnionWith([flow.Target!, .. CycleThrough(flow, null, [.. network.State])]);
        }

        return carriers;
    }

    /// <summary>The compartment whose members a contact converts: the flow's source, or the one that loses as it gains.</summary>
    public Symbol? Converted(FrozenFlow flow, Symbol[] need)
    {
        if (flow.Source is not null || need.Length < 2)
        {
            return flow.Source;
        }

        var losers = need.Where(member =>
            network.From(member).Any(loss => loss.Needs.Any(other => other.ToHashSet().SetEquals(need)))
        );
        return losers.ToList() is [var only] ? only : null;
    }

    private HashSet<Symbol> OfContacts(IEnumerable<FrozenFlow> flows)
    {
        var contacts = flows.SelectMany(flow =>
            HostsOf(flow).Select(host => new Contact(flow, host, CycleThrough(flow, host, SiphonWithout(host))))
        );
        var all = contacts.ToList();

        // Immune cells that multiply on meeting infected cells make a cycle too, but their "host" is itself a carrier.
        var found = all.SelectMany(contact => contact.Cycle).ToHashSet();
        var carriers = all.Where(contact => contact.FrozenFlow.Source is not null || !found.Contains(contact.Host))
            .SelectMany(c => c.Cycle)
            .ToHashSet();

        // A cycle that is fed from outside is in no siphon. It is kept, so that the import is reported and not overlooked.
        foreach (
            var (flow, host, _) in all.Where(contact => contact.Cycle.Count == 0 && !carriers.Contains(contact.Host)).ToList()
        )
        {
            var isNew =
                !carriers.Contains(flow.Target!) && !carriers.Contains(host) && (flow.Source is not null || found.Count == 0);
            carriers.UnionWith(isNew ? CycleThrough(flow, host, [.. network.State.Remove(host)]) : []);
        }

        return carriers;
    }

    private IEnumerable<Symbol> HostsOf(FrozenFlow flow)
    {
        var contacts = flow.Needs.Where(need =>
            need.Length >= 2 || (flow.Source is not null && need is [var driver] && driver != flow.Source)
        );
        return contacts
            .SelectMany(need => Converted(flow, need) is { } host ? [host] : need)
            .Where(host => host != flow.Target)
            .Distinct();
    }

    // With no susceptible compartment, an infection is an inflow on a cycle. A population that grows by itself has one too,
    // and is told apart by being something that the infection's inflow depends on.
    private HashSet<Symbol> OfImplicitSusceptibles()
    {
        var inflows = Unmarked.Where(flow => flow.Source is null);
        var cycles = inflows
            .Select(flow => CycleThrough(flow, null, [.. network.State]))
            .Where(cycle => cycle.Count > 0)
            .ToList();
        return
        [
            .. cycles
                .Where(cycle => !cycles.Exists(other => Feeds(cycle, other) && !Feeds(other, cycle)))
                .SelectMany(cycle => cycle),
        ];

        bool Feeds(HashSet<Symbol> cycle, HashSet<Symbol> other) =>
            other.SelectMany(network.Into).Any(flow => flow.Source is null && flow.Rate.Compartments().Any(cycle.Contains));
    }

    private HashSet<Symbol> SiphonWithout(Symbol host) =>
        siphons.TryGetValue(host, out var siphon) ? siphon : siphons[host] = network.LargestSiphonWithout([host]);

    /// <summary>The compartments of a region that lie on a cycle through the link; empty if there is no such cycle.</summary>
    private HashSet<Symbol> CycleThrough(FrozenFlow flow, Symbol? host, HashSet<Symbol> region)
    {
        if (!region.Contains(flow.Target!))
        {
            return [];
        }

        var anyInfluence = network.Graph(target =>
            region.Contains(target) ? network.Into(target).SelectMany(Members).Where(region.Contains) : []
        );
        var downstream = anyInfluence.Reversed.ReachableFrom(flow.Target!);
        var causes = network.Graph(target =>
            downstream.Contains(target) ? network.Into(target).SelectMany(into => CausesOf(into, downstream)) : []
        );
        var cycle = causes.StrongComponentOf(flow.Target!);
        return flow.Needs.SelectMany(need => need).Any(member => member != host && cycle.Contains(member)) ? cycle : [];
    }

    private static IEnumerable<Symbol> Members(FrozenFlow flow) =>
        flow.Needs.SelectMany(need => need).Append(flow.Source).OfType<Symbol>();

    // Where both parties to a contact come from infection, as in reinfection, the cause is the one that is not converted.
    private IEnumerable<Symbol> CausesOf(FrozenFlow flow, HashSet<Symbol> downstream) =>
        flow.Needs.SelectMany(need =>
        {
            var converted = Converted(flow, need);
            var drivers = need.Where(member => member != converted && downstream.Contains(member)).ToList();
            var isSpontaneous = flow.Source is not null && drivers.Count == 0 && downstream.Contains(flow.Source);
            return isSpontaneous && (need.Length < 2 || !IsHostElsewhere(flow, need)) ? [flow.Source!] : drivers;
        });

    // A flow driven by another infection, which the one in hand does not lead to, converts its source all the same.
    private bool IsHostElsewhere(FrozenFlow flow, Symbol[] need) =>
        need.Any(driver => driver != flow.Source && network.Transfers.ReachableFrom(flow.Target!).Contains(driver));

    private sealed record Contact(FrozenFlow FrozenFlow, Symbol Host, HashSet<Symbol> Cycle);
}
