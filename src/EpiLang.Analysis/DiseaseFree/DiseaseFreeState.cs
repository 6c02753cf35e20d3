namespace EpiLang.Analysis;

/// <summary>Where one compartment settles without infection.</summary>
/// <param name="Formula">Its closed form over the parameters, if it has one.</param>
/// <param name="Value">Its value; NaN for a counter that never settles.</param>
internal sealed record Level(Expr? Formula, double Value);

/// <summary>Compartments whose overall size is not settled, so that R0 exists only if it does not depend on that size.</summary>
internal sealed record FloatingGroup(List<Symbol> Members, ModelException IfItMatters);

/// <summary>A population whose births and deaths cancel only at the present values, and its rate of growth at others.</summary>
internal sealed record BalancedGroup(List<Symbol> Members, Expr Growth);

/// <summary>The equilibrium that attracts the infection-free system.</summary>
internal sealed record DiseaseFreeState
{
    /// <summary>Every compartment, in the order of the model.</summary>
    public required Dictionary<Symbol, Level> Levels { get; init; }

    /// <summary>
    /// The healthy compartments that have come to a stable rest. Counters, stated levels, populations that grow without end and
    /// those that were left out have not.
    /// </summary>
    public required List<Symbol> Settled { get; init; }

    /// <summary>The susceptible classes that do not last.</summary>
    public required List<Symbol> Emptied { get; init; }

    public required IReadOnlyList<Remark> Notes { get; init; }

    /// <summary>The hosts that were started at 1, as their population has no initial values.</summary>
    public IReadOnlyList<Symbol> Unsized { get; init; } = [];

    public IReadOnlyList<FloatingGroup> Floating { get; init; } = [];

    public IReadOnlyList<BalancedGroup> Balanced { get; init; } = [];

    /// <summary>
    /// Whether every compartment that matters is at rest, as it is unless a population grows or the model says otherwise.
    /// </summary>
    public bool IsEquilibrium { get; init; } = true;

    /// <inheritdoc cref="Population.IsOneOfSeveral"/>
    public bool IsOneOfSeveral { get; init; }

    public double[] Values => [.. Levels.Values.Select(level => level.Value)];

    /// <summary>The value of each placeholder such as <c>S°</c>.</summary>
    public Dictionary<Symbol, double> ValuesByPlaceholder =>
        field ??= Levels.ToDictionary(pair => Linearisation.Placeholder(pair.Key), pair => pair.Value.Value);
}
