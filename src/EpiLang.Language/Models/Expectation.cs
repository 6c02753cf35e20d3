namespace EpiLang.Language;

/// <summary>What an <c>expect</c> line is about.</summary>
internal enum Quantity
{
    /// <summary>The basic reproduction number.</summary>
    R0,

    /// <summary>A compartment at the disease-free equilibrium.</summary>
    DiseaseFree,

    /// <summary>A compartment at an endemic equilibrium.</summary>
    Endemic,

    /// <summary>The normalised sensitivity index of R0 to a parameter.</summary>
    Sensitivity,
}

/// <summary>A claim that a model makes about itself.</summary>
/// <param name="Quantity">What it is about.</param>
/// <param name="Subject">The compartment or parameter concerned, or <see cref="R0"/>.</param>
/// <param name="Claim">The claimed number or formula.</param>
/// <param name="Tolerance">The absolute tolerance given with <c>within</c>.</param>
/// <param name="LastPlace">If the claim is one written number, the place value of its last digit.</param>
/// <param name="Span">The whole line.</param>
internal sealed record Expectation(
    Quantity Quantity,
    Symbol Subject,
    Expr Claim,
    Expr? Tolerance,
    Rational? LastPlace,
    TextSpan Span
)
{
    /// <summary>Stands for the model's R0 in a claim, unless the model declares that name itself.</summary>
    public static Symbol R0 { get; } = Symbol.Named("R0");
}
