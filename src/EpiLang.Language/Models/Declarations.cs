namespace EpiLang.Language;

/// <summary>A state variable.</summary>
/// <param name="Symbol">What stands for it in expressions.</param>
/// <param name="Initial">Its value at the start, over the parameters.</param>
/// <param name="Description">The words that the model gives for it.</param>
/// <param name="Span">Where it is declared.</param>
public sealed record Compartment(Symbol Symbol, Expr Initial, string? Description, TextSpan Span)
{
    /// <summary>Whether it is a quantity that may be negative, and not a number of individuals.</summary>
    public bool IsSigned { get; init; }

    /// <summary>If it always equals a formula of other compartments, that formula, which then gives its initial value.</summary>
    internal Expr? Definition { get; init; }

    /// <summary>Its declared name.</summary>
    public string Name => Symbol.Name;
}

/// <summary>A named constant.</summary>
/// <param name="Symbol">What stands for it in expressions.</param>
/// <param name="Value">Its value, which may use other parameters; null if it has none.</param>
/// <param name="Range">The values that it may plausibly take.</param>
/// <param name="Description">The words that the model gives for it.</param>
/// <param name="Span">Where it is declared.</param>
public sealed record Parameter(Symbol Symbol, Expr? Value, Interval? Range, string? Description, TextSpan Span)
{
    /// <summary>Its declared name.</summary>
    public string Name => Symbol.Name;
}

/// <summary>A named expression.</summary>
/// <param name="Symbol">What stands for it in expressions.</param>
/// <param name="Body">What it names, which may use other <c>let</c>s.</param>
/// <param name="Description">The words that the model gives for it.</param>
/// <param name="Span">Where it is declared.</param>
public sealed record Let(Symbol Symbol, Expr Body, string? Description, TextSpan Span)
{
    /// <summary>Its declared name.</summary>
    public string Name => Symbol.Name;
}

/// <summary>A range of values or of time.</summary>
/// <param name="Low">Its lower end, over the parameters.</param>
/// <param name="High">Its upper end, over the parameters.</param>
/// <param name="Span">Where it is written.</param>
public sealed record Interval(Expr Low, Expr High, TextSpan Span);
