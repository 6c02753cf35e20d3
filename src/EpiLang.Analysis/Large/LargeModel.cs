namespace EpiLang.Analysis;

/// <summary>
/// The next-generation method for a model that is too large for formulas. It serves one thread at a time.
/// </summary>
internal sealed class LargeModel
{
    private readonly FrozenModel frozen;
    private readonly AggregatedModel aggregated;
    private readonly SparseGeneration generation;
    private readonly DiseaseFreeSubsystem healthy;
    private readonly Dictionary<Symbol, Expr> stated = [];
    private readonly Dictionary<Symbol, Symbol?> origins;
    private readonly List<Remark> notes = [];

    /// <exception cref="ModelException">The model has no R0.</exception>
    public LargeModel(FrozenModel frozen)
    {
        this.frozen = frozen;
        aggregated = new AggregatedModel(frozen, notes);
        var initial = Rewriter.Substituting(frozen.State.Zip(frozen.Initial).ToDictionary());
        foreach (var setting in frozen.Model.Structure.StatedDfe)
        {
            stated[setting.Target] = initial.Rewrite(frozen.Freeze(setting.Value));
            if (aggregated.Infected.Contains(setting.Target) && !stated[setting.Target].IsZero)
            {
                throw AnalysisErrors.StatedDfeOfInfected(setting);
            }

            if (frozen.ValueOf(stated[setting.Target]) is not (>= 0 and < double.PositiveInfinity))
            {
                throw AnalysisErrors.BadStatedDfe(setting);
            }
        }

        origins = Origins();
        healthy = new DiseaseFreeSubsystem(frozen.Model, aggregated, [.. stated.Keys]);
        generation = new SparseGeneration(frozen.Model, aggregated.Flows, aggregated.Infected, aggregated.NewInfections);
    }

    /// <summary>A quick way to R0 at other values for a wide model; null unless it reproduces the full analysis.</summary>
    public static LargeModel? Beside(ReproductionAnalysis analysis)
    {
        try
        {
            var quick = analysis is { Model.IsWide: true, R0.Value: > 0 }
                ? new LargeModel(analysis.Large?.frozen ?? analysis.Derivation.Frozen)
                : null;
            return quick is not null && Vectors.AreClose(quick.R0With([]), analysis.R0.Value!.Value, 1e-9) ? quick : null;
        }
        catch (ModelException)
        {
            return null;
        }
    }

    /// <exception cref="ModelException">The model has no R0.</exception>
    public ReproductionAnalysis Analyze(IEnumerable<Remark> earlierNotes)
    {
        var model = frozen.Model;
        var state = DiseaseFreeState(model.Values);
        var matrices = MatricesAt(state, model.Values);
        var emptied = model
            .State.Where(cell => aggregated.Naive.Contains(cell) && !stated.ContainsKey(cell))
            .Where(cell => state[cell.Index()] == 0 && frozen.InitialSize(cell) > 0)
            .ToList();
        Remark[] cautions = emptied.Count == 0 ? [] : [AnalysisErrors.Emptied(emptied)];
        return new ReproductionAnalysis
        {
            Model = model,
            Large = this,
            Infected = [.. model.State.Where(aggregated.Infected.Contains)],
            NewInfections = [.. aggregated.NewInfections.Select(flow => flow.Written)],
            DiseaseFree = [.. model.State.Select(cell => new CompartmentLevel(cell, LevelOf(cell)))],
            F = null,
            V = null,
            R0 = new Result(null, matrices.Radius() is >= 0 and var r0 ? r0 : throw AnalysisErrors.NoConvergence()),
            Blocks = [],
            Growth = new(() => matrices.GrowthRate() is var rate && double.IsFinite(rate) ? rate : null),
            Caution = cautions.FirstOrDefault(),
            Remarks = [.. cautions, .. earlierNotes, .. notes, .. DescribeChoices()],
        };

        Result LevelOf(Symbol cell) =>
            healthy.Counters.Contains(cell)
                ? new Result(null, null)
                : new Result(aggregated.Infected.Contains(cell) ? Expr.Zero : null, state[cell.Index()]);
    }

