namespace EpiLang.Language;

/// <summary>Recognises the terms of an equation that come from outside, before the others are matched into transfers.</summary>
/// <param name="terms">The multiplied-out terms of each equation. What is recognised is removed.</param>
internal sealed class Inflows(Dictionary<Symbol, List<SplitTerm>> terms)
{
    /// <summary>Takes the inflows out of an equation, and returns their rates.</summary>
    public List<Expr> TakeFrom(Symbol owner, IReadOnlySet<Expr> demographicRates)
    {
        var rates = new List<Expr>();
        foreach (
            var find in new Func<List<SplitTerm>>[]
            {
                () => Saturating(owner),
                () => Births(owner),
                () => InfectedBirths(owner, demographicRates),
            }
        )
        {
            for (var group = find(); group.Count > 0; group = find())
            {
                group.ForEach(term => terms[owner].Remove(term));
                rates.Add(Expr.Add(group.Select(term => term.Value)));
            }
        }

        return rates;
    }

    /// <summary>The birth and death rates: those of a compartment that is also lost by contact, as susceptibles are.</summary>
    public HashSet<Expr> DemographicRates()
    {
        var susceptible = terms.Keys.Where(owner => terms[owner].Exists(term => IsLostByContact(owner, term)));
        var linear = susceptible.SelectMany(owner => terms[owner].Where(term => IsBirthOrDeath(owner, term)));
        return [.. linear.Select(term => term.Key).Where(key => key != Expr.One)];

        bool IsLostByContact(Symbol owner, SplitTerm term) =>
            term.Number.Sign < 0 && term.Part.DependsOn(owner) && term.Part != owner && IsMatched(owner, term);

        bool IsBirthOrDeath(Symbol owner, SplitTerm term) =>
            term.Part == Expr.One || (term.Part == owner && (term.Number.Sign > 0 || !IsMatched(owner, term)));
    }

    // An inflow with a limiting factor, multiplied out: β*I - β*I^2, r*S - r*S^2/K or μ - p*μ*I.
    private List<SplitTerm> Saturating(Symbol owner)
    {
        var gain = terms[owner].Find(term => term.Number.Sign > 0 && !IsMatched(owner, term) && Limits(owner, term).Any());
        if (gain is null)
        {
            return [];
        }

        var leading = terms[owner]
            .FindAll(term => term.Key.IsMultipleOf(gain.Key) && IsAlike(term, gain) && Limits(owner, term).Any());
        return
        [
            .. leading
                .Concat(leading.SelectMany(term => Limits(owner, term)))
                .Distinct<SplitTerm>(ReferenceEqualityComparer.Instance),
        ];

        static bool IsAlike(SplitTerm term, SplitTerm gain) =>
            (term.Part == gain.Part || (term.Part is Symbol && gain.Part is Symbol))
            && (term.Number.Sign > 0 || (term.Key != gain.Key && gain.Key != Expr.One));
    }

    private IEnumerable<SplitTerm> Limits(Symbol owner, SplitTerm term) =>
        terms[owner]
            .Where(other =>
                other.Number.Sign != term.Number.Sign
                && other.Part.Extends(term.Part)
                && other.Key.IsRelatedTo(term.Key)
                && (term.Part == Expr.One ? !other.Part.DependsOn(owner) : !IsMatched(owner, other))
            );

    // μ*N, where N includes the newborns' own compartment. Its terms mirror the deaths, but nobody moves.
    private List<SplitTerm> Births(Symbol owner)
    {
        var linear = terms[owner].FindAll(term => term.Part is Symbol);
        var own = linear.Find(term =>
            term.Part == owner && term.Number.Sign > 0 && linear.Exists(other => IsOtherParent(term, other))
        );
        return own is null
            ? []
            : linear.FindAll(term =>
                term.Part == owner ? term.Key == own.Key && term.Number == own.Number
                : term.Key == own.Key ? term.Number == own.Number
                : own.Key != Expr.One && term.Key.IsMultipleOf(own.Key)
            );

        bool IsOtherParent(SplitTerm own, SplitTerm other) =>
            other.Part != owner && other.Key == own.Key && other.Number == own.Number;
    }

    // p*μ*I in the equation of I is a birth if μ is the birth rate, where p*γ*I would only slow recovery.
    private List<SplitTerm> InfectedBirths(Symbol owner, IReadOnlySet<Expr> demographicRates) =>
        terms[owner]
            .FindAll(term =>
                term.Part == owner
                && term.Number.Sign > 0
                && demographicRates.Any(rate => term.Key != rate && term.Key.IsMultipleOf(rate))
                && !terms[owner].Exists(other => other.Part == owner && other.Key == term.Key && other.Number == -term.Number)
            );

    // Whether another equation has the opposite term, as the two ends of a transfer do.
    private bool IsMatched(Symbol owner, SplitTerm term) =>
        terms.Keys.Any(other =>
            other != owner
            && terms[other]
                .Exists(opposite =>
                    opposite.Part == term.Part
                    && opposite.Number.Sign != term.Number.Sign
                    && opposite.Key == term.Key
                    && (term.Key != Expr.One || opposite.Number == -term.Number)
                    && (term.Number.Sign < 0 || term.Part.DependsOn(other))
                )
        );
}
