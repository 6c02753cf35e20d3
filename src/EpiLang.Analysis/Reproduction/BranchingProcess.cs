namespace EpiLang.Analysis;

/// <summary>
/// The start of an outbreak as a multitype branching process (Allen and van den Driessche, Mathematical Biosciences 243, 2013).
/// Its rates are the entries of F and V, flow by flow, since V alone does not tell a move from shedding.
/// </summary>
internal sealed class BranchingProcess
{
    private const int MostUpdates = 50_000_000;

    private readonly Dictionary<Symbol, List<Outcome>> outcomes;

    public BranchingProcess(ReproductionAnalysis analysis)
    {
        var frozen = analysis.Frozen;
        outcomes = analysis.Infected.ToDictionary(cell => cell, _ => new List<Outcome>());
        var flows = frozen.Network.Flows.Where(flow => IsInfected(flow.Source) || IsInfected(flow.Target)).ToList();
        var state = new double[frozen.State.Length];
        foreach (var (cell, level) in analysis.DiseaseFree)
        {
            state[cell.Index()] = IsInfected(cell) ? PerCapitaRates.Trace : level.Value ?? 0;
        }

        var rates = new Evaluator(frozen.State, flows.ConvertAll(flow => frozen.Numeric(flow.Rate)));
        rates.Evaluate(state);
        foreach (var (flow, gradient) in flows.Zip(rates.Linearise().SparseRows(i => IsInfected(frozen.State[i]))))
        {
            foreach (var (cause, rate) in gradient.Where(entry => entry.Value > 1e-20))
            {
                var type = frozen.State[cause];
                outcomes[type]
                    .Add(new Outcome(rate, flow.Source == type ? null : type, IsInfected(flow.Target) ? flow.Target : null));
            }
        }

        Active = FindActive();
        Extinction = analysis.R0.Value > 1 ? Solve() : outcomes.Keys.ToDictionary(cell => cell, _ => 1.0);
    }

    /// <summary>For one case in each infected compartment, the probability that its line dies out.</summary>
    public Dictionary<Symbol, double> Extinction { get; }

    /// <summary>The infected compartments whose cases can still lead to further ones.</summary>
    public HashSet<Symbol> Active { get; }

    private bool IsInfected(Symbol? cell) => cell is not null && outcomes.ContainsKey(cell);

    private HashSet<Symbol> FindActive()
    {
        HashSet<Symbol> active =
        [
            .. outcomes.Keys.Where(type => outcomes[type].Exists(each => each is { Survivor: not null, Added: not null })),
        ];
        for (var count = -1; count < active.Count;)
        {
            count = active.Count;
            active.UnionWith([.. outcomes.Keys.Where(type => outcomes[type].Exists(each => active.Contains(each.Added!)))]);
        }

        return active;
    }

    // The smallest fixed point of the offspring generating functions, which iteration from zero rises to.
    private Dictionary<Symbol, double> Solve()
    {
        var chances = outcomes.Keys.ToDictionary(type => type, type => Active.Contains(type) ? 0.0 : 1.0);
        double Chance(Symbol? type) => type is null ? 1 : chances[type];

        var rounds = MostUpdates / Math.Max(1, outcomes.Values.Sum(list => list.Count));
        for (var (round, change) = (0, 1.0); round < rounds && change > 1e-15; round++)
        {
            change = 0;
            foreach (var type in Active)
            {
                var chance =
                    outcomes[type].Sum(each => each.Rate * Chance(each.Survivor) * Chance(each.Added))
                    / outcomes[type].Sum(each => each.Rate);
                (change, chances[type]) = (Math.Max(change, chance - chances[type]), chance);
            }
        }

        return chances;
    }

    /// <summary>One thing that can happen to a case: whether it stays as it is, and where a case is added.</summary>
    private sealed record Outcome(double Rate, Symbol? Survivor, Symbol? Added);
}
