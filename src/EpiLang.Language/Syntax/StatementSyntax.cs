namespace EpiLang.Language;

internal enum DeclarationKind
{
    Compartment,
    Parameter,
    Let,
    Input,
}

internal abstract record StatementSyntax(TextSpan Span)
{
    /// <summary>The <c>for</c> loops that it stands in, the outermost first.</summary>
    public ImmutableArray<LoopSyntax> Loops { get; init; } = [];
}

internal sealed record ModelNameSyntax(TextSpan Span, string Name, string? Description) : StatementSyntax(Span);

/// <summary>
/// One declared name; a line can hold several. <paramref name="Manner"/> is <c>stepwise</c>, <c>linear</c> or <c>signed</c>.
/// </summary>
internal sealed record DeclarationSyntax(
    TextSpan Span,
    DeclarationKind Kind,
    ReferenceSyntax Target,
    ImmutableArray<NameSyntax> Variables,
    ExpressionSyntax? Value,
    TextSpan? Manner,
    RangeSyntax? Range,
    string? Description
) : StatementSyntax(Span)
{
    public bool IsFunction => Kind == DeclarationKind.Let && !Variables.IsEmpty;

    public bool IsSigned => Manner?.Text == "signed";
}

/// <summary>An index: its labels, or the two ends of a range, or one <c>csv(…)</c>.</summary>
internal sealed record IndexSyntax(TextSpan Span, NameSyntax Name, ImmutableArray<ExpressionSyntax> Items, bool IsRange)
    : StatementSyntax(Span);

internal sealed record RangeSyntax(TextSpan Span, ExpressionSyntax Low, ExpressionSyntax High);

internal sealed record TimeSyntax(TextSpan Span, RangeSyntax Range) : StatementSyntax(Span);

/// <summary>A flow. Each source and the target is a reference or a number.</summary>
internal sealed record FlowSyntax(
    TextSpan Span,
    ReferenceSyntax? Label,
    ImmutableArray<ExpressionSyntax> Sources,
    ExpressionSyntax Target,
    ExpressionSyntax Rate,
    TextSpan? PerCapita,
    FlowRole Role
) : StatementSyntax(Span);

internal sealed record EquationSyntax(TextSpan Span, ReferenceSyntax Compartment, ExpressionSyntax Rate) : StatementSyntax(Span);

internal sealed record AssignmentSyntax(ReferenceSyntax Target, ExpressionSyntax Value)
    : StatementSyntax(Target.Span.To(Value.Span));

internal sealed record ScenarioSyntax(NameSyntax Name, string? Description, ImmutableArray<StatementSyntax> Entries)
    : StatementSyntax(Name.Span);

/// <summary><c>at</c> with its times, <c>when</c> with its condition, or <c>every</c> with its period.</summary>
internal sealed record EventSyntax(
    TextSpan Span,
    bool IsTimed,
    ImmutableArray<ExpressionSyntax> Triggers,
    ImmutableArray<StatementSyntax> Entries
) : StatementSyntax(Span)
{
    public bool Repeats { get; init; }

    public ExpressionSyntax? From { get; init; }

    public ExpressionSyntax? To { get; init; }

    /// <summary>Every expression of its header.</summary>
    public IEnumerable<ExpressionSyntax> Timing => Triggers.Concat(new[] { From, To }.OfType<ExpressionSyntax>());
}

internal sealed record InfectedSyntax(TextSpan Span, ImmutableArray<ReferenceSyntax> Compartments) : StatementSyntax(Span);

internal sealed record DfeSyntax(TextSpan Span, AssignmentSyntax Assignment) : StatementSyntax(Span);

internal sealed record ExpectationSyntax(
    TextSpan Span,
    Quantity Quantity,
    ReferenceSyntax Subject,
    ExpressionSyntax Claim,
    ExpressionSyntax? Tolerance
) : StatementSyntax(Span);

/// <summary>A line that could not be parsed. Its names are kept, so that the one mistake causes no further messages.</summary>
internal sealed record BrokenSyntax(TextSpan Span, ImmutableArray<string> Declares, ImmutableArray<string> Mentions)
    : StatementSyntax(Span)
{
    /// <summary>Whether it is a flow whose rate is yet to come, and may use any parameter.</summary>
    public bool LacksRate { get; init; }
}
