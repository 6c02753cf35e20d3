namespace EpiLang.Analysis;

/// <summary>
/// The compartments that must be empty for an infection to stay away. The disease-free face is a largest invariant face that
/// holds the hosts and no entry of an infection, and the carriers are what lies outside it. So a reservoir between two hosts is
/// among them, and so is a latent class that nothing fills, but a count of cases and the media that follow it are not.
/// </summary>
internal static class Carriers
{
    public static HashSet<Symbol> Of(FlowNetwork network, List<TransmissionCycle> cycles, Func<Symbol, double> initialSize)
    {
        var entries = cycles.Select(cycle => cycle.Entry).ToHashSet();
        var onCycle = cycles.SelectMany(cycle => cycle.Members).ToHashSet();
        var hosts = MainHosts(network, cycles, initialSize).ToList();
        var face = network.FaceOf(hosts);

        // Cases arrive from outside. The cycles are kept, so that the import is reported and not overlooked.
        if (face.Overlaps(entries))
        {
            return [.. onCycle.Except(hosts.Except(entries))];
        }

        foreach (var compartment in HealthiestFirst(network, entries, onCycle, initialSize))
        {
            var wider = network.Widen(face, compartment);
            face = wider.Overlaps(entries) ? face : wider;
        }

        return [.. network.State.Except(face)];
    }

    // A latent class with reinfection is a host too, so of each cycle only the largest host is sure to be healthy, and any in
    // another population that imports cases.
    private static IEnumerable<Symbol> MainHosts(
        FlowNetwork network,
        List<TransmissionCycle> cycles,
        Func<Symbol, double> initialSize
    )
    {
        var withHosts = cycles.FindAll(cycle => cycle.Host is not null);
        var ranked = withHosts.OrderByDescending(cycle => initialSize(cycle.Host!)).ThenBy(cycle => cycle.IsFed).ToList();
        var largest = cycles.Select(cycle => ranked.Find(other => other.Members.Overlaps(cycle.Members))?.Host).OfType<Symbol>();
        var populations = ranked.DistinctBy(cycle => network.PopulationOf(cycle.Host!).MinBy(Ranks.Index));
        return largest.Union(populations.Where(cycle => cycle.IsFed).Select(cycle => cycle.Host!));
    }

    // Of two parties to a contact, either could be left out to stop it. The one that is tried first stays in the face.
    private static IEnumerable<Symbol> HealthiestFirst(
        FlowNetwork network,
        HashSet<Symbol> entries,
        HashSet<Symbol> onCycle,
        Func<Symbol, double> initialSize
    )
    {
        var distances = network.Causes.DistancesFrom(entries);
        var hosts = network
            .Flows.Where(flow => flow is { IsTransfer: true, IsSpontaneous: false })
            .Select(flow => flow.Source)
            .ToHashSet();
        return network
            .State.OrderBy(onCycle.Contains)
            .ThenByDescending(compartment => onCycle.Contains(compartment) ? distances[compartment.Index()] : 0)
            .ThenByDescending(hosts.Contains)
            .ThenByDescending(initialSize);
    }
}
