namespace EpiLang.Analysis;

/// <summary>Decides which flows into the infected compartments are new infections (F). All others are transitions (V).</summary>
internal sealed class NewInfections(FlowNetwork network, IReadOnlySet<Symbol> infected)
{
    public List<FrozenFlow> Find() =>
        [.. network.Flows.Where(flow => flow.Target is not null && infected.Contains(flow.Target) && IsNew(flow))];

    private bool IsNew(FrozenFlow flow) =>
        flow.Written.Role switch
        {
            FlowRole.Inferred when flow.Source is not null => !infected.Contains(flow.Source),
            FlowRole.Inferred => IsByContact(flow) || !IsReservoir(network.Transfers.Undirected.ReachableFrom(flow.Target!)),
            var role => role == FlowRole.Infection,
        };

    private bool IsByContact(FrozenFlow inflow) => inflow.Needs.All(need => !need.All(infected.Contains));

    // Water or free virus: nobody there is susceptible, not even implicitly, and other compartments shed into it.
    private bool IsReservoir(HashSet<Symbol> population)
    {
        var inflows = population.Where(infected.Contains).SelectMany(network.Into).ToList();
        var hasSusceptibles = inflows.Exists(flow => flow.Source is null ? IsByContact(flow) : !infected.Contains(flow.Source));
        var fromOthers = inflows.FindAll(flow => flow.Source is null && !flow.Drivers.All(population.Contains));
        return !hasSusceptibles && fromOthers.Count > 0 && !fromOthers.Exists(flow => IsLimitedBy(flow.Rate, population));
    }

    // The mark of implicit susceptibles is a factor such as 1 - I.
    private static bool IsLimitedBy(Expr rate, HashSet<Symbol> population) =>
        Expr.Subexpressions([rate])
            .OfType<Sum>()
            .SelectMany(sum => sum.Terms)
            .Any(term => term.Coefficient.Sign < 0 && term.Compartments().Any(population.Contains));
}
