namespace EpiLang.Language;

/// <summary>
/// Finds the compartments that count others, as N does in <c>N' = Λ - μ*N - α*I</c>. Such a total is empty only when its members
/// are, so a loss that goes on at N = 0 cannot make it negative.
/// </summary>
internal static class PopulationTotals
{
    /// <summary>For each total, the compartments that are known to be counted in it.</summary>
    public static ILookup<Symbol, Symbol> Of(Model model)
    {
        var flows = model.Flows.Select(flow => flow with { Rate = model.Expand(flow.Rate) }).ToList();
        var implicitOnes = flows
            .Where(flow => flow.Source is null)
            .Select(flow => ImplicitSusceptibles.Of(flow.Target!, flow.Rate))
            .OfType<ImplicitSusceptibles>()
            .SelectMany(rest => rest.Members.Select(member => (rest.Total, Member: member)));
        return implicitOnes.Concat(ByDeaths(flows)).ToLookup(pair => pair.Total, pair => pair.Member);
    }

    // Nobody moves into a total, and it loses what its members lose to the outside.
    private static IEnumerable<(Symbol Total, Symbol Member)> ByDeaths(List<Flow> flows)
    {
        var entered = flows.Where(flow => flow.Source is not null).Select(flow => flow.Target).ToHashSet();
        var outflows = flows.FindAll(flow => flow is { Source: not null, Target: null });
        var deaths = outflows.ToLookup(flow => flow.Source!, flow => flow.Rate);
        return from outflow in outflows
               where !entered.Contains(outflow.Source)
               from term in Expansion.Gather(new Vanishing(symbol => symbol == outflow.Source).Apply(outflow.Rate)).Terms
               from member in term.Compartments()
               where deaths[member].Any(rate => Expansion.Gather(rate).Terms.Contains(term))
               select (outflow.Source!, member);
    }
}
