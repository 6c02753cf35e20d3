namespace EpiLang.Analysis;

/// <summary>
/// Finds compartments that are infected but pass nothing on, such as a quarantine. They have no effect on R0, and are listed
/// because papers list them. The equations cannot tell them from the recovered, so one counts only if there is a sign that its
/// members are ill: they are a second population's first cases, they die of the disease, or they have yet to recover.
/// </summary>
internal sealed class DeadEnds
{
    private readonly FlowNetwork network;
    private readonly HashSet<Symbol> infected;
    private readonly HashSet<Symbol> hosts;
    private readonly HashSet<Symbol> healthy;

    private DeadEnds(FlowNetwork network, HashSet<Symbol> carriers, Susceptibles susceptibles)
    {
        this.network = network;
        infected = [.. carriers];
        var spillovers = network.Flows.Where(flow => IsSpillover(network, flow, carriers)).Select(flow => flow.Source!).ToList();
        hosts = [.. susceptibles.All, .. spillovers];
        healthy = network.FaceOf(
            [.. susceptibles.Naive, .. susceptibles.Renewing, .. spillovers.Except(susceptibles.OnceInfected)]
        );
    }

    /// <summary>The carriers together with the dead ends.</summary>
    public static HashSet<Symbol> Extend(FlowNetwork network, HashSet<Symbol> carriers, Susceptibles susceptibles)
    {
        var search = new DeadEnds(network, carriers, susceptibles);
        while (network.State.FirstOrDefault(each => search.IsStillIll(each, carriers)) is { } next)
        {
            search.infected.Add(next);
        }

        // One that is also filled from a healthy compartment would break the method's assumptions, so it is left out.
        search.infected.ExceptWith(network.FaceOf(network.State.Except(search.infected)).Except(carriers));
        return search.infected;
    }

    // The infected move members of a population in which nobody passes the infection on.
    private static bool IsSpillover(FlowNetwork network, FrozenFlow flow, HashSet<Symbol> carriers) =>
        flow is { IsTransfer: true, IsSpontaneous: false }
        && flow.Drivers.Any(carriers.Contains)
        && !network.PopulationOf(flow.Source!).Overlaps(carriers);

    private static HashSet<Expr> RatesOf(IEnumerable<FrozenFlow> exits) =>
        [
            .. exits
                .SelectMany(exit => Expansion.Split(exit.Rate / exit.Source!, Ranks.FirstCompartment))
                .Select(term => term.Value),
        ];

    private bool IsStillIll(Symbol compartment, HashSet<Symbol> carriers)
    {
        if (infected.Contains(compartment) || hosts.Contains(compartment) || healthy.Contains(compartment))
        {
            return false;
        }

        var entries = network.Into(compartment).Where(flow => flow.IsTransfer && !flow.RunsWithout(infected)).ToList();
        var exits = network.From(compartment).ToList();
        return entries.Count > 0
            && exits.TrueForAll(exit => exit.Needs(compartment))
            && (
                entries.Exists(entry => IsSpillover(network, entry, carriers)) && exits.Count > 0
                || DiesOfTheDisease(compartment)
                || exits.Exists(IsRecovery)
            );
    }

    // It dies at every rate at which the healthy of its population do, and at one more.
    private bool DiesOfTheDisease(Symbol compartment)
    {
        HashSet<Expr> DeathsOf(Symbol each) => RatesOf(network.From(each).Where(exit => exit.Target is null));

        // Logistic growth is net of natural deaths, so there the first rate of death is no sign of disease.
        bool HidesDeaths(Symbol fellow) => DeathsOf(fellow).Count == 0 && network.Into(fellow).Any(flow => flow.Source is null);

        var deaths = DeathsOf(compartment);
        var fellows = network
            .PopulationOf(compartment)
            .Where(each => hosts.Contains(each) && healthy.Contains(each));
        return fellows.Any()
            && fellows.All(fellow => HidesDeaths(fellow) ? deaths.Count > 1 : deaths.IsProperSupersetOf(DeathsOf(fellow)));
    }

    private bool IsRecovery(FrozenFlow exit) =>
        exit is { Target: { } target, IsSpontaneous: true } && IsOutcome(target) && !IsBackground(exit) && !IsExchange(exit);

    // Where illness ends: somewhere that the infected also go straight to, or that only they reach and nobody returns from.
    private bool IsOutcome(Symbol target) =>
        network.Into(target).Any(flow => infected.Contains(flow.Source!))
            ? !(hosts.Contains(target) && healthy.Contains(target))
            : !healthy.Contains(target) && !network.Transfers.ReachableFrom(target).Overlaps(hosts);

    // Natural death, ageing and vaccination move the healthy at the same rate.
    private bool IsBackground(FrozenFlow exit) =>
        RatesOf([exit]).IsSubsetOf(RatesOf(healthy.SelectMany(network.From).Where(flow => flow.IsTransfer)));

    // The recovered of two places may trade members, but recovery is not undone without a new infection.
    private bool IsExchange(FrozenFlow move) =>
        network
            .Transfers.Within(each => !hosts.Contains(each) && !infected.Contains(each))
            .ReachableFrom(move.Target!)
            .Contains(move.Source!);
}
