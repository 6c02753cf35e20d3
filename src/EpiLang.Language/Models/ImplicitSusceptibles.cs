namespace EpiLang.Language;

/// <summary>
/// Susceptibles that a model does not list, but writes as what is left of a compartment that holds the whole population: the
/// factor <c>N - I - R</c> or <c>1 - I/N</c> of an inflow.
/// </summary>
/// <param name="Total">The compartment that holds everyone.</param>
/// <param name="Members">The compartments that are counted in it.</param>
internal sealed record ImplicitSusceptibles(Symbol Total, HashSet<Symbol> Members)
{
    /// <summary>Those of an inflow whose <c>let</c>s are written out; null if it has none.</summary>
    public static ImplicitSusceptibles? Of(Symbol target, Expr rate)
    {
        var terms = Signs.Of(rate) == 0 ? Expansion.Gather(rate).Terms : [];
        var gain = terms.FirstOrDefault(term => term.Coefficient.Sign > 0);
        HashSet<Symbol> MembersOf(Symbol total) => [.. rate.Compartments().Where(each => terms.Contains(-gain! * each / total))];

        return gain is null
            ? null
            : rate.Compartments()
                .Where(total => terms.Contains(-gain * target / total))
                .Select(total => new ImplicitSusceptibles(total, MembersOf(total)))
                .FirstOrDefault();
    }
}
