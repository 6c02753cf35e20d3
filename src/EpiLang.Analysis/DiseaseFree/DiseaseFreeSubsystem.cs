namespace EpiLang.Analysis;

/// <summary>
/// The infection-free equations of a large model, followed to where they settle by implicit Euler steps that grow into
/// Newton's method. Such steps keep every conserved total, and a pivot that is not positive warns of a state that repels.
/// </summary>
internal sealed class DiseaseFreeSubsystem
{
    private const int MostSteps = 200;

    private readonly List<Symbol> members;
    private readonly int[] positions;
    private readonly ModelEvaluator rates;

    /// <param name="model">The model.</param>
    /// <param name="aggregated">Its flows and its infected compartments.</param>
    /// <param name="held">The compartments that a <c>dfe</c> line fixes.</param>
    public DiseaseFreeSubsystem(Model model, AggregatedModel aggregated, HashSet<Symbol> held)
    {
        var vanishing = new Vanishing(aggregated.Infected.Contains);
        var running = aggregated
            .Flows.Select(flow => flow with { Rate = vanishing.Apply(flow.Rate) })
            .Where(flow => !flow.Rate.IsZero)
            .ToList();
        var into = running.ToLookup(flow => flow.Target, flow => flow.Rate);
        var from = running.ToLookup(flow => flow.Source, flow => -flow.Rate);

        // A counter, such as of deaths, has no effect on the rest and need not settle.
        var used = Expr.Subexpressions(aggregated.Flows.ConvertAll(flow => flow.Rate)).OfType<Symbol>().ToHashSet();
        var moving = model
            .State.Where(cell => !held.Contains(cell) && (into.Contains(cell) || from.Contains(cell)))
            .ToLookup(used.Contains);
        (members, Counters) = ([.. moving[true]], [.. moving[false]]);
        positions = [.. Enumerable.Repeat(-1, model.State.Length)];
        for (var i = 0; i < members.Count; i++)
        {
            positions[members[i].Index()] = i;
        }

        rates = new ModelEvaluator(model, members.ConvertAll(cell => Expr.Add(into[cell].Concat(from[cell]))), []);
    }

    public HashSet<Symbol> Counters { get; }

    /// <summary>The whole state once it has settled.</summary>
    /// <exception cref="ModelException">It does not settle.</exception>
    public double[] Settle(double[] start, double[] parameters)
    {
        var (state, length) = (start, 0.25);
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

            var floor = 1e-13 * Math.Max(Vectors.Largest(start), Vectors.Largest(next));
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
            ? start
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
