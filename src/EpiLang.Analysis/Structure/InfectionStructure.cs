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

    public List<FrozenFlow> NewInfections { get; }

    /// <summary>The compartments that are reached only by way of infection.</summary>
    public HashSet<Symbol> OnceInfected =>
        [.. Susceptibles.Moves.ReachableFrom(Infected).Except(Susceptibles.HealthyMoves.ReachableFrom(Susceptibles.Naive))];

    public static InfectionStructure Of(FrozenModel frozen, WorkBudget budget, List<Remark> notes) =>
        new(
            new FlowNetwork(frozen.State, frozen.Flows(), budget),
            frozen.Model.Structure.StatedInfected?.Compartments,
            frozen.InitialSize,
            notes
        );

    // A latent class that nothing fills is on no cycle, and yet its members are infected.
    private HashSet<Symbol> WithFeeders(HashSet<Symbol> carriers)
    {
        var hosts = Network
            .Flows.Where(flow => flow.IsTransfer && flow.Drivers.Any(carriers.Contains))
            .Select(flow => flow.Source!);
        var empty = Network.LargestSiphonWithout(hosts.Where(host => !carriers.Contains(host)));
        var feeds = Network.Graph(target =>
            Network.Into(target).Where(flow => flow.IsSpontaneous).Select(flow => flow.Source).Where(empty.Contains!)
        );
        return feeds.ReachableFrom(carriers);
    }

    private void CheckDiseaseFreeStatesStaySo()
    {
        foreach (var flow in Network.Flows)
        {
            var (leaves, enters) = (Infected.Contains(flow.Source!), Infected.Contains(flow.Target!));
            if (flow.Written.Role == FlowRole.Infection && !enters)
            {
                throw AnalysisErrors.MisplacedRole(flow.Written);
            }

            if ((leaves || enters) && flow.RunsWithout(Infected))
            {
                throw leaves ? AnalysisErrors.Drained(flow.Written) : AnalysisErrors.Imported(flow.Written);
            }
        }
    }
}
