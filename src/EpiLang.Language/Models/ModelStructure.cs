namespace EpiLang.Language;

/// <summary>The compartments named by <c>infected</c> lines.</summary>
internal sealed record StatedInfected(ImmutableArray<Symbol> Compartments, TextSpan Span);

/// <summary>All of a model that stays the same when its values change. <see cref="Model"/> describes the members.</summary>
internal sealed record ModelStructure
{
    public required SourceText Source { get; init; }

    public required string Name { get; init; }

    public required string? Description { get; init; }

    public required Scope Scope { get; init; }

    /// <summary>The parameters whose values it was bound with. Another value of one needs another structure.</summary>
    public Sizes Sizes { get; init; } = Sizes.None;

    /// <summary>Each after those it uses.</summary>
    public required ImmutableArray<LetRule> Lets { get; init; }

    public required ImmutableArray<Input> Inputs { get; init; }

    public required ImmutableArray<FlowRule> Flows { get; init; }

    public required ImmutableArray<CellRule> Equations { get; init; }

    public required ImmutableArray<EventRule> Events { get; init; }

    public required Interval? TimeSpan { get; init; }

    public required ImmutableArray<Scenario> Scenarios { get; init; }

    public required ImmutableArray<Expectation> Expectations { get; init; }

    public required StatedInfected? StatedInfected { get; init; }

    /// <summary>The <c>dfe</c> lines. A compartment in one of their values means its initial value.</summary>
    public required ImmutableArray<Setting> StatedDfe { get; init; }

    /// <summary>Compartments that need relative accuracy whatever the rates show; see <see cref="AccurateModel"/>.</summary>
    public ImmutableArray<Family> Delicate { get; init; } = [];

    /// <summary>Whether any name has an index or any statement a loop.</summary>
    public bool IsStratified =>
        Scope.All.Any(family => family.IsIndexed)
        || Dynamics.Any(expression => expression.IsIndexed)
        || Flows.Any(flow => !flow.Counters.IsEmpty)
        || Events.Any(rule => rule.Moves.Any(move => !move.Flow.Counters.IsEmpty));

    /// <summary>Whether the equations use the time or an input, or there is an event.</summary>
    public bool ChangesWithTime => !Events.IsEmpty || Uses(Dynamics).Any(symbol => symbol.Rank == Ranks.Time);

    /// <summary>The parameters and compartments that events change.</summary>
    public HashSet<Family> EventTargets =>
        [.. Events.SelectMany(rule => rule.Changed).Select(cell => Scope.FamilyOf((cell as Element)?.Table ?? (Symbol)cell)!)];

    /// <summary>The names of the compartments among those.</summary>
    public List<Symbol> MovedByEvents =>
        [.. EventTargets.Where(family => family.Kind == DeclarationKind.Compartment).Select(family => family.Symbol)];

    /// <summary>Every expression that a simulation evaluates.</summary>
    public IEnumerable<Expr> Dynamics =>
        Flows
            .Select(flow => flow.Rate)
            .Concat(Equations.Select(equation => equation.Value))
            .Concat(Events.SelectMany(rule => rule.Timing.Concat(rule.Values)));

    /// <summary>
    /// The families that the expressions use, directly or through a <c>let</c>; and <c>t</c>, if they use that.
    /// </summary>
    public HashSet<Symbol> Uses(IEnumerable<Expr> expressions)
    {
        var used = Expr.Subexpressions(expressions)
            .OfType<Symbol>()
            .Select(symbol => Scope.FamilyOf(symbol)?.Symbol ?? symbol)
            .ToHashSet();
        foreach (var let in Lets.Reverse().Where(let => used.Contains(let.Family.Symbol)))
        {
            used.UnionWith(let.Body.Symbols);
        }

        return used;
    }
}
