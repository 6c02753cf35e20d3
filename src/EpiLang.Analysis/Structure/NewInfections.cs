namespace EpiLang.Analysis;

/// <summary>Decides which flows into the infected compartments are new infections (F). All others are transitions (V).</summary>
internal sealed class NewInfections(FlowNetwork network, IReadOnlySet<Symbol> infected)
{
    public List<Link> Find() =>
        [.. network.Links.Where(link => link.Target is not null && infected.Contains(link.Target) && IsNew(link))];

    private bool IsNew(Link link) =>
        link.Flow.Role switch
        {
            FlowRole.Inferred when link.Source is not null => !infected.Contains(link.Source),
            FlowRole.Inferred => IsByContact(link) || !IsReservoir(network.Transfers.Undirected.ReachableFrom(link.Target!)),
            var role => role == FlowRole.Infection,
        };

    private bool IsByContact(Link inflow) => inflow.Needs.All(need => !need.All(infected.Contains));

    // Water or free virus: nobody there is susceptible, not even implicitly, and other compartments shed into it.
    private bool IsReservoir(HashSet<Symbol> population)
    {
        var inflows = population.Where(infected.Contains).SelectMany(network.Into).ToList();
        var hasSusceptibles = inflows.Exists(link => link.Source is null ? IsByContact(link) : !infected.Contains(link.Source));
        var fromOthers = inflows.FindAll(link => link.Source is null && !link.Drivers.All(population.Contains));
        return !hasSusceptibles && fromOthers.Count > 0 && !fromOthers.Exists(link => IsLimitedBy(link.Rate, population));
    }

    // The mark of implicit susceptibles is a factor such as 1 - I.
    private static bool IsLimitedBy(Expr rate, HashSet<Symbol> population) =>
        Expr.Subexpressions([rate])
            .OfType<Sum>()
            .SelectMany(sum => sum.Terms)
            .Any(term => term.Coefficient.Sign < 0 && term.Compartments().Any(population.Contains));
}
