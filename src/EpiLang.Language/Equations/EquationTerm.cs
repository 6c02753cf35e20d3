namespace EpiLang.Language;

/// <summary>
/// One term of a multiplied-out equation: <c>-2*β*S*I</c> is the number -2, the key <c>β</c> and the part <c>S*I</c>. It is a
/// class, since two terms that look alike are still two terms.
/// </summary>
internal sealed class EquationTerm(Symbol owner, SplitTerm term)
{
    /// <summary>The compartment whose equation has the term.</summary>
    public Symbol Owner => owner;

    public SplitTerm Split => term;

    public Rational Number => term.Number;

    /// <summary>The factors that depend on parameters and time alone.</summary>
    public Expr Key => term.Key;

    /// <summary>The factors that depend on the state.</summary>
    public Expr Part => term.Part;

    public bool IsGain => term.Number.Sign > 0;

    /// <summary>Whether it stops when its own compartment is empty, as a loss must.</summary>
    public bool VanishesWithOwner => Vanishing.Vanishes(Part, Owner);

    public static Expr Sum(IEnumerable<EquationTerm> terms) => Expr.Add(terms.Select(each => each.Split.Value));

    /// <summary>The term with the fewest parameters, of which the others may be multiples.</summary>
    public static EquationTerm Simplest(IEnumerable<EquationTerm> terms) =>
        terms.OrderBy(each => each.Key.Numerator().Factors.Length).ThenBy(each => each.Key.Size).First();

    /// <summary>Whether this is the other times parameters, as <c>p*γ*I</c> is of <c>γ*I</c>.</summary>
    public bool IsShareOf(EquationTerm other) =>
        Part == other.Part
        && Key != other.Key
        && Key.IsMultipleOf(other.Key)

        // Every key is a multiple of 1, but only 0.2 - 0.2*p, with equal numbers, looks like one rate multiplied out.
        && (other.Key != Expr.One || Number.Abs() == other.Number.Abs());

    /// <summary>
    /// Whether the two are the same term with opposite signs. Beside a parameter, the size of the number is free.
    /// </summary>
    public bool IsOppositeOf(EquationTerm other) =>
        Part == other.Part && Key == other.Key && IsGain != other.IsGain && (Key != Expr.One || Number == -other.Number);
}
