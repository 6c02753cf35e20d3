namespace EpiLang.Analysis;

/// <summary>
/// A stratified model with all the cells of each name merged into one compartment. Which compartments are infected, and which
/// flows are infections, is inferred on this small model and then holds for every cell.
/// </summary>
internal sealed class AggregatedModel
{
    private readonly FrozenModel frozen;
    private readonly HashSet<Symbol>? stated;
    private readonly Dictionary<Symbol, double> sizes = [];
    private readonly Symbol[] mergedOf;

    public AggregatedModel(FrozenModel frozen)
    {
        this.frozen = frozen;
        stated = frozen.Model.Structure.StatedInfected?.Compartments.ToHashSet();
        mergedOf = new Symbol[frozen.State.Length];

        // An `infected` line may name only some cells of a name, which then stay apart from the rest.
        foreach (var cells in frozen.State.GroupBy(cell => (Scope.FamilyOf(cell)!.Name, IsStated: stated?.Contains(cell))))
        {
            var merged = Symbol.Named(cells.Key.Name, Ranks.FirstCompartment + sizes.Count);
            sizes[merged] = cells.Sum(frozen.InitialSize);
            cells.ToList().ForEach(cell => mergedOf[cell.Index()] = merged);
        }
    }

    private Scope Scope => frozen.Model.Structure.Scope;

    /// <summary>The structure of the whole model, cell by cell.</summary>
    /// <exception cref="ModelException">There is no infection, or no state that stays free of it.</exception>
    public InfectionStructure Structure()
    {
        var images = Images();
        var flows = images
            .Distinct()
            .Where(flow => !flow.Rate.IsZero && (flow.Source != flow.Target || flow.Role == FlowRole.Infection));
        var network = new FlowNetwork([.. sizes.Keys], [.. flows.Select(flow => new FrozenFlow(flow, flow.Rate))]);
        var small = InfectionStructure.Infer(network, stated?.Select(cell => mergedOf[cell.Index()]), each => sizes[each]);

        var isNew = small.NewInfections.Select(flow => flow.Written).ToHashSet();
        var (all, naive, onceInfected, renewing) = small.Susceptibles;
        return new InfectionStructure(
            frozen.Network,
            CellsOf(small.Infected),
            [.. frozen.Network.Flows.Where((_, i) => isNew.Contains(images[i]))],
            new Susceptibles(CellsOf(all), CellsOf(naive), CellsOf(onceInfected), CellsOf(renewing)),
            small.Notes
        );
    }

    // What each flow between cells becomes.
    private List<Flow> Images()
    {
        var merger = new Rewriter((node, _) => node is Symbol cell ? Merged(cell) ?? Scope.FamilyOf(cell)?.Symbol : null);
        return
        [
            .. frozen.Network.Flows.Select(flow =>
                flow.Written with
                {
                    Source = Merged(flow.Source),
                    Target = Merged(flow.Target),
                    Rate = merger.Rewrite(flow.Rate),
                    Label = null,
                }
            ),
        ];
    }

    private Symbol? Merged(Symbol? cell) => cell is not null && cell.HasCompartment() ? mergedOf[cell.Index()] : null;

    private HashSet<Symbol> CellsOf(HashSet<Symbol> some) =>
        [.. frozen.State.Where(cell => some.Contains(mergedOf[cell.Index()]))];
}
