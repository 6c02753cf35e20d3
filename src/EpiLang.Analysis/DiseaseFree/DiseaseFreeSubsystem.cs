namespace EpiLang.Analysis;

/// <summary>
/// The infection-free equations of a large model, followed to where they settle by implicit Euler steps that grow into
/// Newton's method. Such steps keep every conserved total, and a pivot that is not positive warns of a state that repels.
/// </summary>
internal sealed class DiseaseFreeSubsystem
{
    private const int MostSteps = 200;

    private readonly InfectionStructure structure;
    private readonly DiseaseFreeStart start;
    private readonly List<Symbol> members;
    private readonly HashSet<Symbol> counters;
    private readonly int[] positions;
    private readonly ModelEvaluator rates;

    /// <param name="model">The model.</param>
    /// <param name="structure">Its flows and its infected compartments.</param>
    /// <param name="start">Where it starts.</param>
    public DiseaseFreeSubsystem(Model model, InfectionStructure structure, DiseaseFreeStart start)
    {
        (this.structure, this.start) = (structure, start);
        var running = structure.Network.Without(structure.Infected).Flows;
        var into = running.ToLookup(flow => flow.Target, flow => flow.Rate);
        var from = running.ToLookup(flow => flow.Source, flow => -flow.Rate);

        // A counter, such as of deaths, has no effect on the rest and need not settle.
        var used = Expr.Subexpressions(structure.Network.Flows.Select(flow => flow.Rate)).OfType<Symbol>().ToHashSet();
        var moving = model
            .State.Where(cell => !start.Stated.ContainsKey(cell) && (into.Contains(cell) || from.Contains(cell)))
            .ToLookup(used.Contains);
        (members, counters) = ([.. moving[true]], [.. moving[false]]);
        positions = [.. Enumerable.Repeat(-1, model.State.Length)];
        for (var i = 0; i < members.Count; i++)
        {
            positions[members[i].Index()] = i;
        }

        rates = new ModelEvaluator(model, members.ConvertAll(cell => Expr.Add(into[cell].Concat(from[cell]))), []);
    }

    /// <summary>The state in which it settles at the model's values, with what a reader should know of it.</summary>
    /// <exception cref="ModelException">It does not settle.</exception>
    public DiseaseFreeState Describe(FrozenModel frozen)
    {
        var state = Settle(frozen.Model.Values);
        var levels = frozen.State.ToDictionary(
            cell => cell,
            cell => new Level(
                structure.Infected.Contains(cell) ? Expr.Zero : null,
                counters.Contains(cell) ? double.NaN : state[cell.Index()]
            )
        );
        return new DiseaseFreeState
        {
            Levels = levels,
            Settled = [.. members.Except(start.Absent)],
            Emptied = Hosts.Emptied(structure, start, cell => state[cell.Index()], frozen.ValueOf),
            Notes = [.. start.Notes, .. DescribeChoices(frozen)],
        };
    }

    /// <summary>The whole state once it has settled, at any values.</summary>
    /// <exception cref="ModelException">It does not settle.</exception>
    public double[] Settle(Valuation values)
    {
        var first = Vectors.Build(positions.Length, i => values.ValueOf(start.Levels[structure.Network.State[i]]));
        var seed = DiseaseFreeStart.SeedShare * Vectors.Largest(first);
        foreach (var cell in start.Seeded.Where(cell => first[cell.Index()] == 0))
        {
            first[cell.Index()] = seed;
        }

        var state = Follow(first, values.Numbers);
        if (structure.Susceptibles.Naive.FirstOrDefault() is { } host && Vectors.Largest(state) == 0)
        {
            throw Vectors.Largest(first) == 0
                ? AnalysisErrors.UnknownSize([host])
                : AnalysisErrors.NoAttractor([host], "and the like would die out");
        }

        return state;
    }

    private IEnumerable<Remark> DescribeChoices(FrozenModel frozen)
    {
        var scope = frozen.Model.Structure.Scope;
        var moves = start
            .Origins.Where(move => !start.Stated.ContainsKey(move.Value))
            .Select(move => (From: scope.FamilyOf(move.Key)!.Symbol, To: scope.FamilyOf(move.Value)!.Symbol))
            .Distinct()
            .Select(move => new Remark($"{move.From} counted back into {move.To}"))
            .ToList();
        if (moves.Count > 0)
        {
            yield return new Remark(
                $"The disease-free state is where the initial values settle, with {moves}.",
                $"A `dfe` line chooses otherwise."
            );
        }

        if (start.Stated.Count > 0)
        {
            yield return new Remark(
                $"The levels on the `dfe` lines are taken as given.",
                $"If they are not at rest, R0 need not decide whether the infection persists."
            );
        }
    }

    private double[] Follow(double[] first, double[] parameters)
    {
        var (state, length) = (first, 0.25);
        for (var step = 0; step < MostSteps && members.Count > 0; step++)
        {
            var slope = rates.Evaluate(0, state, parameters);
            var jacobian = rates.Linearise().SparseRows(input => input < positions.Length && positions[input] >= 0);
            var fastest = Vectors.Largest([.. jacobian.SelectMany(row => row.Values)]);

            // The step is measured in units of the fastest rate. A longer one would let rounding move a conserved total.
            if (Move(state, slope, jacobian, length / (fastest > 0 ? fastest : 1)) is not { } next)
            {
                length /= 3;
                continue;
            }

            var floor = 1e-13 * Math.Max(Vectors.Largest(first), Vectors.Largest(next));
            var change = Vectors.Largest(
                Vectors.Build(next.Length, i => (next[i] - state[i]) / (next[i] + floor + double.Epsilon))
            );
            if (length >= 1e6 && change < 1e-9)
            {
                return Vectors.Build(next.Length, i => next[i] < floor ? 0 : next[i]);
            }

            (state, length) = (next, change < 1e-12 ? 1e6 : Math.Min(8 * length, 1e6));
        }

        return members.Count == 0
            ? first
            : throw AnalysisErrors.NoAttractor([members[0]], "and the like would not settle at one stable level");
    }

    private double[]? Move(double[] state, double[] slope, List<Dictionary<int, double>> jacobian, double dt)
    {
        var rows = jacobian.ConvertAll(row => row.ToDictionary(entry => positions[entry.Key], entry => -entry.Value));
        for (var i = 0; i < rows.Count; i++)
        {
            rows[i][i] = rows[i].GetValueOrDefault(i) + 1 / dt;
        }

        if (new SparseLu(rows) is not { BadPivot: null } factors)
        {
            return null;
        }

        var move = factors.Solve(slope);
        var next = Vectors.Build(state.Length, i => state[i] + (positions[i] < 0 ? 0 : move[positions[i]]));
        var lowest = -1e-13 * Vectors.Largest(state);
        return Array.TrueForAll(next, level => level >= lowest && level < 1e100)
            ? Array.ConvertAll(next, level => Math.Max(level, 0))
            : null;
    }
}
