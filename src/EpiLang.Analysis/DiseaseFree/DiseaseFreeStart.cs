namespace EpiLang.Analysis;

/// <summary>
/// Where the infection-free system starts: at the initial values, with everyone who is or was infected counted back into the
/// susceptible class that they came from, and with the levels that <c>dfe</c> lines state.
/// </summary>
/// <param name="Levels">Each compartment, over the parameters.</param>
/// <param name="Stated">The levels of the <c>dfe</c> lines, which are held fixed.</param>
/// <param name="Origins">For each compartment whose members were counted back, where they went.</param>
/// <param name="Seeded">Those that can grow from nothing, and are to be given a few members if they start empty.</param>
/// <param name="Absent">Those that could grow too, but that no run from the initial values would ever hold.</param>
internal sealed record DiseaseFreeStart(
    Dictionary<Symbol, Expr> Levels,
    Dictionary<Symbol, Expr> Stated,
    Dictionary<Symbol, Symbol> Origins,
    HashSet<Symbol> Seeded,
    List<Symbol> Absent
)
{
    /// <summary>The size of a seed that must not show in a total, as a share of the largest compartment.</summary>
    public const double SeedShare = 1e-11;

    public IEnumerable<Remark> Notes =>
        Absent.Count == 0
            ? []
            :
            [
                new Remark(
                    $"The disease-free state is without {Absent}, which nothing fills from the initial values.",
                    $"A start above 0 may give another state and another R0."
                ),
            ];

    /// <exception cref="ModelException">A <c>dfe</c> line cannot hold.</exception>
    public static DiseaseFreeStart Of(FrozenModel frozen, InfectionStructure structure)
    {
        var stated = StatedLevels(frozen, structure);
        var origins = OriginsOf(frozen, structure);
        var received = origins.ToLookup(move => move.Value, move => frozen.Initial[move.Key.Index()]);
        Expr LevelOf(Symbol compartment) =>
            stated.GetValueOrDefault(compartment)
            ?? (
                structure.Susceptibles.OnceInfected.Contains(compartment)
                    ? Expr.Zero
                    : Expr.Add(received[compartment].Append(frozen.Initial[compartment.Index()]))
            );

        var levels = frozen.State.ToDictionary(compartment => compartment, LevelOf);
        var (_, _, onceInfected, renewing) = structure.Susceptibles;
        var empty = frozen
            .State.Where(each => renewing.Contains(each) && !onceInfected.Contains(each) && !stated.ContainsKey(each))
            .Where(each => frozen.ValueOf(levels[each]) == 0)
            .ToList();
        var absent = empty.Count == 0 ? [] : empty.Except(EverPresent(frozen, structure)).ToList();
        return new DiseaseFreeStart(levels, stated, origins, [.. empty.Except(absent)], absent);
    }

    // The infection cannot do without the compartments in its own rate. A model with no initial values leaves nothing out.
    private static HashSet<Symbol> EverPresent(FrozenModel frozen, InfectionStructure structure)
    {
        var started = frozen.State.Where(compartment => frozen.InitialSize(compartment) != 0).ToList();
        var needed = structure.NewInfections.SelectMany(flow => flow.Rate.Compartments());
        return started.Count == 0 ? [.. frozen.State] : structure.Network.FaceOf([.. started, .. needed, .. structure.Infected]);
    }

    private static Dictionary<Symbol, Expr> StatedLevels(FrozenModel frozen, InfectionStructure structure)
    {
        var stated = new Dictionary<Symbol, Expr>();
        var initial = Rewriter.Substituting(frozen.State.Zip(frozen.Initial).ToDictionary());
        foreach (var setting in frozen.Model.Structure.StatedDfe)
        {
            var formula = stated[setting.Target] = initial.Rewrite(frozen.Freeze(setting.Value));
            if (structure.Infected.Contains(setting.Target) && !formula.IsZero)
            {
                throw AnalysisErrors.StatedDfeOfInfected(setting);
            }

            var value = frozen.ValueOf(formula);
            if (!double.IsFinite(value) || (value < 0 && !frozen.Model.Compartments[setting.Target.Index()].IsSigned))
            {
                throw AnalysisErrors.BadStatedDfe(setting);
            }
        }

        return stated;
    }

    // The nearest class upstream. Among equals, `S = N - I0` shows where I0 came from; failing that, the largest is taken.
    private static Dictionary<Symbol, Symbol> OriginsOf(FrozenModel frozen, InfectionStructure structure)
    {
        var nearest = NearestHosts(frozen, structure);
        bool Shortens(Symbol host, Symbol cases) =>
            frozen.Initial[host.Index()] is Sum rest && (rest + frozen.Initial[cases.Index()]).Size < rest.Size;

        return frozen
            .State.Where(each => structure.Susceptibles.OnceInfected.Contains(each) && nearest.ContainsKey(each))
            .Where(each => !frozen.Initial[each.Index()].IsZero)
            .ToDictionary(
                cases => cases,
                cases =>
                    nearest[cases].OrderByDescending(host => Shortens(host, cases)).ThenByDescending(frozen.InitialSize).First()
            );
    }

    // A search by breadth from all the hosts at once.
    private static Dictionary<Symbol, List<Symbol>> NearestHosts(FrozenModel frozen, InfectionStructure structure)
    {
        var nearest = frozen
            .State.Where(structure.Susceptibles.Naive.Contains)
            .ToDictionary(host => host, host => new List<Symbol> { host });
        for (var front = nearest.Keys.ToList(); front.Count > 0;)
        {
            var reached = front
                .SelectMany(from => structure.Moves.Successors(from).Select(to => (from, to)))
                .Where(move => !nearest.ContainsKey(move.to))
                .GroupBy(move => move.to, move => nearest[move.from])
                .ToList();
            reached.ForEach(hosts => nearest[hosts.Key] = [.. hosts.SelectMany(some => some).Distinct()]);
            front = reached.ConvertAll(hosts => hosts.Key);
        }

        return nearest;
    }
}
