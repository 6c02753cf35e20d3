namespace EpiLang.Analysis;

/// <summary>
/// Finds the infection of a model in which no contact uses up a host: one with implicit susceptibles, as in
/// <c>I' = β*I*(N - I)</c>, or one in which only births pass the infection on. Every group that renews itself through an inflow
/// is then an infection, unless it is the population that another one lives in.
/// </summary>
internal sealed class ImplicitHosts(FlowNetwork network, Func<Symbol, double> initialSize)
{
    public List<TransmissionCycle> Infections(List<Remark> notes)
    {
        var groups = network
            .Flows.Where(flow => flow is { Source: null, Written.Role: FlowRole.Inferred })
            .Select(flow => TransmissionCycle.Through(network, flow, host: null))
            .OfType<TransmissionCycle>()
            .ToList();
        var infections = groups.FindAll(group => !groups.Exists(other => IsHostOf(group.Members, other.Members)));
        infections = infections.Count > 0 ? infections : groups;
        if (groups.Exists(group => groups.Exists(other => AreRivals(group.Members, other.Members))))
        {
            var infected = network.State.Where(each => infections.Exists(cycle => cycle.Members.Contains(each))).ToList();
            notes.Add(
                new Remark(
                    $"No flow leads from a susceptible compartment to an infected one.",
                    $"Of those that renew themselves, the infected are taken to be {infected}.",
                    $"If that is wrong, list all infected compartments on an `infected` line."
                )
            );
        }

        return infections;
    }

    private bool AreRivals(HashSet<Symbol> one, HashSet<Symbol> other) =>
        !one.Overlaps(other) && DependsOn(other, one) && !Fills(one, other);

    private bool IsHostOf(HashSet<Symbol> host, HashSet<Symbol> guest)
    {
        if (host.Overlaps(guest) || Fills(host, guest) || !(DependsOn(guest, host) || DependsOn(host, guest)))
        {
            return false;
        }

        // An infection grows from a few cases, and it may need its host for that. It needs nothing that fills it.
        var isNeeded = Slopes(guest, []).Zip(Slopes(guest, host)).Any(slope => !slope.First.IsZero && slope.Second.IsZero);
        if (CanInvade(guest, without: []) && (isNeeded || !CanInvade(host, without: Fills(guest, host) ? guest : [])))
        {
            return true;
        }

        // Two groups that merely compete are two strains. They differ in kind if one is born of the other, if a rate has their
        // share in it, as that of a mating has, or if only one feels the other. With one such sign, the more numerous is the host.
        var (isBornOfGuest, isMixed) = (
            Fills(guest, host),
            Slopes(host, guest).Concat(Slopes(guest, host)).Contains(Expr.Undefined)
        );
        var differ = isBornOfGuest || isMixed || DependsOn(guest, host) != DependsOn(host, guest);
        return (isBornOfGuest && isMixed) || (differ && host.Sum(initialSize) >= guest.Sum(initialSize));
    }

    private bool CanInvade(HashSet<Symbol> group, HashSet<Symbol> without) => Slopes(group, without).Any(slope => !slope.IsZero);

    // The derivatives of a group's inflows by its members, where it and some others are absent.
    private IEnumerable<Expr> Slopes(HashSet<Symbol> group, HashSet<Symbol> absent)
    {
        var zeros = group.Union(absent).ToDictionary(compartment => compartment, _ => Expr.Zero);
        var inflows = group.SelectMany(network.Into).Where(flow => flow.Source is null);
        return inflows.SelectMany(flow => group.Select(member => flow.Rate.Derivative(member).Substitute(zeros)));
    }

    private bool Fills(HashSet<Symbol> one, HashSet<Symbol> other) => network.Causes.ReachableFrom(one).Overlaps(other);

    private bool DependsOn(HashSet<Symbol> one, HashSet<Symbol> other) =>
        one.SelectMany(member => network.Into(member).Concat(network.From(member)))
            .Any(flow => other.Overlaps(flow.Rate.Compartments()));
}
