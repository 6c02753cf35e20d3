namespace EpiLang.Analysis;

/// <summary>
/// Finds compartments that are infected but pass nothing on, such as a quarantine. They have no effect on R0, and are
/// listed because papers list them. One counts if there is a sign that its members are still ill: they die of the disease,
/// or they go on to where the recovered go.
/// </summary>
internal sealed class DeadEnds
{
    private readonly FlowNetwork network;
    private readonly HashSet<Symbol> infected;
    private readonly HashSet<Symbol> hosts;
    private readonly HashSet<Symbol> emptyWithoutInfection;

    private DeadEnds(FlowNetwork network, IReadOnlySet<Symbol> carriers, HashSet<Symbol> hosts, IEnumerable<Symbol> naive)
    {
        this.network = network;
        this.hosts = hosts;
        infected = [.. carriers];
        emptyWithoutInfection = network.LargestSiphonWithout(naive);
    }

    /// <summary>The carriers together with the dead ends.</summary>
    public static HashSet<Symbol> Extend(
        FlowNetwork network,
        IReadOnlySet<Symbol> carriers,
        HashSet<Symbol> hosts,
        IEnumerable<Symbol> naive
    )
    {
        var search = new DeadEnds(network, carriers, hosts, naive);
        while (network.State.FirstOrDefault(search.IsStillIll) is { } next)
        {
            search.infected.Add(next);
        }

        // One that is also filled from a healthy compartment would break the method's assumptions, so it is left out.
        search.infected.IntersectWith([.. carriers, .. network.LargestSiphonWithout(network.State.Except(search.infected))]);
        return search.infected;
    }

    private bool IsStillIll(Symbol compartment)
    {
        var entries = network.Into(compartment).Where(flow => flow.Source is not null && !flow.RunsWithout(infected)).ToList();
        if (
            infected.Contains(compartment)
            || hosts.Contains(compartment)
            || !emptyWithoutInfection.Contains(compartment)
            || entries.Count == 0
            || network.From(compartment).Any(flow => flow.RunsWithout(new HashSet<Symbol> { compartment }))
        )
        {
            return false;
        }

        var exits = network.From(compartment).Where(flow => flow.IsSpontaneous).ToList();
        var moves = exits.FindAll(flow => flow.Target is not null && !IsBackground(flow) && !IsExchange(flow));
        var isSpillover = entries.TrueForAll(flow => !infected.Contains(flow.Source!)) && exits.Count > 0 && moves.Count == 0;
        return isSpillover || moves.Exists(flow => IsOutcome(flow.Target!)) || (moves.Count > 0 && exits.Exists(IsDiseaseDeath));
    }

    // Where illness ends: somewhere that the infected also go straight to, or that nobody returns from.
    private bool IsOutcome(Symbol target) =>
        !network.Transfers.ReachableFrom(target).Overlaps(hosts)
        || (
            network.Into(target).Any(flow => flow.Source is not null && infected.Contains(flow.Source))
            && (!hosts.Contains(target) || emptyWithoutInfection.Contains(target))
        );

    private bool IsDiseaseDeath(FrozenFlow exit) =>
        exit.Target is null
        && !IsBackground(exit)
        && infected
            .SelectMany(network.From)
            .Any(other =>
                other.Target is null && Rates(other).Intersect(Rates(exit)).Except(HealthyRates(areDeaths: true)).Any()
            );

    // The recovered of two places may trade members, but recovery is not undone without a new infection.
    private bool IsExchange(FrozenFlow move) =>
        network
            .Graph(each => hosts.Contains(each) || infected.Contains(each) ? [] : network.From(each).Select(flow => flow.Target))
            .ReachableFrom(move.Target!)
            .Contains(move.Source!);

    // Natural death, ageing and vaccination move the healthy at the same rate.
    private bool IsBackground(FrozenFlow exit) => !Rates(exit).Except(HealthyRates(areDeaths: exit.Target is null)).Any();

    private IEnumerable<Expr> HealthyRates(bool areDeaths) =>
        network
            .Flows.Where(flow =>
                flow.Target is null == areDeaths && flow.Source is not null && !emptyWithoutInfection.Contains(flow.Source)
            )
            .SelectMany(Rates);

    private static IEnumerable<Expr> Rates(FrozenFlow exit) =>
        Expansion.Split(exit.Rate / exit.Source!, Ranks.FirstCompartment).Select(term => term.Value);
}
