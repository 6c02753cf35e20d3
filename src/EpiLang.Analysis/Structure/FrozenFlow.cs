namespace EpiLang.Analysis;

/// <summary>A flow as the analysis sees it.</summary>
/// <param name="Written">The flow of the model.</param>
/// <param name="Rate">Its rate in the snapshot.</param>
/// <param name="Needs">Sets of compartments whose presence makes the rate non-zero. One empty set means always.</param>
internal sealed record FrozenFlow(Flow Written, Expr Rate, IReadOnlyList<Symbol[]> Needs)
{
    public Symbol? Source => Written.Source;

    public Symbol? Target => Written.Target;

    public bool IsTransfer => Source is not null && Target is not null;

    /// <summary>Whether it runs with nothing but its source present, as progression and recovery do.</summary>
    public bool IsSpontaneous => Needs.Any(need => Array.TrueForAll(need, compartment => compartment == Source));

    /// <summary>The compartments other than its source that make it run.</summary>
    public IEnumerable<Symbol> Drivers => Needs.SelectMany(need => need).Where(compartment => compartment != Source).Distinct();

    /// <summary>Whether it runs while all the given compartments are empty.</summary>
    public bool RunsWithout(IReadOnlySet<Symbol> empty) => Needs.Any(need => !need.Any(empty.Contains));
}