    /// <summary>R0 at other values, under which no flow starts that could not run before; NaN if there is none.</summary>
    public double R0With(IEnumerable<Setting> settings)
    {
        try
        {
            var values = frozen.Model.Values.With(settings);
            return MatricesAt(DiseaseFreeState(values), values).Radius();
        }
        catch (ModelException)
        {
            return double.NaN;
        }
    }

    private GenerationMatrices MatricesAt(double[] state, Valuation values)
    {
        // A rate such as sqrt(I) has no limit per individual, which shows when the infected are given another trace.
        var other = generation.At(0, state, values.Numbers, 1e-20 * SparseGeneration.Trace).RowSums();
        var matrices = generation.At(0, state, values.Numbers);
        var sums = matrices.RowSums();
        if (
            Enumerable.Range(0, sums.Length).FirstOrDefault(i => !(other[i] <= sums[i] + 1e-9 * Math.Abs(sums[i])), -1)
            is >= 0
                and var row
        )
        {
            var suspects = aggregated.NewInfections.FindAll(flow => flow.Target == matrices.Names[row]);
            throw AnalysisErrors.NotSmooth(
                (suspects.Find(flow => Expr.Subexpressions([flow.Rate]).Exists(Linearisation.IsIrrational)) ?? suspects[0]).Written
            );
        }

        matrices.CheckSigns();
        return matrices;
    }

    private double[] DiseaseFreeState(Valuation values)
    {
        var start = Vectors.Build(frozen.State.Length, i => values.ValueOf(frozen.Initial[i]));
        foreach (var (cell, origin) in origins)
        {
            start[(origin ?? cell).Index()] += start[cell.Index()];
            start[cell.Index()] = 0;
        }

        foreach (var (cell, level) in stated)
        {
            start[cell.Index()] = values.ValueOf(level);
        }

        var (state, naive) = (healthy.Settle(start, values.Numbers), aggregated.Naive);
        if (naive.Count > 0 && naive.All(cell => state[cell.Index()] == 0) && Vectors.Largest(state) == 0)
        {
            throw Vectors.Largest(start) == 0
                ? AnalysisErrors.UnknownSize([naive.First()])
                : AnalysisErrors.NoAttractor([naive.First()], "and the like would die out");
        }

        return state;
    }

    // Those who are or were infected go back to the nearest susceptible cell upstream; among equals, to the largest.
    private Dictionary<Symbol, Symbol?> Origins()
    {
        var (from, once) = (aggregated.Flows.ToLookup(flow => flow.Source, flow => flow.Target), aggregated.OnceInfected);
        var found = aggregated.Naive.ToDictionary(cell => cell);
        var queue = new Queue<Symbol>(found.Keys.OrderByDescending(frozen.InitialSize));
        while (queue.TryDequeue(out var cell))
        {
            foreach (var next in from[cell].OfType<Symbol>().Where(next => found.TryAdd(next, found[cell])))
            {
                queue.Enqueue(next);
            }
        }

        return once.ToDictionary(cell => cell, found.GetValueOrDefault);
    }

    private IEnumerable<Remark> DescribeChoices()
    {
        var scope = frozen.Model.Structure.Scope;
        yield return new Remark(
            $"With {frozen.State.Length} compartments, the model is analysed in numbers and not in formulas."
        );
        var moves = origins
            .Where(move =>
                move.Value is not null && !stated.ContainsKey(move.Value) && !frozen.Initial[move.Key.Index()].IsZero
            )
            .Select(move => new Remark(
                $"{scope.FamilyOf(move.Key)!.Symbol} counted back into {scope.FamilyOf(move.Value!)!.Symbol}"
            ))
            .DistinctBy(move => move.ToString())
            .ToList();
        if (moves.Count > 0)
        {
            yield return new Remark(
                $"The disease-free state is where the initial values settle, with {moves}.",
                $"A `dfe` line chooses otherwise."
            );
        }

        if (stated.Count > 0)
        {
            yield return new Remark(
                $"The levels on the `dfe` lines are taken as given.",
                $"If they are not at rest, R0 need not decide whether the infection persists."
            );
        }
    }
}
