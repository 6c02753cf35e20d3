namespace EpiLang.Language;

/// <summary>
/// Takes an equation off a common denominator. In <c>(β*S*I - γ*I*(S + I))/(S + I)</c>, the terms <c>γ*I*S</c> and <c>γ*I^2</c>
/// together are a multiple of the denominator, and so are the plain recovery <c>γ*I</c>.
/// </summary>
internal static class Quotients
{
    private const long FactoringBudget = 20_000;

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
        var factored = Factored(written);
        var divisors = factored.Terms.SelectMany(Denominators).Distinct().Select(each => new LongDivision(each)).ToList();

        // A quotient may have another denominator, so the divisors are gone through until none changes anything.
        var (sum, previous) = (factored, Expr.Zero);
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

    // A computer algebra system prints 50*S + 50*I under one equation, and (S + I)*(1 + a*I) multiplied out under the next.
    private static Expr Factored(Expr sum)
    {
        var products = sum.Terms.SelectMany(Denominators).Distinct().Where(MayBeProduct).ToDictionary(each => each, Factors);
        Expr Replaced(Expr factor) => products.GetValueOrDefault(factor.Base)?.Pow(factor.Exponent) ?? factor;
        return products.Count == 0
            ? sum
            : Expr.Add(sum.Terms.Select(term => Expr.Number(term.Coefficient) * Expr.Multiply(term.Factors.Select(Replaced))));
    }

    private static bool MayBeProduct(Expr denominator) =>
        !denominator.Terms.All(term => term is Symbol)
        && denominator.Terms.All(term => term.Coefficient.IsInteger && term.Numerator() == Expr.Multiply(term.Factors));

    private static Expr Factors(Expr denominator) =>
        new FunctionField(new WorkBudget(FactoringBudget)).Simplify(denominator) is (Product or Power) and var product
            ? product
            : denominator;
}
