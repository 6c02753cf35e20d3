namespace EpiLang.Analysis;

/// <summary>
/// Decides which flows into the infected compartments are new infections (F): those that add an infected host. A move between
/// infected compartments adds none, and nor does anything that enters a reservoir, so those are transitions (V).
/// </summary>
internal sealed class NewInfections(FlowNetwork network, IReadOnlySet<Symbol> infected)
{
    private HashSet<Symbol> BirthRates => field ??= FindBirthRates();

    public List<FrozenFlow> Find()
    {
        var entering = network.Flows.Where(flow => infected.Contains(flow.Target!)).ToList();
        return entering.FindAll(IsNew) is { Count: > 0 } found ? found : entering.FindAll(Saturates);
    }

    // Where hosts and water each look like the other's reservoir, shedding is linear and the response to a dose is not.
    private static bool Saturates(FrozenFlow flow) =>
        flow is { Source: null, Written.Role: FlowRole.Inferred }
        && flow.Drivers.Any(driver => flow.Rate.Derivative(driver).HasCompartment());

    // The mark of implicit susceptibles is a factor such as 1 - I.
    private static bool IsLimitedBy(FrozenFlow inflow, HashSet<Symbol> population) =>
        Expansion
            .Split(inflow.Rate, Ranks.FirstCompartment)
            .Exists(term => term.Number.Sign < 0 && population.Overlaps(term.Part.Numerator().Compartments()));

    private static IEnumerable<Symbol> RatesIn(Expr rate) =>
        Expansion.Split(rate, Ranks.FirstCompartment).SelectMany(term => term.Key.Factors).OfType<Symbol>();

    private bool IsNew(FrozenFlow flow) =>
        flow.Written.Role switch
        {
            FlowRole.Inferred when flow.Source is not null => !infected.Contains(flow.Source),
            FlowRole.Inferred => IsByContact(flow) || !IsReservoir(network.PopulationOf(flow.Target!)),
            var role => role == FlowRole.Infection,
        };

    private bool IsByContact(FrozenFlow inflow) => !inflow.RunsWithout(network.State.Except(infected).ToHashSet());

    // Water or free virus: others shed into it, and nobody there is susceptible, not even implicitly, or is born as hosts are.
    private bool IsReservoir(HashSet<Symbol> population)
    {
        var entries = population.Where(infected.Contains).SelectMany(network.Into).ToList();
        var inflows = entries.FindAll(flow => flow.Source is null);
        var shedding = inflows.FindAll(inflow => !inflow.Drivers.All(population.Contains));
        return shedding.Count > 0
            && entries.TrueForAll(flow => flow.Source is null ? !IsByContact(flow) : infected.Contains(flow.Source))
            && !shedding.Exists(inflow => IsLimitedBy(inflow, population))
            && !inflows.Exists(inflow => BirthRates.Overlaps(RatesIn(inflow.Rate)));
    }

    // The parameters that bring hosts into the populations in which infection moves people.
    private HashSet<Symbol> FindBirthRates()
    {
        var hosts = network.Flows.Where(flow => infected.Contains(flow.Target!)).Select(flow => flow.Source).OfType<Symbol>();
        var births = network.PopulationOf(hosts.Except(infected)).SelectMany(network.Into).Where(flow => flow.Source is null);
        var total = new Vanishing(infected.Contains).Apply(Expr.Add(births.Select(flow => flow.Rate)));
        var gathered = Expansion.Gather(total);
        var deaths = hosts.SelectMany(network.From).Where(flow => flow.Target is null).SelectMany(flow => RatesIn(flow.Rate));

        // Of μ*N, only μ is a rate, and a burst of n*μ*I virions has nothing to do with the recruitment λ of cells that die at μ.
        var products = gathered.Terms.Where(term => term.Coefficient.Sign > 0).Select(term => RatesIn(term).ToList());
        return [.. products.SelectMany(factors => factors.Count == 1 ? factors : factors.Intersect(deaths))];
    }
}
