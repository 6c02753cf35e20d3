namespace EpiLang.Analysis;

/// <summary>What is known about an inequality beyond the model's own values.</summary>
internal enum Grounds
{
    /// <summary>Nothing: it is only evaluated at these values.</summary>
    AtValues,

    /// <summary>It is proved for all positive parameters.</summary>
    Always,

    /// <summary>It is proved false for all positive parameters.</summary>
    Never,

    /// <summary>It is proved equivalent to a reproduction number being below 1.</summary>
    ExactlyBelowOne,

    /// <summary>It is proved equivalent to a reproduction number being above 1.</summary>
    ExactlyAboveOne,

    /// <summary>It is proved wherever a reproduction number is below 1.</summary>
    WheneverBelowOne,

    /// <summary>It is proved wherever a reproduction number is above 1.</summary>
    WheneverAboveOne,
}

/// <summary>The statement that an expression is positive.</summary>
/// <param name="Positive">The expression.</param>
/// <param name="Grounds">What is proved about it.</param>
/// <param name="Number">
/// The reproduction number that the grounds speak of: <c>R0</c>, or that of one block, such as <c>R0_E</c>.
/// </param>
/// <param name="Value">The expression at the model's values.</param>
internal sealed record Condition(Expr Positive, Grounds Grounds, Symbol? Number, double? Value)
{
    /// <summary>What the proof assumes beyond positive parameters.</summary>
    public IReadOnlyList<Expr> Assumptions { get; init; } = [];

    /// <summary>The inequality, or the one about a reproduction number that it is equivalent to.</summary>
    public Expr Statement =>
        Grounds switch
        {
            Grounds.ExactlyAboveOne => Expr.Apply(Function.Greater, Number!, Expr.One),
            Grounds.ExactlyBelowOne => Expr.Apply(Function.Less, Number!, Expr.One),
            _ => Expr.Apply(Function.Greater, Positive, Expr.Zero),
        };
}
