namespace EpiLang.Language;

/// <summary>A named change of parameters and initial values.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Description">The words that the model gives for it.</param>
/// <param name="Span">Where it is declared.</param>
public sealed record Scenario(string Name, string? Description, TextSpan Span)
{
    internal ImmutableArray<Setting> Settings { get; init; } = [];

    /// <summary>What should hold in it.</summary>
    internal ImmutableArray<Expectation> Expectations { get; init; } = [];
}

/// <summary>A new value for a parameter or a compartment.</summary>
/// <param name="Target">The parameter or compartment.</param>
/// <param name="Value">The value. If it uses the target, as in <c>β = β/2</c>, that means the value before the change.</param>
/// <param name="Span">Where it is written, if anywhere.</param>
internal sealed record Setting(Symbol Target, Expr Value, TextSpan? Span)
{
    /// <summary>The option that it comes from, if any, which may mean other cells or values at another size.</summary>
    internal AssignmentSyntax? Written { get; init; }

    internal static Setting To(Symbol target, double value) => new(target, Expr.Number(Rational.FromDouble(value)), null);
}
