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

    public required ImmutableArray<Let> Lets { get; init; }

    public required IReadOnlyDictionary<Symbol, Expr> ExpandedLets { get; init; }

    public required ImmutableArray<Flow> Flows { get; init; }

    public required ImmutableArray<Expr> Derivatives { get; init; }

    public required Interval? TimeSpan { get; init; }

    public required ImmutableArray<Scenario> Scenarios { get; init; }

    public required ImmutableArray<Expectation> Expectations { get; init; }

    public required StatedInfected? StatedInfected { get; init; }

    /// <summary>The <c>dfe</c> lines. A compartment in one of their values means its initial value.</summary>
    public required ImmutableArray<Setting> StatedDfe { get; init; }
}
