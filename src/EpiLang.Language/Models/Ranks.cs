namespace EpiLang.Language;

/// <summary>
/// The rank of each kind of symbol. It orders symbols in print, and tells at once what an expression depends on.
/// </summary>
internal static class Ranks
{
    public const int Parameter = 0;
    public const int Time = 1;
    public const int Let = 2;

    /// <summary>The compartments have consecutive ranks from this one, in the order of their declarations.</summary>
    public const int FirstCompartment = 3;

    public static bool HasCompartment(this Expr expression) => expression.Rank >= FirstCompartment;

    public static bool HasLet(Expr expression) => expression.Symbols.Any(symbol => symbol.Rank == Let);

    /// <summary>The position of a compartment in the state.</summary>
    public static int Index(this Symbol compartment) => compartment.Rank - FirstCompartment;

    public static IEnumerable<Symbol> Compartments(this Expr expression) => expression.Symbols.Where(HasCompartment);
}
