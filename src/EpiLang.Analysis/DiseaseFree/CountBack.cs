namespace EpiLang.Analysis;

/// <summary>The initial state with everyone who is or was infected put back in the susceptible class they came from.</summary>
internal sealed class CountBack
{
    private readonly Susceptibles susceptibles;
    private readonly Dictionary<Symbol, List<Symbol>> received = [];

    public CountBack(FrozenModel frozen, InfectionStructure structure)
    {
        susceptibles = structure.Susceptibles;
        Start = frozen.State.ToDictionary(compartment => compartment, compartment => frozen.Initial[compartment.Index()]);
        foreach (var compartment in frozen.State.Where(structure.OnceInfected.Contains))
        {
            if (!Start[compartment].IsZero && OriginOf(compartment) is { } origin)
            {
                Start[origin] += Start[compartment];
                received[origin] = [.. received.GetValueOrDefault(origin, []), compartment];
            }

            Start[compartment] = Expr.Zero;
        }
    }

    public Dictionary<Symbol, Expr> Start { get; }

    /// <summary>Says what was counted back into these compartments, if anything was.</summary>
    public List<Remark> Describe(IEnumerable<Symbol> compartments) =>
        [
            .. compartments
                .Where(received.ContainsKey)
                .Select(origin => new Remark($"{received[origin]} counted back into {origin}")),
        ];

    // The nearest class upstream. Among equals, `S = N - I0` shows where I0 came from; failing that, the largest is taken.
    private Symbol? OriginOf(Symbol compartment)
    {
        var distances = susceptibles.Moves.Reversed.DistancesFrom(compartment);
        return susceptibles
            .Naive.Where(host => distances[host.Index()] >= 0)
            .OrderBy(host => distances[host.Index()])
            .ThenBy(host => Start[host] is Sum && (Start[host] + Start[compartment]).Size < Start[host].Size ? 0 : 1)
            .ThenByDescending(susceptibles.InitialSize)
            .FirstOrDefault();
    }
}
