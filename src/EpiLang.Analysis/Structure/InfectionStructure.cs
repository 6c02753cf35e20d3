namespace EpiLang.Analysis;

/// <summary>What the dynamics say about a model's infection. Names play no part.</summary>
/// <param name="Network">The flows.</param>
/// <param name="Infected">The infected compartments.</param>
/// <param name="NewInfections">The flows that make up F.</param>
/// <param name="Susceptibles">The healthy compartments by their parts in the infection.</param>
/// <param name="Notes">The choices that a reader should know of.</param>
internal sealed record InfectionStructure(
    FlowNetwork Network,
    HashSet<Symbol> Infected,
    List<FrozenFlow> NewInfections,
    Susceptibles Susceptibles,
    IReadOnlyList<Remark> Notes
)
{
    public ImmutableArray<Symbol> InfectedInOrder => [.. Network.State.Where(Infected.Contains)];

    /// <inheritdoc cref="Susceptibles.Moves"/>
    public CompartmentGraph Moves => field ??= Susceptibles.Moves(Network, Susceptibles.All, Infected);

    /// <summary>The rate of new infections into a compartment, which papers write as a script F.</summary>
    public Expr InfectionsInto(Symbol compartment) =>
        Expr.Add(NewInfections.Where(flow => flow.Target == compartment).Select(flow => flow.Rate));

    /// <summary>The net rate at which all other flows empty it, which papers write as a script V.</summary>
    public Expr TransitionsOutOf(Symbol compartment) =>
        Expr.Add(
            [
                .. Network.From(compartment).Select(flow => flow.Rate),
                .. Network.Into(compartment).Except(NewInfections).Select(flow => -flow.Rate),
            ]
        );

    /// <exception cref="ModelException">There is no infection, or no state that stays free of it.</exception>
    public static InfectionStructure Of(FrozenModel frozen) =>
        frozen.Model.IsLarge
            ? new AggregatedModel(frozen).Structure()
            : Infer(frozen.Network, frozen.Model.Structure.StatedInfected?.Compartments, frozen.InitialSize);

    /// <summary>
    /// Finds the cycles of transmission, then the largest invariant face that is free of them, whose complement is infected,
    /// and then the flows that add infected hosts.
    /// </summary>
    /// <param name="network">The flows.</param>
    /// <param name="stated">The compartments on <c>infected</c> lines, if there are any.</param>
    /// <param name="initialSize">The initial value of a compartment, which decides only between equals.</param>
    public static InfectionStructure Infer(FlowNetwork network, IEnumerable<Symbol>? stated, Func<Symbol, double> initialSize)
    {
        var notes = new List<Remark>();
        var carriers =
            stated?.ToHashSet() ?? Carriers.Of(network, TransmissionCycle.AllIn(network, initialSize, notes), initialSize);
        if (carriers.Count == 0)
        {
            throw AnalysisErrors.NoInfection();
        }

        var susceptibles = Susceptibles.Of(network, carriers, initialSize);
        var infected = stated is null ? DeadEnds.Extend(network, carriers, susceptibles) : carriers;
        CheckDiseaseFreeStatesStaySo(network, infected);
        var newInfections = new NewInfections(network, infected).Find();
        if (newInfections.Count == 0)
        {
            throw AnalysisErrors.NoNewInfections(network.State.Where(infected.Contains));
        }

        return new InfectionStructure(network, infected, newInfections, WithDeadEnds(), notes);

        // A second population that only catches the infection has susceptibles too.
        Susceptibles WithDeadEnds() =>
            infected.Count == carriers.Count ? susceptibles : Susceptibles.Of(network, infected, initialSize);
    }

    private static void CheckDiseaseFreeStatesStaySo(FlowNetwork network, HashSet<Symbol> infected)
    {
        var absent = new Vanishing(infected.Contains);
        foreach (var flow in network.Flows)
        {
            var (leaves, enters) = (infected.Contains(flow.Source!), infected.Contains(flow.Target!));
            if (flow.Written.Role == FlowRole.Infection && !enters)
            {
                throw AnalysisErrors.MisplacedRole(flow.Written);
            }

            if ((leaves || enters) && !absent.Vanishes(flow.Rate))
            {
                throw leaves ? AnalysisErrors.Drained(flow.Written) : AnalysisErrors.Imported(flow.Written);
            }
        }
    }
}
