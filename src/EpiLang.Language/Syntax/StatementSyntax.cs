namespace EpiLang.Language;

internal enum DeclarationKind
{
    Compartment,
    Parameter,
    Let,
}

internal abstract record StatementSyntax(TextSpan Span);

internal sealed record ModelNameSyntax(TextSpan Span, string Name, string? Description) : StatementSyntax(Span);

/// <summary>One declared name; a line can hold several.</summary>
internal sealed record DeclarationSyntax(
    DeclarationKind Kind, NameSyntax Name, ExpressionSyntax? Value, RangeSyntax? Range, string? Description)
    : StatementSyntax(Name.Span);

internal sealed record RangeSyntax(TextSpan Span, ExpressionSyntax Low, ExpressionSyntax High);

internal sealed record TimeSyntax(TextSpan Span, RangeSyntax Range) : StatementSyntax(Span);

/// <summary>A flow. Each source and the target is a name or a number.</summary>
internal sealed record FlowSyntax(
    TextSpan Span,
    NameSyntax? Label,
    ImmutableArray<ExpressionSyntax> Sources,
    ExpressionSyntax Target,
    ExpressionSyntax Rate,
    TextSpan? PerCapita,
    FlowRole Role) : StatementSyntax(Span);

internal sealed record EquationSyntax(TextSpan Span, NameSyntax Compartment, ExpressionSyntax Rate) : StatementSyntax(Span);

internal sealed record AssignmentSyntax(NameSyntax Name, ExpressionSyntax Value) : StatementSyntax(Name.Span.To(Value.Span));

internal sealed record ScenarioSyntax(NameSyntax Name, string? Description, ImmutableArray<StatementSyntax> Entries)
    : StatementSyntax(Name.Span);

internal sealed record InfectedSyntax(TextSpan Span, ImmutableArray<NameSyntax> Compartments) : StatementSyntax(Span);

internal sealed record DfeSyntax(AssignmentSyntax Assignment) : StatementSyntax(Assignment.Span);

internal sealed record ExpectationSyntax(
    TextSpan Span, Quantity Quantity, NameSyntax Subject, ExpressionSyntax Claim, ExpressionSyntax? Tolerance)
    : StatementSyntax(Span);

/// <summary>A line that could not be parsed. Its names are kept, so that the one mistake causes no further messages.</summary>
internal sealed record BrokenSyntax(TextSpan Span, ImmutableArray<string> Declares, ImmutableArray<string> Mentions)
    : StatementSyntax(Span);
