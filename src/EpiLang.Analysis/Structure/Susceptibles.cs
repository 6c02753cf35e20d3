namespace EpiLang.Analysis;

/// <summary>The compartments that infection takes people from, and which of them hold people who were never infected.</summary>
/// <param name="All">The susceptible compartments.</param>
/// <param name="Naive">
/// Those that are not reached only by way of infection, as the recovered are in a model with reinfection.
/// </param>
/// <param name="OnceInfected">The compartments, susceptible or not, that are reached only by way of infection.</param>
/// <param name="Renewing">The healthy compartments that can grow from a few members without infection.</param>
internal sealed record Susceptibles(
    HashSet<Symbol> All,
    HashSet<Symbol> Naive,
    HashSet<Symbol> OnceInfected,
    HashSet<Symbol> Renewing
)
{
    public static Susceptibles Of(FlowNetwork network, HashSet<Symbol> infected, Func<Symbol, double> initialSize)
    {
        var entering = network.Flows.Where(flow => infected.Contains(flow.Target!));
        var all = entering
            .SelectMany(flow => flow.Source is { } source ? [source] : flow.Drivers.Where(IsTakenFrom))
            .Except(infected)
            .ToHashSet();
        var healthy = network.Without(infected);
        var moves = Moves(network, all, infected);
        var naive = all.Where(host => IsBornInto(host) || (!IsReplaced(host) && (IsFirst(host) || IsLargest(host)))).ToHashSet();
        var renewing = healthy
            .Flows.Where(flow => flow.Target is not null)
            .SelectMany(flow => TransmissionCycle.Through(healthy, flow, flow.Source)?.Members ?? [])
            .ToHashSet();

        // Where only births pass the infection on, there is no susceptible class, and the population itself is the host.
        var residents = renewing.Where(each => !moves.Undirected.ReachableFrom(each).Overlaps(naive) && HasBirths(each));
        var neverInfected = healthy.Transfers.ReachableFrom(naive.Concat(residents));
        return new Susceptibles(all, naive, [.. moves.ReachableFrom(infected).Except(neverInfected)], renewing);

        // The recovered who merely stand in an inflow's rate, as they do in a model of shares, are not its hosts.
        bool IsTakenFrom(Symbol party) =>
            network.From(party).Any(loss => loss.Drivers.Any(infected.Contains))
            || !network.Transfers.ReachableFrom(infected).Contains(party);

        // In a model of shares, a term such as δ*r^2 only corrects for the changing size of the population.
        bool HasBirths(Symbol member) =>
            healthy
                .Transfers.Reversed.ReachableFrom(member)
                .SelectMany(healthy.Into)
                .Any(flow => flow.Source is null && !flow.IsOfSecondOrder);

        bool IsBornInto(Symbol host) =>
            healthy.Transfers.Reversed.ReachableFrom(host).SelectMany(healthy.Into).Any(flow => flow.Source is null);

        // Its members die, and the newborn who replace them get here only by way of infection.
        bool IsReplaced(Symbol host) =>
            healthy.Transfers.ReachableFrom(host).SelectMany(healthy.From).Any(flow => flow.Target is null)
            && moves.Reversed.ReachableFrom(host).Where(all.Contains).Any(IsBornInto);

        // No other susceptible class leads here, unless this one leads there too and this one does not simply wane into it.
        bool IsFirst(Symbol host)
        {
            var (later, wanesInto) = (moves.ReachableFrom(host), healthy.Transfers.ReachableFrom(host));
            var earlier = moves.Reversed.ReachableFrom(host).Where(other => other != host && all.Contains(other));
            return earlier.All(other =>
                later.Contains(other) && (!wanesInto.Contains(other) || healthy.Transfers.ReachableFrom(other).Contains(host))
            );
        }

        // Susceptibles who recover to where they were, beside a fixed vaccinated class, look just like reinfection. Size tells.
        bool IsLargest(Symbol host) =>
            initialSize(host) > 0
            && moves.Undirected.ReachableFrom(host).Where(all.Contains).All(other => initialSize(other) <= initialSize(host));
    }

    /// <summary>Where individuals can move, with an infection such as <c>0 -> I @ β*S*I</c> counted as a move from S.</summary>
    public static CompartmentGraph Moves(FlowNetwork network, HashSet<Symbol> susceptible, HashSet<Symbol> infected)
    {
        IEnumerable<Symbol> HostsOf(FrozenFlow inflow) =>
            inflow
                .Rate.Terms.SelectMany(term => term.Factors)
                .Where(factor => factor is Symbol or Sum && !infected.Overlaps(factor.Symbols))
                .SelectMany(factor => factor.Symbols.Where(susceptible.Contains));

        var entries = network
            .Flows.Where(flow => flow.Source is null && infected.Contains(flow.Target!))
            .SelectMany(inflow => HostsOf(inflow).Select(host => (host, entry: inflow.Target)))
            .ToLookup(contact => contact.host, contact => contact.entry);
        return network.Graph(compartment => network.From(compartment).Select(flow => flow.Target).Concat(entries[compartment]));
    }
}
