namespace EpiLang.Language;

/// <summary>
/// Recognises births and other inflows whose terms would otherwise be mistaken for transfers or for smaller losses: those at a
/// demographic rate, and those with a limiting factor.
/// </summary>
internal sealed class Inflows
{
    private readonly ILookup<Expr, EquationTerm> byPart;
    private readonly HashSet<Expr> demographicRates;

    public Inflows(List<EquationTerm> terms)
    {
        byPart = terms.ToLookup(term => term.Part);
        var susceptible = terms.Where(IsLossByContact).Select(term => term.Owner).ToHashSet();
        demographicRates =
        [
            .. terms.Where(term => susceptible.Contains(term.Owner) && IsBirthOrDeath(term)).Select(term => term.Key),
        ];
        demographicRates.Remove(Expr.One);
    }

    /// <summary>
    /// Takes out of a written equation the births that cancel against its own deaths, as in <c>μ*N - μ*S</c>. Once the two are
    /// added up, nothing shows that they were there, so this is the one place where the grouping counts.
    /// </summary>
    /// <returns>The terms of each such birth.</returns>
    public static List<List<EquationTerm>> Cancelling(Symbol owner, Expr rate)
    {
        var summands = rate.Terms.Select(summand => Expansion.Split(summand, Ranks.FirstCompartment)).ToList();
        var own = summands.ConvertAll(terms => terms.ConvertAll(term => new EquationTerm(owner, term)));
        var losses = own.SelectMany(terms => terms).Where(term => term.Part == owner && !term.IsGain).ToList();
        return
        [
            .. own.Where((_, i) => rate.Terms[i].Coefficient.Sign > 0)
                .Select(terms => BirthIn(terms, losses.FindAll(loss => !terms.Contains(loss))))
                .Where(birth => birth.Count > 0),
        ];
    }

    /// <summary>Takes the inflows out of the terms of one equation, and returns the terms of each.</summary>
    public List<List<EquationTerm>> TakeFrom(List<EquationTerm> equation)
    {
        var inflows = new List<List<EquationTerm>>();
        foreach (var gain in equation.Where(CanLeadAnInflow).OrderBy(term => term.Key.Size).ToList())
        {
            if (equation.Contains(gain) && RateOfInflow(gain, equation) is { } rate)
            {
                inflows.Add(MultiplesOf(gain, rate, equation));
                equation.RemoveAll(inflows[^1].Contains);
            }
        }

        return inflows;
    }

    private static List<EquationTerm> BirthIn(List<EquationTerm> summand, List<EquationTerm> otherLosses)
    {
        var birth = summand.Find(term =>
            term.IsGain
            && !summand.Exists(term.IsShareOf)
            && otherLosses.Exists(loss => loss.IsOppositeOf(term) && loss.Number == -term.Number)
        );
        return birth is null ? [] : summand.FindAll(term => term.Part is Symbol || term.Key.IsMultipleOf(birth.Key));
    }

    // The key r/K counts as a multiple of r. A bare number is a multiple only of another.
    private static bool IsAtRate(EquationTerm term, Expr rate) =>
        rate.Numerator() == Expr.One ? term.Key.Numerator() == Expr.One : term.Key.Numerator().IsMultipleOf(rate.Numerator());

    // The key of which all terms of the inflow are multiples; null if the gain leads none. In β*N*I - β*I^2, that is β.
    private Expr? RateOfInflow(EquationTerm gain, List<EquationTerm> equation)
    {
        var limits = equation.FindAll(term => CanLimit(gain, term));
        return IsAtDemographicRate(gain) || limits.Exists(limit => IsAtRate(limit, gain.Key))
            ? gain.Key
            : limits.Find(limit => limit.Key != Expr.One && gain.Key.IsMultipleOf(limit.Key))?.Key;
    }

    private bool CanLeadAnInflow(EquationTerm term) =>
        term.IsGain && (IsFromTotal(term) || (!IsEndOfTransfer(term) && (!IsShare(term) || IsAtDemographicRate(term))));

