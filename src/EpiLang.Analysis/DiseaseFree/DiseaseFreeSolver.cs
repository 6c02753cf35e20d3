namespace EpiLang.Analysis;

/// <summary>Finds where the infection-free system settles, as formulas where it can, one population at a time.</summary>
internal sealed class DiseaseFreeSolver
{
    private readonly FrozenModel frozen;
    private readonly InfectionStructure structure;
    private readonly List<Symbol> unsized;
    private readonly DiseaseFreeStart start;

    private DiseaseFreeSolver(FrozenModel frozen, InfectionStructure structure, DiseaseFreeStart given)
    {
        (this.frozen, this.structure) = (frozen, structure);

        // A population with no initial values is given the size 1, which serves if R0 does not depend on it.
        bool IsUnsized(Symbol host) =>
            structure
                .Moves.Undirected.ReachableFrom(host)
                .All(each => given.Levels[each].IsZero && !given.Stated.ContainsKey(each));
        unsized = [.. frozen.State.Where(structure.Susceptibles.Naive.Contains).Except(given.Absent).Where(IsUnsized)];
        start = given with
        {
            Levels = given.Levels.ToDictionary(pair => pair.Key, pair => unsized.Contains(pair.Key) ? Expr.One : pair.Value),
        };
    }

    /// <exception cref="ModelException">It does not settle, or no host is left.</exception>
    public static DiseaseFreeState Solve(
        FrozenModel frozen,
        InfectionStructure structure,
        DiseaseFreeStart start,
        FunctionField field
    ) => new DiseaseFreeSolver(frozen, structure, start).Solve(field);

    private DiseaseFreeState Solve(FunctionField field)
    {
        var populations = Populations(field);
        var levels = frozen.State.ToDictionary(each => each, each => AsLevel(start.Stated.GetValueOrDefault(each, Expr.Zero)));
        foreach (var (compartment, level) in populations.SelectMany(Settle))
        {
            levels[compartment] = level;
        }

        var emptied = Hosts.Emptied(structure, start, compartment => levels[compartment].Value, frozen.ValueOf);
        var growing = populations.FindAll(IsGrowing);
        var restless = StatedButMoving([.. levels.Values.Select(level => level.Value)]);
        var unsettled = populations.SelectMany(each => each.Counters).Concat(growing.SelectMany(each => each.Members));
        return new DiseaseFreeState
        {
            Levels = levels,
            Settled = [.. frozen.State.Except([.. structure.Infected, .. start.Stated.Keys, .. start.Absent, .. unsettled])],
            Emptied = emptied,
            Unsized = unsized,
            Floating = [.. populations.Select(IfFloating).OfType<FloatingGroup>()],
            Balanced =
            [
                .. populations
                    .Except(growing)
                    .Where(each => each.Growth is { IsZero: false })
                    .Select(each => new BalancedGroup(each.Members, each.Growth!)),
            ],
            IsEquilibrium = growing.Count == 0 && restless.Count == 0,
            IsOneOfSeveral = populations.Exists(each => each.IsOneOfSeveral),
            Notes =
            [
                .. populations.Select(NoteOnSize).OfType<Remark>(),
                .. start.Notes,
                .. NoteOnStated(restless),
                .. NotesOnDrivers(levels),
            ],
        };
    }

    private static IEnumerable<Remark> NoteOnStated(List<Symbol> moving) =>
        moving.Count == 0
            ? []
            :
            [
                new Remark(
                    $"The stated disease-free state is not an equilibrium: {moving} would change.",
                    $"The result is the reproduction number at that state, and need not decide whether the infection persists."
                ),
            ];

    private Level AsLevel(Expr formula) => new(formula, frozen.ValueOf(formula));

    private List<Population> Populations(FunctionField field)
    {
        var rates = RatesOfTheLiving();
        return
        [
            .. structure
                .Network.Graph(compartment => rates.GetValueOrDefault(compartment)?.Compartments() ?? [])
                .ConnectedComponents()
                .Where(members => rates.ContainsKey(members[0]))
                .Select(members => new Population(frozen, field, members, member => rates[member], start)),
        ];
    }

