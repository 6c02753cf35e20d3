namespace EpiLang.Language;

/// <summary>
/// Takes an equation off a common denominator. In <c>(β*S*I - γ*I*(S + I))/(S + I)</c>, the terms <c>γ*I*S</c> and <c>γ*I^2</c>
/// together are a multiple of the denominator, and so are the plain recovery <c>γ*I</c>.
/// </summary>
internal static class Quotients
{
    /// <summary>The rate multiplied out and cancelled; the same rate, if nothing cancels.</summary>
    public static Expr Cancel(Expr rate)
    {
        var terms = Expr.Subexpressions([rate]).Exists(node => Denominators(node).Any())
            ? Expansion.Split(rate, Ranks.FirstCompartment)
            : [];
        var cancelled = Cancel(terms);
        return cancelled == terms ? rate : Expr.Add(cancelled.Select(term => term.Value));
    }

    /// <summary>The same list, if nothing cancels.</summary>
    public static List<SplitTerm> Cancel(List<SplitTerm> terms)
    {
        var isFraction = terms.ToLookup(term => Denominators(term.Value).Any());
        var written = Expr.Add(isFraction[true].Select(term => term.Value));
        var divisors = written.Terms.SelectMany(Denominators).Distinct().Select(each => new LongDivision(each)).ToList();

        // A quotient may have another denominator, so the divisors are gone through until none changes anything.
        var (sum, previous) = (written, Expr.Zero);
        while (sum != previous)
        {
            (previous, sum) = (sum, divisors.Aggregate(sum, (rest, divisor) => divisor.Cancel(rest)));
        }

        return sum == written ? terms : [.. isFraction[false], .. Expansion.Split(sum, Ranks.FirstCompartment)];
    }

    public static IEnumerable<Expr> Denominators(Expr term) =>
        term
            .Factors.Where(factor => factor is { Base: Sum, Exponent: Constant { Value: { IsInteger: true, Sign: < 0 } } })
            .Select(factor => factor.Base);
}
