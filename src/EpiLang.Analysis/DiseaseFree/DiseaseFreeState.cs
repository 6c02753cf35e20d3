namespace EpiLang.Analysis;

/// <summary>Compartments whose overall size is not settled, so that R0 exists only if it does not depend on that size.</summary>
internal sealed record FloatingGroup(List<Symbol> Members, ModelException IfItMatters);

/// <summary>The equilibrium that attracts the infection-free system.</summary>
internal sealed class DiseaseFreeState
{
    private readonly FrozenModel frozen;
    private readonly InfectionStructure structure;
    private readonly List<Remark> notes;
    private readonly CountBack countBack;
    private readonly Dictionary<Symbol, Expr> stated = [];
    private readonly HashSet<Symbol> unsized = [];

    public DiseaseFreeState(FrozenModel frozen, InfectionStructure structure, FunctionField field, List<Remark> notes)
    {
        (this.frozen, this.structure, this.notes) = (frozen, structure, notes);
        countBack = new CountBack(frozen, structure);
        Levels = frozen.State.ToDictionary(compartment => compartment, _ => new Level(Expr.Zero, 0));
        ReadStatedValues();
        GiveUnitSizeWhereNoneIsGiven();

        var rates = RatesOfTheLiving();
        var dependencies = structure.Network.Graph(compartment => rates.GetValueOrDefault(compartment)?.Compartments() ?? []);
        foreach (var members in dependencies.ConnectedComponents().Where(members => rates.ContainsKey(members[0])))
        {
            Settle(new Population(frozen, field, members, member => rates[member], countBack.Start));
        }

        CheckSomeoneIsLeft();
        CheckStatedValues();
        NoteDrivers();
    }

    public Dictionary<Symbol, Level> Levels { get; }

    /// <summary>The susceptible classes that do not last.</summary>
    public List<Symbol> Emptied { get; } = [];

    public List<FloatingGroup> Floating { get; } = [];

    /// <summary>The populations whose births and deaths cancel only at the present values, with their rates of growth.</summary>
    public List<(List<Symbol> Members, Expr Growth)> Balanced { get; } = [];

    /// <summary>
    /// Whether every compartment that matters is at rest, as it is unless a population grows or the model says otherwise.
    /// </summary>
    public bool IsEquilibrium { get; private set; } = true;

    /// <inheritdoc cref="Population.IsOneOfSeveral"/>
    public bool IsOneOfSeveral { get; private set; }

    public double[] Values => Vectors.Build(frozen.State.Length, i => Levels[frozen.State[i]].Value);

    private void ReadStatedValues()
    {
        var initial = frozen.State.ToDictionary(
            compartment => compartment,
            compartment => frozen.Initial[compartment.Index()]
        );
        foreach (var setting in frozen.Model.Structure.StatedDfe)
        {
            var formula = frozen.Freeze(setting.Value).Substitute(initial);
            if (structure.Infected.Contains(setting.Target) && !formula.IsZero)
            {
                throw AnalysisErrors.StatedDfeOfInfected(setting);
            }

            stated[setting.Target] = formula;
            Levels[setting.Target] =
                frozen.ValueOf(formula) is var value
                && double.IsFinite(value)
                && (value >= 0 || frozen.Model.Signed.Contains(setting.Target))
                    ? new Level(formula, value)
                    : throw AnalysisErrors.BadStatedDfe(setting);
        }
    }

    private void GiveUnitSizeWhereNoneIsGiven()
    {
        var susceptibles = structure.Susceptibles;
        bool IsUnsized(Symbol host) =>
            susceptibles
                .Moves.Undirected.ReachableFrom(host)
                .All(each => countBack.Start[each].IsZero && !stated.ContainsKey(each));
        foreach (var host in susceptibles.Naive.FindAll(IsUnsized))
        {
            countBack.Start[host] = Expr.One;
            unsized.Add(host);
        }
    }

    /// <summary>The infection-free rates of change of the compartments that do not simply stay empty.</summary>
    private Dictionary<Symbol, Expr> RatesOfTheLiving()
    {
        var free = frozen
            .State.Where(compartment => !structure.Infected.Contains(compartment) && !stated.ContainsKey(compartment))
            .ToList();
        var empty = free.Where(compartment => countBack.Start[compartment].IsZero)
            .Except(structure.Susceptibles.Naive)
            .ToHashSet();
        while (true)
        {
            var vanishing = new Vanishing(symbol => structure.Infected.Contains(symbol) || empty.Contains(symbol));
            var rates = free.ToDictionary(
                compartment => compartment,
                compartment => Gathered(vanishing.Apply(frozen.Derivatives[compartment.Index()]))
            );
            if (empty.RemoveWhere(compartment => !rates[compartment].IsZero) == 0)
            {
                return free.Except(empty).ToDictionary(compartment => compartment, compartment => rates[compartment]);
            }
        }

        // Multiplying out lets births and deaths cancel.
        Expr Gathered(Expr rate) =>
            Expr.Add(Expansion.Split(rate.Substitute(stated), Ranks.FirstCompartment).Select(term => term.Value));
    }

