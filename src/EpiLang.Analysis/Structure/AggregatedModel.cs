namespace EpiLang.Analysis;

/// <summary>
/// A stratified model with all the cells of each name merged into one compartment. Which compartments are infected, and which
/// flows are infections, is inferred on this small model and then holds for every cell.
/// </summary>
internal sealed class AggregatedModel
{
    private readonly ImmutableArray<Symbol> state;
    private readonly List<Symbol> merged = [];
    private readonly Symbol[] mergedOf;
    private readonly InfectionStructure structure;

    /// <exception cref="ModelException">The flows show no infection, or no disease-free state.</exception>
    public AggregatedModel(FrozenModel frozen, List<Remark> notes)
    {
        var (scope, stated) = (frozen.Model.Structure.Scope, frozen.Model.Structure.StatedInfected?.Compartments.ToHashSet());
        (state, mergedOf) = (frozen.State, new Symbol[frozen.State.Length]);
        var sizes = new Dictionary<Symbol, double>();

        // An `infected` line may name only some cells of a name, which then stay apart from the rest.
        foreach (var cells in frozen.State.GroupBy(cell => (scope.FamilyOf(cell)!.Name, IsStated: stated?.Contains(cell))))
        {
            merged.Add(Symbol.Named(cells.Key.Name, Ranks.FirstCompartment + merged.Count));
            sizes[merged[^1]] = cells.Sum(frozen.InitialSize);
            cells.ToList().ForEach(cell => mergedOf[cell.Index()] = merged[^1]);
        }

        var merger = new Rewriter((node, _) => node is Symbol cell ? Merged(cell) ?? scope.FamilyOf(cell)?.Symbol : null);
        Flows = frozen.Flows();
        var images = Flows.ConvertAll(flow =>
            flow.Written with
            {
                Source = Merged(flow.Source),
                Target = Merged(flow.Target),
                Rate = merger.Rewrite(flow.Rate),
                Label = null,
            }
        );
        var flows = images
            .Distinct()
            .Where(flow => !flow.Rate.IsZero && (flow.Source != flow.Target || flow.Role == FlowRole.Infection));
        var network = new FlowNetwork(
            [.. merged],
            flows.Select(flow => new FrozenFlow(flow, flow.Rate, [])),
            new WorkBudget(AnalysisBudget.Operations)
        );
        structure = new InfectionStructure(network, stated?.Select(cell => mergedOf[cell.Index()]), cell => sizes[cell], notes);

        var isNew = structure.NewInfections.Select(flow => flow.Written).ToHashSet();
        NewInfections = [.. Flows.Where((_, i) => isNew.Contains(images[i]))];
        Infected = CellsOf(structure.Infected);
    }

    /// <summary>The flows between cells.</summary>
    public List<FrozenFlow> Flows { get; }

    public List<FrozenFlow> NewInfections { get; }

    /// <summary>The infected cells.</summary>
    public HashSet<Symbol> Infected { get; }

    /// <summary>The cells that hold people who were never infected, and from which infection takes them.</summary>
    public HashSet<Symbol> Naive => field ??= CellsOf(structure.Susceptibles.Naive);

    /// <summary>The cells that are reached only by way of infection.</summary>
    public HashSet<Symbol> OnceInfected => CellsOf(structure.OnceInfected);

    private Symbol? Merged(Symbol? cell) => cell is not null && cell.HasCompartment() ? mergedOf[cell.Index()] : null;

    private HashSet<Symbol> CellsOf(ICollection<Symbol> some) => [.. state.Where(cell => some.Contains(mergedOf[cell.Index()]))];
}
