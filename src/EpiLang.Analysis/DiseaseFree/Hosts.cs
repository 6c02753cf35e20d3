namespace EpiLang.Analysis;

/// <summary>Whether the hosts are still there once the infection-free system has settled.</summary>
internal static class Hosts
{
    /// <summary>
    /// The compartments that the infection lives in: the susceptible, or else the population that renews itself.
    /// </summary>
    public static HashSet<Symbol> Of(InfectionStructure structure)
    {
        var (all, _, onceInfected, renewing) = structure.Susceptibles;
        return all.Count > 0 ? all : [.. renewing.Except(onceInfected)];
    }

    /// <summary>The susceptible classes that end empty, though they started filled or leave their population with none.</summary>
    /// <exception cref="ModelException">No host is left at all.</exception>
    public static List<Symbol> Emptied(
        InfectionStructure structure,
        DiseaseFreeStart start,
        Func<Symbol, double> levelOf,
        Func<Expr, double> valueOf
    )
    {
        var hosts = Of(structure);
        var first = structure.Susceptibles.All.Count > 0 ? structure.Susceptibles.Naive : hosts;
        var empty = structure
            .Network.State.Where(each => first.Contains(each) && levelOf(each) == 0)
            .Except(start.Stated.Keys)
            .Except(start.Absent)
            .ToList();
        if (empty.Count == 0)
        {
            return [];
        }

        var populations = structure.Moves.ConnectedComponents();
        var peopled = populations
            .Where(members => members.Exists(each => levelOf(each) > 0))
            .SelectMany(members => members)
            .ToHashSet();
        if (hosts.All(host => levelOf(host) == 0) && empty.Find(host => !peopled.Contains(host)) is { } extinct)
        {
            throw AnalysisErrors.NoAttractor([extinct], "would die out");
        }

        var withHosts = populations
            .Where(members => members.Exists(each => hosts.Contains(each) && levelOf(each) != 0))
            .SelectMany(members => members)
            .ToHashSet();
        return empty.FindAll(host => valueOf(start.Levels[host]) > 0 || !withHosts.Contains(host));
    }
}
