namespace EpiLang.Analysis;

/// <summary>A flow that goes on to fill a compartment which drives it, as an infection does.</summary>
/// <param name="Entry">Where the flow leads.</param>
/// <param name="Host">The compartment that it uses up, if one is in the model.</param>
/// <param name="Members">The compartments on the way from the entry to the drivers.</param>
internal sealed record TransmissionCycle(Symbol Entry, Symbol? Host, HashSet<Symbol> Members)
{
    /// <summary>Whether the entry fills from the host even without the cycle, as it does when cases are imported.</summary>
    public bool IsFed { get; private init; }

    /// <summary>
    /// The cycles that are infections. The strongest kind of evidence that the model has counts, as a predator and a growing
    /// population make cycles too: contacts that move their host, then inflows from the rest of a total, then contacts that use
    /// their host up, and last inflows with no host.
    /// </summary>
    public static List<TransmissionCycle> AllIn(FlowNetwork network, Func<Symbol, double> initialSize, List<Remark> notes)
    {
        var unmarked = network.Flows.Where(flow => flow is { Target: not null, Written.Role: FlowRole.Inferred }).ToList();
        var transfers = unmarked.Where(flow => flow.IsTransfer && !IsReinfection(network, flow));
        var converting = OnHealthyHosts(network, [.. transfers.Select(flow => Through(network, flow, flow.Source))]);
        var consuming = OnHealthyHosts(
            network,
            [.. unmarked.SelectMany(flow => ConsumedBy(network, flow).Select(host => Through(network, flow, host)))],
            converting
        );
        var fromTotals = unmarked
            .Where(flow => flow.Source is null)
            .Select(flow =>
                ImplicitSusceptibles.Of(flow.Target!, flow.Rate) is { } rest ? Through(network, flow, rest.Total) : null
            );
        var marked = network.Flows.Where(flow => flow is { Target: not null, Written.Role: FlowRole.Infection });
        List<TransmissionCycle> stated =
        [
            .. marked.Select(flow => new TransmissionCycle(flow.Target!, flow.Source, [flow.Target!])),
        ];
        NoteConsumers(converting, consuming, notes);
        NoteSeparateCycles(network, converting, notes);
        var found =
            new[] { converting, fromTotals.OfType<TransmissionCycle>(), consuming }.FirstOrDefault(cycles => cycles.Any())
            ?? new ImplicitHosts(network, initialSize).Infections(notes);
        return [.. found, .. stated];
    }

    /// <summary>The cycle through a flow that avoids what its host alone keeps filled; null if there is none.</summary>
    public static TransmissionCycle? Through(FlowNetwork network, FrozenFlow flow, Symbol? host)
    {
        if (flow.Drivers.Count == 0)
        {
            return null;
        }

        var healthy = host is null ? [] : network.FaceOf(host);
        var isFed = healthy.Contains(flow.Target!);
        var causes = network.Causes.Within(each => each != host && (isFed || !healthy.Contains(each)));
        var members = causes.StrongComponentOf(flow.Target!);
        return flow.Drivers.Any(members.Contains) ? new TransmissionCycle(flow.Target!, host, members) { IsFed = isFed } : null;
    }

    // With implicit susceptibles, E -> I @ k*E + p*E*I is the only contact that moves anyone, but its drivers fill its host.
    private static bool IsReinfection(FlowNetwork network, FrozenFlow flow) =>
        flow is { IsSpontaneous: true, Drivers.Count: > 0 }
        && network
            .Into(flow.Source!)
            .Any(inflow => inflow.Source is null && inflow.Drivers.Count > 0 && inflow.Drivers.All(flow.Drivers.Contains));

    // In 0 -> I @ θ*β*S*I beside S -> 0 @ β*S*I, the contact takes two parties and one of them is lost by it.
    private static IEnumerable<Symbol> ConsumedBy(FlowNetwork network, FrozenFlow flow) =>
        flow.Source is null && !flow.Drivers.Any(flow.RunsOn)
            ? flow.Drivers.Where(host =>
                host != flow.Target && network.From(host).Any(loss => loss.Drivers.Any(flow.Drivers.Contains))
            )
            : [];

    // Immune cells that multiply on meeting infected cells make a cycle too, but their host is itself on one. And vaccination
    // that is both offered and imitated is no infection that is imported, since the vaccinated are hosts themselves.
    private static List<TransmissionCycle> OnHealthyHosts(
        FlowNetwork network,
        List<TransmissionCycle?> candidates,
        List<TransmissionCycle>? others = null
    )
    {
        var cycles = candidates.OfType<TransmissionCycle>().ToList();
        var hosts = cycles.Where(cycle => !cycle.IsFed).Select(cycle => cycle.Host).ToHashSet();
        var unfed = cycles.FindAll(cycle => !cycle.IsFed);
        cycles.RemoveAll(cycle =>
            cycle.IsFed && cycle.Members.Any(hosts.Contains) && !unfed.Exists(other => other.Members.Overlaps(cycle.Members))
        );
        var carriers = cycles.Concat(others ?? []).SelectMany(cycle => cycle.Members).ToHashSet();
        var healthy = cycles.Select(cycle => cycle.Host!).Except(carriers).ToHashSet();

        // Imported cases put their host on the cycle of a vector, but that host's population has no healthier one.
        var served = network.PopulationOf(healthy);
        var onHealthy = cycles.FindAll(cycle =>
            healthy.Contains(cycle.Host!) || (cycle.IsFed && others is null && healthy.Count > 0 && !served.Contains(cycle.Host!))
        );
        return onHealthy.Count > 0 || others is { Count: > 0 } ? onHealthy : cycles.FindAll(cycle => !cycle.IsFed);
    }

    // Awareness that spreads by word of mouth has the equations of a second strain.
    private static void NoteSeparateCycles(FlowNetwork network, List<TransmissionCycle> cycles, List<Remark> notes)
    {
        bool AreRivals(TransmissionCycle one, TransmissionCycle other) =>
            one.Host == other.Host
            && !network.Causes.ReachableFrom(one.Entry).Contains(other.Entry)
            && !network.Causes.ReachableFrom(other.Entry).Contains(one.Entry);

        var rivals = cycles.Where(cycle => cycles.Exists(other => AreRivals(cycle, other)));
        var entries = rivals.DistinctBy(cycle => cycle.Members.MinBy(Ranks.Index)).Select(cycle => cycle.Entry).ToList();
        if (entries.Count > 1)
        {
            notes.Add(
                new Remark(
                    $"Each of {entries} spreads by a contact of its own, and is taken as an infection.",
                    $"If one is not, list all infected compartments on an `infected` line."
                )
            );
        }
    }

    private static void NoteConsumers(List<TransmissionCycle> converting, List<TransmissionCycle> consuming, List<Remark> notes)
    {
        var consumers = consuming
            .Where(cycle => !cycle.IsFed)
            .Select(cycle => cycle.Entry)
            .Except(converting.SelectMany(cycle => cycle.Members.Append(cycle.Host!)))
            .ToList();
        if (converting.Count > 0 && consumers.Count > 0)
        {
            notes.Add(
                new Remark(
                    $"{consumers} can grow by contact, but nobody moves there, so that is not taken as an infection.",
                    $"If it is one, list all infected compartments on an `infected` line."
                )
            );
        }
    }
}
