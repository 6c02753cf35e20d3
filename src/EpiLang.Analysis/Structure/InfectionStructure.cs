namespace EpiLang.Analysis;

/// <summary>What the flows alone say about a model's infection. Names play no part.</summary>
internal sealed class InfectionStructure
{
    public InfectionStructure(Snapshot snapshot, WorkBudget budget, List<string> notes)
    {
        Network = new FlowNetwork(snapshot, budget);
        var cycles = new TransmissionCycles(Network, notes);
        var stated = snapshot.Model.Structure.StatedInfected;
        var infected = stated is null ? WithFeeders(cycles.Find()) : [.. stated.Compartments];
        if (infected.Count == 0)
        {
            throw AnalysisErrors.NoInfection();
        }

        Susceptibles = new Susceptibles(snapshot, Network, infected, cycles);
        Infected = stated is null ? DeadEnds.Extend(Network, infected, Susceptibles.All, Susceptibles.Naive) : infected;
        CheckDiseaseFreeStatesStaySo();
        NewInfections = new NewInfections(Network, Infected).Find();
        if (NewInfections.Count == 0)
        {
            throw AnalysisErrors.NoNewInfections(InfectedInOrder);
        }
    }

    public FlowNetwork Network { get; }

    public HashSet<Symbol> Infected { get; }

    public ImmutableArray<Symbol> InfectedInOrder => [.. Network.State.Where(Infected.Contains)];

    public Susceptibles Susceptibles { get; }

    public List<Link> NewInfections { get; }

    // A latent class that nothing fills is on no cycle, and yet its members are infected.
    private HashSet<Symbol> WithFeeders(HashSet<Symbol> carriers)
    {
        var hosts = Network.Links.Where(link => link.IsTransfer && link.Drivers.Any(carriers.Contains)).Select(link => link.Source!);
        var empty = Network.LargestSiphonWithout(hosts.Where(host => !carriers.Contains(host)));
        var feeds = Network.Graph(target => Network.Into(target).Where(link => link.IsSpontaneous).Select(link => link.Source).Where(empty.Contains!));
        return feeds.ReachableFrom(carriers);
    }

    private void CheckDiseaseFreeStatesStaySo()
    {
        foreach (var link in Network.Links)
        {
            var (leaves, enters) = (Infected.Contains(link.Source!), Infected.Contains(link.Target!));
            if (link.Flow.Role == FlowRole.Infection && !enters)
            {
                throw AnalysisErrors.MisplacedRole(link.Flow);
            }

            if ((leaves || enters) && link.RunsWithout(Infected))
            {
                throw leaves ? AnalysisErrors.Drained(link.Flow) : AnalysisErrors.Imported(link.Flow);
            }
        }
    }
}