    private void Settle(Population population)
    {
        foreach (var counter in population.Counters)
        {
            // Beside a stated value, what would pile up is left as it starts.
            var start = countBack.Start[counter];
            Levels[counter] = stated.Count > 0 ? new Level(start, frozen.ValueOf(start)) : new Level(null, double.NaN);
        }

        foreach (var (compartment, level) in population.Settle(population.Members.Exists(structure.Susceptibles.All.Contains)))
        {
            Levels[compartment] = level;
        }

        IsOneOfSeveral |= population.IsOneOfSeveral;
        if (population.Totals.Count > 0)
        {
            NoteSize(population);
        }
    }

    private void NoteSize(Population population)
    {
        var members = population.Members;
        if (population.Growth is { IsZero: false } rate && frozen.ValueOf(rate) == 0)
        {
            Balanced.Add((members, rate));
        }

        if (population.Growth is { } growth && frozen.ValueOf(growth) != 0)
        {
            IsEquilibrium = false;
            Floating.Add(
                new FloatingGroup(members, AnalysisErrors.NoAttractor(members, $"would change without end, at the rate {growth}"))
            );
            notes.Add(
                new Remark(
                    $"Without infection, {members} would change at the rate {growth}.",
                    $"R0 does not depend on that size, which is shown as at the start; it tells whether the number infected grows, not their share."
                )
            );
        }
        else if (members.Exists(unsized.Contains))
        {
            Floating.Add(new FloatingGroup(members, AnalysisErrors.UnknownSize(members)));
            notes.Add(new Remark($"The model gives no size for {members}, and R0 does not depend on one, so it is shown as 1."));
        }
        else if (countBack.Describe(members) is [_, ..] moves)
        {
            notes.Add(
                new Remark(
                    $"The size of the population comes from the initial values, with {moves}.",
                    $"To choose otherwise, write `dfe {members[0]} = …`."
                )
            );
        }
    }

    // A rate that has an equation of its own, such as a contact rate that decays, is easily taken to be at its first value.
    private void NoteDrivers()
    {
        var network = structure.Network;
        var drivers = structure
            .NewInfections.SelectMany(flow => flow.Rate.Compartments())
            .Distinct()
            .Where(each => !structure.Infected.Contains(each) && !stated.ContainsKey(each))
            .Where(each => !network.Into(each).Concat(network.From(each)).Any(flow => flow.IsTransfer));
        foreach (
            var driver in drivers.Where(each =>
                frozen.InitialSize(each) != 0 && !Vectors.AreClose(frozen.InitialSize(each), Levels[each].Value, 1e-6)
            )
        )
        {
            notes.Add(
                new Remark(
                    $"Without infection, {driver} would not stay at its initial value, and R0 is for where it settles.",
                    $"For R0 at the start, write `dfe {driver} = {driver}`."
                )
            );
        }
    }

    private void CheckSomeoneIsLeft()
    {
        foreach (var host in structure.Susceptibles.Naive.Where(host => Levels[host].Value == 0 && !stated.ContainsKey(host)))
        {
            var population = structure.Susceptibles.Moves.Undirected.ReachableFrom(host);
            if (
                structure.Susceptibles.All.All(other => Levels[other].Value == 0)
                && population.All(member => !(Levels[member].Value > 0))
            )
            {
                throw AnalysisErrors.NoAttractor([host], "would die out");
            }

            if (
                frozen.ValueOf(countBack.Start[host]) > 0
                || population.Where(structure.Susceptibles.All.Contains).All(other => Levels[other].Value == 0)
            )
            {
                Emptied.Add(host);
            }
        }
    }

    private void CheckStatedValues()
    {
        var values = Values;
        var moving = stated
            .Keys.Where(compartment =>
            {
                var terms = Expansion
                    .Split(frozen.Derivatives[compartment.Index()], Ranks.FirstCompartment)
                    .Select(term => term.Value);
                var sizes = frozen.ValuesAt(terms.Select(new Vanishing(structure.Infected.Contains).Apply), values);
                return Math.Abs(sizes.Sum()) > 1e-9 * Vectors.Largest(sizes);
            })
            .ToList();
        if (moving.Count > 0)
        {
            IsEquilibrium = false;
            notes.Add(
                new Remark(
                    $"The stated disease-free state is not an equilibrium: {moving} would change.",
                    $"The result is the reproduction number at that state, and need not decide whether the infection persists."
                )
            );
        }
    }
}
