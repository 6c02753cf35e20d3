namespace EpiLang.Language;

internal sealed record NameSyntax(TextSpan Span)
{
    public string Text { get; } = Span.Text;
}

/// <summary><c>a in age</c>, or <c>k in 1..3</c> if there is a <paramref name="Last"/>.</summary>
internal sealed record LoopSyntax(TextSpan Span, NameSyntax Variable, ExpressionSyntax First, ExpressionSyntax? Last);

internal abstract record ExpressionSyntax(TextSpan Span)
{
    public virtual IEnumerable<ExpressionSyntax> Parts => [];

    /// <summary>This and everything in it, from left to right.</summary>
    public IEnumerable<ExpressionSyntax> Descendants => Parts.SelectMany(part => part.Descendants).Prepend(this);
}

/// <summary>A literal. Its value is null if it is malformed, which has been reported already.</summary>
internal sealed record NumberSyntax(TextSpan Span, Rational? Value) : ExpressionSyntax(Span);

/// <summary>A quoted text, or a label that is no expression.</summary>
internal sealed record TextSyntax(TextSpan Span, string Value) : ExpressionSyntax(Span);

/// <summary>A name, with any subscripts.</summary>
internal sealed record ReferenceSyntax(TextSpan Span, NameSyntax Name, ImmutableArray<ExpressionSyntax> Subscripts)
    : ExpressionSyntax(Span)
{
    public override IEnumerable<ExpressionSyntax> Parts => Subscripts;

    /// <summary>The name, if there are no subscripts.</summary>
    public string? Plain => Subscripts.IsEmpty ? Name.Text : null;
}

internal sealed record CallSyntax(TextSpan Span, NameSyntax Name, ImmutableArray<ExpressionSyntax> Arguments)
    : ExpressionSyntax(Span)
{
    public override IEnumerable<ExpressionSyntax> Parts => Arguments;
}

/// <summary>A named argument, as in <c>decimal = ","</c>.</summary>
internal sealed record OptionSyntax(TextSpan Span, NameSyntax Name, ExpressionSyntax Value) : ExpressionSyntax(Span);

/// <summary>The ends of a flow, as in <c>incidence(S -&gt; E)</c>.</summary>
internal sealed record ArrowSyntax(TextSpan Span, ExpressionSyntax Source, ExpressionSyntax Target) : ExpressionSyntax(Span);

internal sealed record ListSyntax(TextSpan Span, ImmutableArray<ExpressionSyntax> Items) : ExpressionSyntax(Span)
{
    public override IEnumerable<ExpressionSyntax> Parts => Items;
}

internal sealed record SumSyntax(TextSpan Span, NameSyntax Name, ImmutableArray<LoopSyntax> Loops, ExpressionSyntax Body)
    : ExpressionSyntax(Span)
{
    public override IEnumerable<ExpressionSyntax> Parts => [Body];
}

internal sealed record ChoiceSyntax(
    TextSpan Span,
    ExpressionSyntax Condition,
    ExpressionSyntax WhenTrue,
    ExpressionSyntax WhenFalse
) : ExpressionSyntax(Span)
{
    public override IEnumerable<ExpressionSyntax> Parts => [Condition, WhenTrue, WhenFalse];
}

/// <summary>An operator, as the function that builds its value from the values of its operands.</summary>
internal sealed record OperatorSyntax(
    TextSpan Span,
    ImmutableArray<ExpressionSyntax> Operands,
    Func<ImmutableArray<Expr>, Expr> Build
) : ExpressionSyntax(Span)
{
    public override IEnumerable<ExpressionSyntax> Parts => Operands;
}