    // The first term of β*W*N - β*W*I, where N holds everyone and does not lose what I gains.
    private bool IsFromTotal(EquationTerm gain)
    {
        var shares = byPart[gain.Part].Where(term => term.Owner == gain.Owner && (term == gain || term.IsShareOf(gain))).ToList();
        bool IsMirrored(EquationTerm term, Symbol total) =>
            byPart[term.Part * term.Owner / total]
                .Any(other =>
                    other.Owner == term.Owner && other.Key == term.Key && other.Number == -term.Number && !IsEndOfTransfer(other)
                );

        return gain
            .Part.Factors.OfType<Symbol>()
            .Where(total => total != gain.Owner && total != gain.Part)
            .Where(total => !byPart[gain.Part].Any(loss => loss.Owner == total && loss.IsOppositeOf(gain)))
            .Any(total => shares.TrueForAll(term => IsMirrored(term, total)));
    }

    // p*μ*I is a birth if μ is the birth rate, where p*γ*I would only be a share of recovery.
    private bool IsAtDemographicRate(EquationTerm gain) =>
        gain.Part is Symbol && demographicRates.Any(rate => gain.Key != rate && gain.Key.IsMultipleOf(rate));

    // The second term of β*I - β*I^2, r*S - r*S^2/K or μ - p*μ*I. That of μ - μ*S is a death.
    private bool CanLimit(EquationTerm gain, EquationTerm term) =>
        !term.IsGain
        && term.Part.Extends(gain.Part)
        && (term.Part.Numerator().IsMultipleOf(gain.Part.Numerator()) || IsFromTotal(gain))
        && !IsShare(term)
        && CanJoin(gain, term);

    private bool CanJoin(EquationTerm gain, EquationTerm term) =>
        !IsEndOfTransfer(term) && !(gain.Part == Expr.One && term.Part.DependsOn(term.Owner));

    // For b*(S + p*I)*(1 - N/K), the terms b*S and p*b*I, and then all that extend them.
    private List<EquationTerm> MultiplesOf(EquationTerm gain, Expr rate, List<EquationTerm> equation)
    {
        var related = equation.FindAll(term => term == gain || (IsAtRate(term, rate) && CanJoin(gain, term)));
        var parts = related
            .Where(term => term.IsGain && term.Part is Symbol && gain.Part is Symbol && !IsShare(term))
            .Select(term => term.Part)
            .Append(gain.Part)
            .ToHashSet();
        return related.FindAll(term =>
            parts.Contains(term.Part)
                ? IsAtRate(term, gain.Key) && (term.IsGain || term.Key != gain.Key)
                : parts.Any(part => term.Part.Extends(part))
        );
    }

    private bool IsLossByContact(EquationTerm term) =>
        !term.IsGain && term.Part != term.Owner && term.VanishesWithOwner && IsEndOfTransfer(term);

    // Where births balance deaths, the susceptible's own terms cancel, and all others seem to return at the birth rate.
    private bool IsBirthOrDeath(EquationTerm term) =>
        term.Part == Expr.One
        || (term.Part == term.Owner && (term.IsGain || !IsEndOfTransfer(term)))
        || (term is { IsGain: true, Part: Symbol } && ParentsAtRateOf(term) > 1 && !Dies(term.Owner));

    private bool Dies(Symbol compartment) =>
        byPart[compartment].Any(term => term.Owner == compartment && !term.IsGain && !IsEndOfTransfer(term) && !IsShare(term));

    private int ParentsAtRateOf(EquationTerm gain) =>
        byPart.Count(same =>
            same.Key is Symbol && same.Any(term => term.Owner == gain.Owner && term.IsGain && term.Key == gain.Key)
        );

    private bool IsShare(EquationTerm term) =>
        byPart[term.Part].Any(other => other.Owner == term.Owner && other.IsGain != term.IsGain && term.IsShareOf(other));

    // Another equation has the opposite term, and the one of the two that loses can be the source.
    private bool IsEndOfTransfer(EquationTerm term) =>
        !IsShare(term)
        && byPart[term.Part]
            .Any(other =>
                other.Owner != term.Owner
                && other.IsOppositeOf(term)
                && (term.IsGain ? other : term).VanishesWithOwner
                && !IsShare(other)
            );
}