    /// <summary>The infection-free rates of change of the compartments that do not simply stay empty.</summary>
    private Dictionary<Symbol, Expr> RatesOfTheLiving()
    {
        var free = frozen.State.Except(structure.Infected).Except(start.Stated.Keys).ToList();
        var empty = free.Where(each => start.Levels[each].IsZero)
            .Except(structure.Susceptibles.Naive)
            .Except(start.Seeded)
            .ToHashSet();
        empty.UnionWith(start.Absent.Where(each => start.Levels[each].IsZero));
        while (true)
        {
            // Multiplying out lets births and deaths cancel.
            var vanishing = new Vanishing(symbol => structure.Infected.Contains(symbol) || empty.Contains(symbol));
            var rates = free.ToDictionary(
                each => each,
                each => Expansion.Gather(vanishing.Apply(frozen.Derivatives[each.Index()]).Substitute(start.Stated))
            );
            if (empty.RemoveWhere(compartment => !rates[compartment].IsZero) == 0)
            {
                return free.Except(empty).ToDictionary(compartment => compartment, compartment => rates[compartment]);
            }
        }
    }

    // Beside a stated value, what would pile up is left as it starts.
    private IEnumerable<KeyValuePair<Symbol, Level>> Settle(Population population) =>
        population
            .Counters.ToDictionary(
                each => each,
                each => start.Stated.Count > 0 ? AsLevel(start.Levels[each]) : new Level(null, double.NaN)
            )
            .Concat(population.Settle(hasHosts: population.Members.Exists(Hosts.Of(structure).Contains)));

    private bool IsGrowing(Population population) => population.Growth is { } growth && frozen.ValueOf(growth) != 0;

    private bool IsUnsized(Population population) => population.Totals.Count > 0 && population.Members.Exists(unsized.Contains);

    private FloatingGroup? IfFloating(Population population)
    {
        var members = population.Members;
        if (IsGrowing(population))
        {
            return new FloatingGroup(
                members,
                AnalysisErrors.NoAttractor(members, $"would change without end, at the rate {population.Growth}")
            );
        }

        return IsUnsized(population) ? new FloatingGroup(members, AnalysisErrors.UnknownSize(members)) : null;
    }

    private Remark? NoteOnSize(Population population)
    {
        var members = population.Members;
        var moves = start
            .Origins.GroupBy(move => move.Value, move => move.Key)
            .Where(received => members.Contains(received.Key))
            .Select(received => new Remark($"{received.ToList()} counted back into {received.Key}"))
            .ToList();
        return population switch
        {
            { NeedsLargerStart: true } => new Remark(
                $"Without infection, {members} would die out from the initial values, so R0 is for where they settle from a larger start."
            ),
            { Totals.Count: 0 } => null,
            _ when IsGrowing(population) => new Remark(
                $"Without infection, {members} would change at the rate {population.Growth}.",
                $"R0 does not depend on that size, which is shown as at the start; it tells whether the number infected grows, not their share."
            ),
            _ when IsUnsized(population) => new Remark(
                $"The model gives no size for {members}, and R0 does not depend on one, so it is shown as 1."
            ),
            _ when moves.Count > 0 => new Remark(
                $"The size of the population comes from the initial values, with {moves}.",
                $"To choose otherwise, write `dfe {members.Find(start.Origins.ContainsValue)} = …`."
            ),
            _ => null,
        };
    }

    // A rate that has an equation of its own, such as a contact rate that decays, is easily taken to be at its first value.
    private IEnumerable<Remark> NotesOnDrivers(Dictionary<Symbol, Level> levels) =>
        structure
            .NewInfections.SelectMany(flow => flow.Rate.Compartments())
            .Except([.. structure.Infected, .. start.Stated.Keys])
            .Where(each => !structure.Network.Into(each).Concat(structure.Network.From(each)).Any(flow => flow.IsTransfer))
            .Where(each => frozen.InitialSize(each) != 0 && !Vectors.AreClose(frozen.InitialSize(each), levels[each].Value, 1e-6))
            .Select(driver => new Remark(
                $"Without infection, {driver} would not stay at its initial value, and R0 is for where it settles.",
                $"For R0 at the start, write `dfe {driver} = {driver}`."
            ));

    private List<Symbol> StatedButMoving(double[] state)
    {
        var absent = new Vanishing(structure.Infected.Contains);
        return [.. start.Stated.Keys.Where(each => !frozen.CancelsAt(absent.Apply(frozen.Derivatives[each.Index()]), state))];
    }
}
