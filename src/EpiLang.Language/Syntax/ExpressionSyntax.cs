namespace EpiLang.Language;

internal abstract record ExpressionSyntax(TextSpan Span);

/// <summary>A literal. Its value is null if it is malformed, which has been reported already.</summary>
internal sealed record NumberSyntax(TextSpan Span, Rational? Value) : ExpressionSyntax(Span);

internal sealed record NameSyntax(TextSpan Span) : ExpressionSyntax(Span)
{
    public string Text { get; } = Span.Text;
}

internal sealed record CallSyntax(TextSpan Span, NameSyntax Name, ImmutableArray<ExpressionSyntax> Arguments) : ExpressionSyntax(Span);

/// <summary>An operator, as the function that builds its value from the values of its operands.</summary>
internal sealed record OperatorSyntax(TextSpan Span, ImmutableArray<ExpressionSyntax> Operands, Func<ImmutableArray<Expr>, Expr> Build)
    : ExpressionSyntax(Span);
