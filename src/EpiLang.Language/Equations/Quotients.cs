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
        var quotients = terms.FindAll(term => Denominators(term.Value).Any());
        var numbers = new Dictionary<Expr, Rational>();
        quotients.ForEach(term => Add(numbers, term.Key * term.Part, term.Number));
        var divisors = numbers
            .Keys.SelectMany(Denominators)
            .Distinct()
            .ToDictionary(each => each, each => Expansion.Gather(each).Terms);

        // A quotient may have another denominator, so the terms are gone through until none changes.
        var rounds = 0;
        while (
            numbers.Keys.ToList().Sum(body => Denominators(body).Count(each => TakeMultiple(numbers, body, each, divisors[each])))
            > 0
        )
        {
            rounds++;
        }

        var rest = Expr.Add(numbers.Select(term => Expr.Number(term.Value) * term.Key));
        return rounds > 0
            ? [.. terms.Where(term => !Denominators(term.Value).Any()), .. Expansion.Split(rest, Ranks.FirstCompartment)]
            : terms;
    }

    private static IEnumerable<Expr> Denominators(Expr term) =>
        term
            .Factors.Where(factor => factor is { Base: Sum, Exponent: Constant { Value: { IsInteger: true, Sign: < 0 } } })
            .Select(factor => factor.Base);

    // If the body is the first term of a whole multiple of its denominator, that is replaced by its quotient.
    private static bool TakeMultiple(
        Dictionary<Expr, Rational> numbers,
        Expr body,
        Expr denominator,
        ImmutableArray<Expr> divisor
    )
    {
        var common = body / Bare(divisor[0]);
        var shares = new List<Rational>();
        foreach (var term in divisor)
        {
            shares.Add(numbers.GetValueOrDefault(common * Bare(term), Rational.Zero) / term.Coefficient);
            if (shares[^1].Sign * shares[0].Sign <= 0)
            {
                return false;
            }
        }

        var number = shares.MinBy(share => share.Abs())!;
        foreach (var term in divisor)
        {
            Add(numbers, common * Bare(term), -number * term.Coefficient);
        }

        Add(numbers, common * denominator, number);
        return true;
    }

    private static Expr Bare(Expr term) => Expr.Multiply(term.Factors);

    private static void Add(Dictionary<Expr, Rational> numbers, Expr body, Rational number) =>
        numbers[body] = numbers.GetValueOrDefault(body, Rational.Zero) + number;
}
