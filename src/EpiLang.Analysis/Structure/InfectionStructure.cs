namespace EpiLang.Analysis;

/// <summary>What the flows alone say about a model's infection. Names play no part.</summary>
internal sealed class InfectionStructure
{
    /// <param name="network">The flows.</param>
    /// <param name="stated">The compartments on <c>infected</c> lines, if there are any.</param>
    /// <param name="initialSize">The initial value of a compartment.</param>
    /// <param name="notes">Receives what a reader should know.</param>
    public InfectionStructure(
        FlowNetwork network,
        IEnumerable<Symbol>? stated,
        Func<Symbol, double> initialSize,
        List<Remark> notes
    )
    {
        Network = network;
        var cycles = new TransmissionCycles(Network, notes);
        var infected = stated is null ? WithFeeders(cycles.Find()) : [.. stated];
        if (infected.Count == 0)
        {
            throw AnalysisErrors.NoInfection();
        }

        Susceptibles = new Susceptibles(initialSize, Network, infected, cycles);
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

    /// <summary>The compartments that are reached only by way of infection.</summary>
    public HashSet<Symbol> OnceInfected =>
        [.. Susceptibles.Moves.ReachableFrom(Infected).Except(Susceptibles.HealthyMoves.ReachableFrom(Susceptibles.Naive))];

    public static InfectionStructure Of(Snapshot snapshot, WorkBudget budget, List<Remark> notes) =>
        new(
            new FlowNetwork(snapshot.State, snapshot.Links(), budget),
            snapshot.Model.Structure.StatedInfected?.Compartments,
            snapshot.InitialSize,
            notes
        );

    // A latent class that nothing fills is on no cycle, and yet its members are infected.
    private HashSet<Symbol> WithFeeders(HashSet<Symbol> carriers)
    {
        var hosts = Network
            .Links.Where(link => link.IsTransfer && link.Drivers.Any(carriers.Contains))
            .Select(link => link.Source!);
        var empty = Network.LargestSiphonWithout(hosts.Where(host => !carriers.Contains(host)));
        var feeds = Network.Graph(target =>
            Network.Into(target).Where(link => link.IsSpontaneous).Select(link => link.Source).Where(empty.Contains!)
        );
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
